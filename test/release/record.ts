// Usage: tsx test/release/record.ts FOLDER
// Records what the fixtures print with a built checkout of release 1.0. Run it after adding a fixture.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import pLimit from 'p-limit';
import { Project } from '../support/packed.js';
import { compileFixtures, outcomeOf, recording, runs } from './consumer.js';

const release = resolve(process.argv[2] ?? '.');
const { version } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'));
if (!process.argv[2] || version !== '1.0.0') throw new Error('Name a built checkout of release 1.0.0.');

const project = new Project();
mkdirSync(join(project.dir, 'node_modules'));
symlinkSync(release, join(project.dir, 'node_modules/sinter'));

const errors = await compileFixtures(project);
if (errors.length > 0) throw new Error(`The fixtures do not compile with release 1.0:\n${errors.join('\n')}`);

const outcomes = await pLimit(2).map(runs, async (run) => [run.title, await outcomeOf(run, project)]);
writeFileSync(recording, `${JSON.stringify(Object.fromEntries(outcomes), undefined, 2)}\n`);
