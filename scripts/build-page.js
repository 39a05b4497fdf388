// Bundles Probe's page, libraries included, so that it needs no dependency and no network at run time.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const bundledLibraries = ['preact', '@dagrejs/dagre', '@dagrejs/graphlib'];

function licenceOf(library) {
  const folder = join(root, 'node_modules', library);
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `/*! ${library}\n${readFileSync(join(folder, file), 'utf8')}*/`;
}

await build({
  absWorkingDir: root,
  entryPoints: { page: 'extensions/probe/page/main.tsx' },
  outdir: 'dist/extensions/probe/page',
  bundle: true,
  minify: true,
  target: 'es2022',
  legalComments: 'none',
  footer: { js: bundledLibraries.map(licenceOf).join('\n') },
  logLevel: 'warning',
});
