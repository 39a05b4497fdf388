import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const CACHE = fileURLToPath(new URL('../../../.cache/tests/', import.meta.url));
const { version } = createRequire(import.meta.url)('esbuild/package.json');

/**
 * A TypeScript file as an ES module. The result is kept, so a test's process seldom has to start esbuild, which is what
 * makes this quicker than tsx.
 */
export async function compile(file) {
  const source = readFileSync(file, 'utf8');
  const options = {
    loader: 'ts',
    format: 'esm',
    target: `node${process.versions.node}`,
    keepNames: true,
    sourcefile: file,
    sourcemap: 'inline',
    sourcesContent: false,
  };
  const key = createHash('sha1').update(JSON.stringify([version, options, source]));
  const cached = CACHE + key.digest('hex');
  if (existsSync(cached)) return readFileSync(cached, 'utf8');

  const { transform } = await import('esbuild');
  const { code } = await transform(source, options);
  // Renamed into place, since another process may be looking for it.
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${cached}.${process.pid}`, code);
  renameSync(`${cached}.${process.pid}`, cached);
  return code;
}
