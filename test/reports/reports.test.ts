import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { Bootstrap, DeploymentError, Emitter, Singleton, annotate, Eager } from 'sinter';
import { test } from 'uvu';
import { beans, rejection } from '../support/problems.js';
import { explained, failures, parts } from './cases.js';

/** Run with UPDATE_REPORTS=1 to rewrite the files, and then read the diff. */
function matchesFile(name: string, text: string) {
  // places.test.ts checks the numbers, so that an edit of the cases does not change every file.
  const actual = text.replaceAll(/(?<=\.ts:)\d+/g, 'LINE');
  const file = new URL(`expected/${name}.txt`, import.meta.url);
  if (process.env.UPDATE_REPORTS) writeFileSync(file, `${actual}\n`);
  assert.equal(`${actual}\n`, readFileSync(file, 'utf8'));
}

for (const [name, bootstrap] of Object.entries(failures)) {
  test(`the report of ${name} reads as expected`, async () => {
    const error = await rejection(bootstrap(parts()).initialize());
    assert.ok(error instanceof DeploymentError);
    matchesFile(name, error.message);
    for (const { message } of error.problems) assert.ok(error.message.includes(message));
  });
}

test('a report has colour only when asked', async () => {
  const error: DeploymentError = await rejection(failures['nothing-close']!(parts()).validate());
  assert.equal(error.format(), error.message);
  assert.notEqual(error.format({ color: true }), error.message);
  assert.equal(stripVTControlCharacters(error.format({ color: true })), error.message);
});

test('every problem code has a section in the manual', () => {
  const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  const codes = [...read('src/errors/problem.ts').matchAll(/^ {2}\| '(\w+)'/gm)].map((match) => match[1]);
  assert.ok(codes.includes('CYCLE'));
  for (const code of codes) assert.match(read('docs/errors.md'), new RegExp(`^### ${code}$`, 'm'));
});

test('explain names the winner, its history, its wrappers and each loser', async () => {
  const { bootstrap, Mailer } = explained();
  await using container = await bootstrap.initialize();
  matchesFile('explain', container.explain(Mailer));
  assert.equal((await bootstrap.inspect()).explain(Mailer), container.explain(Mailer));
});

test('provenance says which extension did what, in which event', async () => {
  const { bootstrap, Clock, QueueMailer, Vetoed } = explained();
  const deployment = await bootstrap.inspect();
  const history = (subject: Parameters<typeof deployment.provenance>[0]) =>
    deployment.provenance(subject).map(({ extension, action, event, reason }) => [extension, action, event, reason]);

  assert.deepEqual(history(Vetoed), [['testing', 'vetoed', 'ProcessAnnotatedType', 'retired']]);
  assert.deepEqual(history(QueueMailer), [['sharing', 'changed', 'ProcessBeanAttributes', undefined]]);
  const clock = deployment.beans.find(({ types }) => types.includes(Clock))!;
  assert.deepEqual(history(clock), [['sharing', 'added', 'AfterBeanDiscovery', undefined]]);
  assert.deepEqual(history(deployment.observers[0]!), []);
  assert.deepEqual(
    deployment.extensions.map(({ name, changes }) => [name, changes.length]),
    [
      ['testing', 1],
      ['sharing', 2],
    ],
  );
});

test('inspect resolves on a failed boot, and creates no bean on a sound one', async () => {
  const failed = await failures['ambiguous-and-vetoed']!(parts()).inspect();
  assert.deepEqual(
    failed.problems.map(({ code }) => code),
    ['AMBIGUOUS', 'UNSATISFIED'],
  );
  const receipts = failed.beans.find((bean) => String(bean) === 'Receipts')!;
  assert.deepEqual(failed.resolve(receipts.injectionPoints[0]!).map(String), ['SmtpMailer', 'Mailers.test()']);

  let created = 0;
  class Counted {
    readonly number = ++created;
  }
  assert.deepEqual((await beans(annotate(Counted, [Singleton, Eager])).inspect()).problems, []);
  assert.equal(created, 0);
});

test('a deployment warns of what is legal but idle', async () => {
  const unheard = await new Bootstrap().factory(String, [Emitter.of(Date)], () => '').inspect();
  const disabled = await explained().bootstrap.inspect();
  matchesFile('warnings', [...unheard.warnings, ...disabled.warnings].map(({ message }) => message).join('\n\n'));
});

test.run();
