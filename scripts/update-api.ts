// Rewrites the snapshots of the public API, after a deliberate change to it.
import { writeFileSync } from 'node:fs';
import { readEntryPoints } from './public-api.js';

for (const { file, snapshot } of readEntryPoints()) writeFileSync(file, snapshot);
