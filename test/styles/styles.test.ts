import assert from 'node:assert/strict';
import { test } from 'uvu';
import { Bootstrap, Named, Singleton } from 'sinter';
import { beans, onlyProblem } from '../support/problems.js';
import { compile, dialects } from './compile.js';

const fixtures = new URL('fixtures/', import.meta.url);
const legacyFiles = ['decorated.ts', 'parameters.ts', 'inferred.ts', 'erased.ts'];
const builds = {
  standard: compile(fixtures, ['decorated.ts', 'annotated.ts'], dialects.standard),
  legacy: compile(fixtures, legacyFiles, dialects.legacy),
  metadata: compile(fixtures, legacyFiles, dialects['legacy with metadata']),
};

const styles = {
  'standard decorators, esbuild': () => import('./fixtures/decorated.js'),
  'standard decorators, tsc': () => builds.standard.load('decorated.js'),
  'legacy decorators': () => builds.legacy.load('decorated.js'),
  'legacy decorators with metadata': () => builds.metadata.load('decorated.js'),
  'legacy parameter decorators': () => builds.legacy.load('parameters.js'),
  'legacy parameter decorators with metadata': () => builds.metadata.load('parameters.js'),
  'types read from metadata': () => builds.metadata.load('inferred.js'),
  'annotate()': () => builds.standard.load('annotated.js'),
};

test('every style compiles under strict TypeScript', () => {
  assert.equal(
    Object.values(builds)
      .map(({ diagnostics }) => diagnostics)
      .join(''),
    '',
  );
});

for (const [style, load] of Object.entries(styles)) {
  function inShop(title, check) {
    test(`${style}: ${title}`, async () => {
      const shop = await load();
      const journal = new shop.Journal();
      await using container = await new Bootstrap().modules(shop).value(shop.Journal, journal).initialize();
      await check({ shop, container, lines: journal.lines, checkout: container.get(shop.Checkout) });
    });
  }

  inShop('constructor, fields and initializer are injected by type and qualifier', ({ shop, checkout }) => {
    assert.ok(checkout.sms instanceof shop.Sms);
    assert.deepEqual(
      checkout.mailers.map((mailer) => mailer.send('hi')),
      ['sms: hi', 'post: hi'],
    );
    assert.deepEqual([checkout.limit, checkout.deadline], [3, undefined]);
    assert.ok(checkout.receipts instanceof shop.Receipts);
  });

  inShop('methods, getters and static fields produce', ({ container, checkout }) => {
    assert.equal(checkout.logger.owner, 'logger');
    assert.equal(container.get(String, Named('currency')), 'EUR');
    assert.equal(container.get(Number, Named('limit')), 3);
  });

  inShop(
    'inherited and own callbacks, interceptors and disposers run in order',
    async ({ container, checkout, lines }) => {
      await checkout.pay('tea');
      await container.close();
      assert.deepEqual(lines, ['service opened', 'call pay', 'checkout closed', 'flushed logger']);
    },
  );

  inShop('observers hear the events that they ask for', async ({ shop, container, checkout }) => {
    await checkout.pay('tea');
    await container.emitter(shop.Order).fireAsync(new shop.Order('unpaid jam'));
    assert.deepEqual(checkout.receipts.sent, ['post: tea', 'archive: tea', 'archive: unpaid jam']);
  });

  inShop('extensions see the same annotated type', ({ shop, container }) => {
    const type = container.beanManager.createAnnotatedType(shop.Checkout);
    const annotated = (members) =>
      new Set(members.filter(({ annotations }) => annotations.length > 0).map(({ name }) => name));
    assert.ok(type.has(Singleton));
    assert.deepEqual(annotated(type.fields), new Set(['journal', 'logger', 'mailers', 'deadline', 'receipts']));
    assert.deepEqual(annotated(type.methods), new Set(['opened', 'configure', 'closed', 'pay']));
    assert.equal(type.parameters.length, 2);
    assert.equal(type.parameters[1].get(shop.Channel).value, 'sms');
  });
}

for (const build of ['legacy', 'metadata']) {
  for (const [name, member, fix] of [
    ['InterfaceParameter', /InterfaceParameter/, /@Inject\(/],
    ['InterfaceField', /InterfaceField\.mailer/, /@Inject\(/],
    ['PromisedProduct', /PromisedProduct\.open/, /@Produces\(/],
    ['UndeclaredProduct', /UndeclaredProduct\.open/, /@Produces\(/],
    ['InterfaceEvent', /InterfaceEvent\.hear/, /@Observes\(/],
  ] as const) {
    test(`the erased type of ${name} is a problem that names the member and the fix (${build})`, async () => {
      const erased = await builds[build].load('erased.js');
      await onlyProblem(beans(erased[name]), member, fix);
    });
  }
}

test.run();
