import { cpSync } from 'node:fs';
import { build } from 'esbuild';
import { inRoot, root } from './layout.js';
import { licenceOf } from './licences.js';

const BUNDLED_LIBRARIES = ['preact', '@dagrejs/dagre', '@dagrejs/graphlib'];

/** Bundles Probe's page, libraries included, so that it needs no dependency and no network at run time. */
export async function buildPage() {
  await build({
    absWorkingDir: root,
    entryPoints: { page: 'extensions/probe/page/main.tsx' },
    outdir: 'dist/extensions/probe/page',
    bundle: true,
    minify: true,
    target: 'es2022',
    legalComments: 'none',
    footer: { js: BUNDLED_LIBRARIES.map((library) => `/*! ${licenceOf(library)}*/`).join('\n') },
    logLevel: 'warning',
  });
  cpSync(inRoot('dist/extensions/probe/page'), inRoot('dist/modules/extensions/probe/page'), { recursive: true });
}
