import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, posix } from 'node:path';
import { entryPoints, inRoot, root, writeToDist } from './layout.js';

// Outside dist, so that tsc can work incrementally although dist is made afresh.
const EMITTED = '.cache/declarations';
const RELATIVE_SPECIFIER = /((?:\bfrom|\bimport|\bmodule) ?\(?)(['"])(\.\.?\/[^'"\n]*)\.js\2/g;

async function checkAndEmit() {
  const flags = ['--emitDeclarationOnly', '--declarationDir', EMITTED, '--tsBuildInfoFile', `${EMITTED}/.tsbuildinfo`];
  const tsc = [inRoot('node_modules/typescript/bin/tsc'), '--incremental', ...flags];
  const [status] = await once(spawn(process.execPath, tsc, { cwd: root, stdio: 'inherit' }), 'close');
  return status === 0;
}

/**
 * Each type is declared once, in a .d.cts file, which an ES module can re-export but not the other way round. With two
 * sets, a token from a CommonJS library would not fit the container of an ES module application.
 */
export async function buildDeclarations() {
  if (!(await checkAndEmit())) process.exitCode = 1;
  // Only what an entry point leads to is shipped. The loop also visits what it adds.
  const modules = new Set(entryPoints);
  for (const module of modules) {
    const text = readFileSync(inRoot(EMITTED, `${module}.d.ts`), 'utf8');
    for (const match of text.matchAll(RELATIVE_SPECIFIER)) modules.add(posix.join(module, '..', match[3]));
    writeToDist(`${module}.d.cts`, text.replaceAll(RELATIVE_SPECIFIER, '$1$2$3.cjs$2'));
  }
  for (const entry of entryPoints) writeToDist(`${entry}.d.ts`, `export * from './${basename(entry)}.cjs';\n`);
}
