// Builds dist. docs/build.md describes the result.
import { rmSync } from 'node:fs';
import { buildBundles } from './bundles.js';
import { buildDeclarations } from './declarations.js';
import { inRoot } from './layout.js';
import { buildPage } from './page.js';

rmSync(inRoot('dist'), { recursive: true, force: true });
await Promise.all([buildDeclarations(), buildBundles(), buildPage()]);
