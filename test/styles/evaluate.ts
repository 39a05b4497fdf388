import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import * as sinter from 'sinter';

/** Compiles a module with esbuild under one kind of decorators, and gives its exports. It sees Sinter as `S`. */
export function evaluate(dialect: string, source: string): any {
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: dialect === 'legacy' } };
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs', target: 'es2022', tsconfigRaw });
  const module = { exports: {} };
  runInThisContext(`(S, module) => { 'use strict'; ${code} }`)(sinter, module);
  return module.exports;
}
