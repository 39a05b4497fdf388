// Usage: npm run api:update [-- entry ...], such as `-- sinter sinter/http`
// Rewrites the snapshots of the named entry points, or of all, after a deliberate change to the public API.
import { writeFileSync } from 'node:fs';
import { readEntryPoints } from './public-api.js';

const entries = readEntryPoints();
const specifiers = entries.map(({ specifier }) => specifier);
const named = process.argv.slice(2);

const unknown = named.filter((name) => !specifiers.includes(name));
if (unknown.length > 0) {
  console.error(`No entry point is called ${unknown.join(' or ')}. There are: ${specifiers.join(', ')}.`);
  process.exit(1);
}

for (const { specifier, file, snapshot } of entries) {
  if (named.length === 0 || named.includes(specifier)) writeFileSync(file, snapshot);
}
