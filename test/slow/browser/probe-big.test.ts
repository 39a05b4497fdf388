import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { annotate, Bootstrap, Inject, token } from 'sinter';
import { test } from 'uvu';
import { probed } from '../../extensions/probe-support.js';
import { Project } from '../../support/packed.js';
import { bigApp, SECRET } from './big-app.js';
import { pageTest } from './chromium.js';
import { boxes, listed, openReport, pick, shows } from './probe-pages.js';

const { sound, broken } = await bigApp();
const app = await probed({ invocations: true }, sound());
test.after(() => app.container.close());

const named = (name) => Object.defineProperty(class {}, 'name', { value: name });
const open = (page, hash) => page.goto(`${app.url}#/${hash}`);
const box = (page, name) => page.locator('.surface').getByRole('link', { name, exact: true });
const sentences = async (page, kind) => (await page.locator(`.wire:has(.${kind}) title`).allTextContents()).join('\n');

/** Labels that stick out, boxes that overlap, and text too small to read. */
const flawsOf = (page) =>
  page.locator('.node').evaluateAll((nodes) => {
    const frames = nodes.map((node) => node.querySelector('rect').getBoundingClientRect());
    return nodes.flatMap((node, index) => {
      const { left, right, top, bottom } = frames[index];
      const texts = [...node.querySelectorAll('text')].map((text) => text.getBoundingClientRect());
      const overlaps = frames.some(
        (other, at) =>
          at !== index && other.left < right && other.right > left && other.top < bottom && other.bottom > top,
      );
      const sticksOut = texts.some((text) => text.right > right || text.bottom > bottom);
      return overlaps || sticksOut || texts[0].height < 9 ? [node.ariaLabel] : [];
    });
  });

pageTest('the graph starts with the folders, all in sight, and opens one on demand', async (page) => {
  await open(page, 'graph');
  await box(page, 'orders, 53 beans').waitFor();
  assert.equal((await boxes(page)).filter((name) => name.endsWith(', 53 beans')).length, 19);
  assert.deepEqual(await boxes(page, '.node:not(.group)'), []);
  assert.deepEqual(await flawsOf(page), []);
  const [drawn, surface] = [await page.locator('.camera').boundingBox(), await page.locator('.surface').boundingBox()];
  assert.ok(drawn.width <= surface.width && drawn.height <= surface.height);

  await box(page, 'orders, 53 beans').click();
  await shows(page, '.trail b', 'orders');
  const inside = await boxes(page, '.node:not(.outside)');
  assert.deepEqual([inside.length, inside.every((name) => name.startsWith('Orders'))], [53, true]);
  assert.ok((await boxes(page, '.outside')).includes('carts, 53 beans'));
  await shows(page, '.node text', /^OrdersCross.*….*Service$/);
  assert.deepEqual(await flawsOf(page), []);
  await page.goBack();
  await box(page, 'orders, 53 beans').waitFor();
  await open(page, 'graph?in=renamed');
  await shows(page, 'main', 'There is no group called renamed');
});

pageTest('the graph can be grouped by module, and a module opens on its folders', async (page) => {
  await open(page, 'graph');
  await page.getByLabel('Grouping').selectOption('By module');
  const lefts = [];
  for (const name of ['office, 212 beans', 'sales, 318 beans', 'goods, 265 beans', 'foundation, 212 beans'])
    lefts.push((await box(page, name).boundingBox()).x);
  assert.ok(
    lefts.every((left, index) => index === 0 || left > lefts[index - 1]),
    'each is left of what it injects',
  );
  await box(page, 'office, 212 beans').click();
  await shows(page, '.trail b', 'office');
  assert.deepEqual(
    await boxes(page, '.node:not(.outside)'),
    ['billing', 'reporting', 'returns', 'support'].map((name) => `${name}, 53 beans`),
  );
});

pageTest('a neighbourhood leaves out hubs until they are ticked, and any bean can be hidden', async (page) => {
  await open(page, 'graph');
  await pick(page, 'orders rule contr');
  await shows(page, '.legend', '3 beans around OrdersRuleController');
  await page.getByLabel('Hubs').getByLabel('Logger').check();
  await box(page, 'Logger').waitFor();
  assert.deepEqual(await boxes(page), ['Logger', 'OrdersRuleController', 'OrdersRuleMapper', 'OrdersRuleService']);
  await page.getByLabel('Depth').selectOption('2 steps');
  await box(page, 'OrdersRuleRepository').waitFor();
  assert.ok(!(await boxes(page)).includes('OrdersRuleJob'));

  await box(page, 'OrdersRuleMapper').click();
  await page.getByRole('link', { name: 'Hide' }).click();
  await pick(page, 'OrdersRuleController');
  await box(page, 'OrdersRuleService').waitFor();
  assert.equal(await box(page, 'OrdersRuleMapper').count(), 0);
  await page.getByLabel('Hubs').getByLabel('OrdersRuleMapper').click();
  await box(page, 'OrdersRuleMapper').waitFor();
});

pageTest("a hub's hundreds of dependents are grouped, and each can be reached", async (page) => {
  await open(page, 'graph?bean=Metrics');
  await shows(page, '.legend', '134 beans around Metrics');
  await box(page, 'orders, 7 beans').press('Enter');
  await box(page, 'OrdersRuleController').waitFor();
  assert.equal((await boxes(page)).length, 8);
});

pageTest('events are arrows from who fires them to who observes them', async (page) => {
  await open(page, 'graph?bean=IdentityRuleListener');
  await shows(page, '.wire text', 'IdentityRuleChanged');
  assert.equal(
    await sentences(page, 'event'),
    'IdentityRuleService fires IdentityRuleChanged, which IdentityRuleListener observes',
  );
  await open(page, 'graph?arrows=Events+only');
  await page.locator('.group').first().waitFor();
  assert.equal(await page.locator('.edge.injects').count(), 0);
  assert.match(await sentences(page, 'event'), /Carts\w+ fires Carts\w*Changed, which Orders\w*Listener observes/);
});

pageTest('beans of one file, which no folder divides, are grouped by the alphabet', async (page) => {
  const classes = Array.from({ length: 200 }, (_, index) => named(`Bean${index}`));
  for (let index = 1; index < classes.length; index++) annotate(classes[index], [Inject(classes[index >> 1])]);
  await openReport(page, new Bootstrap().beanClasses(...classes), '#/graph');
  await box(page, 'Bean30 – Bean59, 30 beans').press('Enter');
  await box(page, 'Bean45').waitFor();
  assert.equal((await boxes(page, '.node:not(.outside)')).length, 30);
});

pageTest("a library's classes are grouped by package, and leave the names of the folders short", async (page) => {
  const project = new Project();
  project.write({
    'src/orders/orders.js': 'export class Orders {}',
    'src/billing/billing.js': 'export class Billing {}',
    'node_modules/@acme/mail/lib/index.mjs': 'export class Smtp {}',
  });
  const files = ['src/orders/orders.js', 'src/billing/billing.js', 'node_modules/@acme/mail/lib/index.mjs'];
  const modules = await Promise.all(files.map((file) => import(pathToFileURL(join(project.dir, file)).href)));
  await openReport(page, new Bootstrap().beanClasses(...modules.flatMap(Object.values)), '#/graph?by=By+folder');
  await page.locator('.group').first().waitFor();
  assert.deepEqual(await boxes(page), ['(packages)/@acme/mail, 1 bean', 'billing, 1 bean', 'orders, 1 bean']);
});

pageTest('of a tangle each bean keeps an arrow, and pointing at it shows all of its own', async (page) => {
  const classes = Array.from({ length: 40 }, (_, index) => named(`Bean${index}`));
  for (let index = 5; index < 40; index++) annotate(classes[index], [Inject(...classes.slice(index - 5, index))]);
  await openReport(page, new Bootstrap().beanClasses(...classes), '#/graph');
  await shows(page, '.legend', '95 more arrows');
  assert.equal(new Set((await sentences(page, 'injects')).match(/Bean\d+/g)).size, 40);
  await box(page, 'Bean30').focus();
  await page.locator('.pointing').waitFor();
  assert.equal(await page.locator('.wire.lit').count(), 10);
});

pageTest('a picture that does not fit starts at its problem, and says that there is more', async (page) => {
  const chain = [annotate(named('Last'), [Inject(token('Vault'))])];
  for (let index = 0; index < 30; index++) chain.push(annotate(named(`Bean${index}`), [Inject(chain.at(-1))]));
  await openReport(page, new Bootstrap().beanClasses(...chain), '#/graph');
  await shows(page, '.zoom', 'Drag to see more');
  const [last, surface] = [await box(page, 'Last').boundingBox(), await page.locator('.surface').boundingBox()];
  assert.ok(last.x > surface.x && last.x + last.width < surface.x + surface.width);
  await page.getByRole('button', { name: 'Fit' }).click();
  await page.getByText('Drag to see more').waitFor({ state: 'detached' });
});

pageTest('a hub that has a problem is not hidden', async (page) => {
  const Ledger = annotate(class Ledger {}, [Inject(token('Vault'))]);
  const users = Array.from({ length: 20 }, () => annotate(class Teller {}, [Inject(Ledger)]));
  await openReport(page, new Bootstrap().beanClasses(Ledger, ...users), '#/graph');
  await box(page, 'Ledger').and(page.locator('.troubled')).waitFor();
});

pageTest('a bean, a producer, an observer and an extension give their file and line', async (page) => {
  for (const [hash, selector, source] of [
    ['beans?bean=OrdersService', '.detail dd .place', /OrdersService/],
    ['beans?bean=Connections.database()', '.detail dd .place', /database/],
    ['observers?q=OrdersListener', 'td .place', /OrdersListener/],
    ['extensions?q=audit', '.extension .place', /defineExtension/],
  ] as const) {
    await open(page, hash);
    await page.reload();
    const [, file, line] = /^(.*):(\d+)$/.exec(await page.locator(selector).first().textContent());
    assert.match(readFileSync(file, 'utf8').split('\n')[line - 1], source);
  }
});

pageTest('dependents are sorted, and long lists start short', async (page) => {
  await open(page, 'beans?bean=Metrics');
  const dependents = page.locator('dt:has-text("Dependents") + dd');
  await dependents.getByRole('button', { name: 'Show 109 more' }).click();
  await dependents.getByText('WarehouseScheduleController').waitFor();
  const names = await dependents.locator('a').allTextContents();
  assert.equal(names.length, 133);
  assert.deepEqual(
    names,
    names.toSorted((a, b) => a.localeCompare(b)),
  );
  await shows(page, '.list [aria-current=true]', 'Metrics');
});

pageTest("Probe's own beans, and its marks on others, are hidden until asked for", async (page) => {
  await open(page, 'beans?q=probe&bean=OrdersListener');
  await shows(page, '.detail h2', 'OrdersListener');
  assert.deepEqual(await listed(page), []);
  assert.doesNotMatch(await page.locator('.detail').textContent(), /probe/i);
  await page.getByLabel("Probe's own").check();
  await shows(page, '.list .name', '@Probed');
  await shows(page, '.detail', /Interceptors.*@Probed.*by probe/);
  await open(page, 'observers?q=Startup');
  await shows(page, '.empty', 'No observer matches the search');
});

pageTest('the resolver finds a type among a thousand by a few letters', async (page) => {
  await open(page, 'resolver');
  await page.locator('[data-search]').fill('service');
  await shows(page, '.suggestions', '121 more');
  await page.locator('[data-search]').fill('datab');
  await page.getByRole('option', { name: 'Database' }).click();
  await shows(page, '.answer', 'Connections.database()');
});

pageTest('the settings view has keys, sources and who injects them, and no value', async (page) => {
  await open(page, 'beans?bean=BillingValidator');
  await page.getByRole('link', { name: 'billing.timeout' }).click();
  await shows(page, 'tr', /billing\.timeout.*app\.yaml:2BillingValidator/);
  await page.getByLabel('Search settings').fill('');
  await shows(page, 'tr', /db\.password.*the environment.*Connections/);
  await shows(page, 'tr', /billing\.api-key.*nothing/);
  assert.equal(await page.getByText('EDITOR').count(), 0);
  await page.getByLabel('The rest of the environment').check();
  await shows(page, 'tr', 'EDITOR');
  assert.doesNotMatch(await page.content(), new RegExp(`${SECRET}|\\b987654\\b`));
});

pageTest('a problem links to its beans, a bean to its problems, and the graph marks the way', async (page) => {
  await openReport(page, broken());
  const ambiguity = page.locator('.finding', { hasText: 'AMBIGUOUS' });
  await ambiguity.locator('li', { hasText: /InvoiceTotals.*faults\.js:\d+/ }).waitFor();
  await ambiguity.getByRole('link', { name: 'InvoiceTotals' }).click();
  await page
    .getByLabel('Its problems')
    .getByRole('link', { name: /TaxTable/ })
    .click();
  await shows(page, 'main', 'Only those of InvoiceTotals');
  assert.equal(await page.locator('.finding', { hasText: 'Ledger' }).count(), 0);

  await page.keyboard.press('3');
  await page.locator('.troubled').waitFor();
  assert.deepEqual(await boxes(page, '.troubled'), ['billing, 57 beans']);
  await page.locator('.troubled').click();
  await box(page, 'Dunning').and(page.locator('.troubled')).waitFor();
  assert.match(await box(page, 'Dunning').textContent(), /lacks Ledger/);
  assert.match(await sentences(page, 'ambiguous'), /DomesticTax.*ExportTax/s);
});

test.run();
