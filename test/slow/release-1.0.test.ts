// Holds the packed package to what release 1.0 promised. test/release/README.md explains the fixtures.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import pLimit from 'p-limit';
import { test } from 'uvu';
import { compare } from '../release/compare.js';
import { compileFixtures, declarationsFile, outcomeOf, recording, runs, snapshots } from '../release/consumer.js';
import { installPacked } from '../support/packed.js';

const recorded = JSON.parse(readFileSync(recording, 'utf8'));
const project = await installPacked();
const errors = await compileFixtures(project);
const limit = pLimit(2);

for (const [specifier, snapshot] of Object.entries(snapshots)) {
  test(`${specifier} honours the declarations of 1.0`, () => {
    assert.equal(errors.filter((error) => error.startsWith(declarationsFile(specifier))).join('\n'), '');
  });

  test(`${specifier} exports the values of 1.0`, async () => {
    const list = `console.log(Object.keys(await import('${specifier}')).join())`;
    const exported = (await project.succeed(process.execPath, ['--input-type=module', '-e', list])).trim().split(',');
    const promised = snapshot.match(/(?<=^export (const|function|class|abstract class) )\w+/gm)!;
    const lost = promised.filter((name) => !exported.includes(name));
    assert.deepEqual(lost, []);
  });
}

test('the examples and programs of 1.0 compile', () => {
  assert.equal(errors.filter((error) => !error.startsWith('declarations/')).join('\n'), '');
});

test('each recorded run is still made', () => {
  assert.deepEqual(runs.map(({ title }) => title).sort(), Object.keys(recorded).sort());
});

const outcomes = await Promise.allSettled(runs.map((run) => limit(() => outcomeOf(run, project))));

for (const [index, { title, promised }] of runs.entries()) {
  test(`${title} gives what it gave in 1.0`, () => {
    const outcome = outcomes[index];
    if (outcome.status === 'rejected') throw outcome.reason;
    const [today, then] = [outcome.value, recorded[title]];
    assert.equal(today.status, then.status, today.stderr);
    compare[promised](today.stdout, then.stdout);
    // Standard error may gain warnings, and its wording is free, but a refusal must not become silent.
    if (then.stderr !== '') assert.notEqual(today.stderr, '');
  });
}

test.run();
