import assert from 'node:assert/strict';
import { annotate, Bootstrap, Implements, Inject, optional, qualifier, token } from 'sinter';
import { renderReport } from 'sinter/probe';
import { test } from 'uvu';
import awkward, { NAMES } from './probe-apps/awkward.js';
import broken from './probe-apps/broken.js';
import sound from './probe-apps/sound.js';
import { dataOf } from './probe-support.js';

const modelOf = async (bootstrap) => dataOf(renderReport(await bootstrap.inspect())).model;
const model = await modelOf(sound());
const bean = (id) => model.beans.find((candidate) => candidate.id === id)!;

test('the model says what each injection point resolved to', () => {
  assert.deepEqual(
    bean('Checkout').injectionPoints.map(({ kind, type, resolved, fault }) => [kind, type, resolved, fault]),
    [
      ['emitter', 'Order', [], undefined],
      ['bean', 'Clock', ['Clocks.clock()'], undefined],
      ['bean', 'Cart', ['Cart'], undefined],
    ],
  );
});

test('the model has producers, interceptors, decorators and exclusions', () => {
  assert.equal(bean('Clocks.clock()').declaredBy, 'Clocks');
  assert.deepEqual(bean('Checkout').interceptors, ['Timer']);
  assert.deepEqual(bean('SmtpMailer').decorators, ['SignedMailer']);
  assert.equal(bean('SignedMailer').injectionPoints[0].kind, 'delegate');
  assert.match(model.exclusions.find(({ subject }) => subject === 'FaxMailer')!.reason, /nobody has a fax/);
  assert.equal(model.extensions.find(({ name }) => name === 'no-fax')!.changes[0].action, 'vetoed');
});

test('synchronous observers come first, whatever their priority', () => {
  assert.deepEqual(
    model.observers.map(({ id }) => id),
    ['Receipts.count()', 'Receipts.send()'],
  );
});

test('unsatisfied and ambiguous points are marked, and a missing optional one is not', async () => {
  const [Many, None] = [token('Many'), token('None')];
  const classes = [class A {}, class B {}].map((type) => annotate(type, [Implements(Many)]));
  const Needy = annotate(class Needy {}, [Inject(Many, None, optional(None))]);
  const { beans } = await modelOf(new Bootstrap().beanClasses(Needy, ...classes));
  const faults = beans.find(({ id }) => id === 'Needy')!.injectionPoints.map(({ fault }) => fault);
  assert.deepEqual(faults, ['ambiguous', 'unsatisfied', undefined]);
});

test('two qualifiers of one name are told apart', async () => {
  const bootstrap = new Bootstrap().value(String, 'a', qualifier('Same')).value(String, 'b', qualifier('Same'));
  const { qualifiers } = dataOf(renderReport(await bootstrap.inspect()));
  assert.deepEqual(
    qualifiers.filter((name) => name.includes('Same')),
    ['@Same', '@Same (2)'],
  );
});

test('names stay text in the report, and classes that share one get distinct ids', async () => {
  const html = renderReport(await awkward().inspect(), { title: '</title><b>' });
  assert.equal(html.match(/<\/script>/g)!.length, 2);
  assert.ok(!html.includes('<b>') && !html.includes('<!--'));
  const ids = dataOf(html)
    .model.beans.filter(({ kind }) => kind === 'class')
    .map(({ id }) => id);
  assert.deepEqual(ids.slice(0, 4), NAMES.slice(0, 4));
  assert.equal(new Set(ids).size, NAMES.length);
});

test('a report holds no value that the application was configured with', async () => {
  const bootstrap = sound().value(token('Password'), 'secret-value').property('key', 'secret-property');
  const html = renderReport(await bootstrap.inspect());
  assert.match(html, /Password/);
  assert.doesNotMatch(html, /secret-/);
});

test('a failed boot has a report, with the answer for the missing type', async () => {
  const { model, types, answers } = dataOf(renderReport(await broken.inspect()));
  assert.equal(model.problems[0].code, 'UNSATISFIED');
  assert.match(answers[`type=${types.findIndex(({ name }) => name === 'Ledger')}`], /no bean/i);
});

test('a Bootstrap in place of a Deployment is refused with the fix', () => {
  assert.throws(() => renderReport(sound()), /await bootstrap\.inspect\(\)/);
});

test.run();
