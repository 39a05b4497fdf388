import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const inRoot = (...path) => join(root, ...path);
const manifest = JSON.parse(readFileSync(inRoot('package.json'), 'utf8'));

/** By the name that users import, the path of each entry point without an ending, in the checkout and in dist alike. */
export const specifiers = new Map(
  Object.entries(manifest.exports)
    .filter(([, conditions]) => typeof conditions !== 'string')
    .map(([subpath, { node }]) => [
      manifest.name + subpath.slice(1),
      node.import.slice('./dist/'.length, -'.js'.length),
    ]),
);
export const entryPoints = [...specifiers.values()];

export function writeToDist(file, text) {
  mkdirSync(dirname(inRoot('dist', file)), { recursive: true });
  writeFileSync(inRoot('dist', file), text);
}
