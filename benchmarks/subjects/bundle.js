import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

/** Every export of the entry points with their dependencies, as one minified and gzipped browser bundle. */
export async function bundle({ entryPoints, folder }) {
  const { outputFiles } = await build({
    stdin: {
      contents: entryPoints.map((name, index) => `export * as entry${index} from '${name}';`).join('\n'),
      resolveDir: fileURLToPath(new URL(`../${folder}`, import.meta.url)),
    },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    write: false,
  });
  const [{ contents, text }] = outputFiles;
  return { run: () => gzipSync(contents, { level: 9 }), check: () => assert.match(text, /Container/) };
}
