import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const project = fileURLToPath(new URL('../..', import.meta.url));

export const dialects = {
  standard: {},
  legacy: { experimentalDecorators: true },
  'legacy with metadata': { experimentalDecorators: true, emitDecoratorMetadata: true },
};

/** Compiles files of one folder with tsc, strictly, into a temporary folder in which 'sinter' is this build. */
export function compile(folder: URL, files: string[], options: object) {
  const outDir = mkdtempSync(join(tmpdir(), 'sinter-tsc-'));
  process.once('exit', () => rmSync(outDir, { recursive: true }));
  mkdirSync(join(outDir, 'node_modules'));
  symlinkSync(project, join(outDir, 'node_modules/sinter'), 'junction');
  writeFileSync(join(outDir, 'package.json'), '{ "type": "module" }');

  const rootDir = fileURLToPath(folder);
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable', 'dom'],
    module: 'nodenext',
    types: [],
    skipLibCheck: true,
    rootDir,
    outDir,
    ...options,
  };
  writeFileSync(
    join(outDir, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: files.map((file) => join(rootDir, file)) }),
  );
  const tsc = join(project, 'node_modules/typescript/bin/tsc');
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '-p', outDir], { encoding: 'utf8' });
  if (status === null || stderr) throw new Error(`tsc did not run: ${stderr}`);
  return { diagnostics: stdout, load: (name: string) => import(pathToFileURL(join(outDir, name)).href) };
}
