import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { globSync } from 'tinyglobby';
import { entryPoints, inRoot, root, writeToDist } from './layout.js';

// Outside dist, so that tsc can work incrementally although dist is made afresh.
const EMITTED = '.cache/declarations';
const RELATIVE_SPECIFIER = /((?:\bfrom|\bimport|\bmodule) ?\(?(['"])\.\.?\/[^'"\n]*)\.js\2/g;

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
  for (const file of globSync('**/*.d.ts', { cwd: inRoot(EMITTED) })) {
    const module = file.slice(0, -'.d.ts'.length);
    const emitted = inRoot(EMITTED, file);
    if (!existsSync(inRoot(`${module}.ts`))) rmSync(emitted);
    else writeToDist(`${module}.d.cts`, readFileSync(emitted, 'utf8').replaceAll(RELATIVE_SPECIFIER, '$1.cjs$2'));
  }
  for (const entry of entryPoints) writeToDist(`${entry}.d.ts`, `export * from './${basename(entry)}.cjs';\n`);
}
