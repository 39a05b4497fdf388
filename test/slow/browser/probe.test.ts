import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { annotate, Bootstrap, Emitter, Inject } from 'sinter';
import { renderReport } from 'sinter/probe';
import { test } from 'uvu';
import awkward, { NAMES } from '../../extensions/probe-apps/awkward.js';
import broken from '../../extensions/probe-apps/broken.js';
import sound from '../../extensions/probe-apps/sound.js';
import { listen, probed } from '../../extensions/probe-support.js';
import { Project } from '../../support/packed.js';
import { pageTest } from './chromium.js';

const folder = new Project();

async function openReport(page, bootstrap, hash = '') {
  folder.write({ 'report.html': renderReport(await bootstrap.inspect()) });
  await page.goto(pathToFileURL(join(folder.dir, 'report.html')).href + hash);
}

const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const listed = (page) => page.locator('.list .name').allTextContents();

pageTest('beans can be searched, filtered and followed, and the address keeps the place', async (page) => {
  await openReport(page, sound());
  await page.keyboard.press('/');
  await page.keyboard.type('mailer');
  assert.deepEqual(await listed(page), ['QuickMailer', 'SignedMailer', 'SmtpMailer']);
  await shows(page, '.excluded', 'nobody has a fax');
  await page.getByLabel('Scope').selectOption('Singleton');
  await page.reload();
  assert.deepEqual(await listed(page), ['SmtpMailer']);
  await page.locator('.detail').getByRole('link', { name: 'Receipts' }).click();
  await shows(page, '.detail', 'Receipts.send()');
  await page.getByRole('link', { name: 'Why?' }).click();
  await shows(page, '.answer', 'nobody has a fax');
});

pageTest('the keyboard reaches views and beans, and the theme is remembered', async (page) => {
  await openReport(page, sound());
  await page.locator('.list a').first().focus();
  await page.keyboard.press('ArrowDown');
  await shows(page, '.detail h2', 'Checkout');
  await page.keyboard.press('4');
  await shows(page, '.extension', 'nobody has a fax');
  await page.keyboard.press('5');
  await shows(page, 'tbody tr:first-child', 'Receipts.count()');
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await background();
  await page.getByRole('button', { name: 'Dark theme' }).press('Enter');
  await page.reload();
  assert.notEqual(await background(), light);
});

pageTest('the graph has both kinds of arrow, pans, zooms and centres on a bean', async (page) => {
  await openReport(page, sound(), '#/graph');
  assert.deepEqual(
    [await page.locator('.edge.injects').count(), await page.locator('.edge.declared-by').count()],
    [3, 1],
  );
  const checkout = page.getByRole('link', { name: 'Checkout' });
  const before = await checkout.boundingBox();
  await page.mouse.move(260, 100);
  await page.mouse.down();
  await page.mouse.move(300, 100);
  await page.mouse.up();
  assert.equal(Math.round((await checkout.boundingBox()).x - before.x), 40);
  await page.keyboard.press('+');
  assert.ok((await checkout.boundingBox()).width > before.width * 1.2);
  await page.getByRole('button', { name: 'Fit' }).click();
  await checkout.click();
  await shows(page, '.legend', '3 beans around Checkout');
});

pageTest('with 1,000 beans the graph shows a neighbourhood', async (page) => {
  const classes = Array.from({ length: 1000 }, (_, index) =>
    Object.defineProperty(class {}, 'name', { value: `Bean${index}` }),
  );
  for (let index = 2; index < classes.length; index++)
    annotate(classes[index], [Inject(classes[0], classes[index >> 1])]);
  await openReport(page, new Bootstrap().beanClasses(...classes), '#/graph');
  await shows(page, '.legend', 'the nearest 60 of 999 beans around Bean0');
  await page.getByLabel('Centre on a bean').fill('Bean100');
  await page.keyboard.press('Enter');
  await shows(page, '.legend', '5 beans around Bean100');
  assert.equal(await page.locator('.node').count(), 5);
});

pageTest('the report of a failed boot opens on its problems, and has no live view', async (page) => {
  await openReport(page, broken);
  await shows(page, 'main', /could not start: 1 problem.*Ledger/s);
  assert.equal(await page.getByRole('link', { name: 'Events' }).count(), 0);
  await page.getByRole('link', { name: 'Beans' }).click();
  await shows(page, '.detail', 'unsatisfied');
});

pageTest('names that look like markup stay text, and can be linked to', async (page) => {
  await openReport(page, awkward());
  for (const name of NAMES.slice(0, 4)) {
    await page.locator('.list').getByText(name, { exact: true }).click();
    await shows(page, '.detail h2', name);
  }
  await page.keyboard.press('2');
  await shows(page, '.node text', NAMES[0]);
  assert.equal(await page.locator('#bold').count(), 0);
});

pageTest('the live views follow the container, and notice when it stops', async (page) => {
  await using app = await probed();
  await page.goto(`${app.url}#/events`);
  await shows(page, 'tr', 'Startup');
  await assert.rejects(app.order('bad'));
  await shows(page, 'tr', /Order.*Receipts\.send\(\).*mailbox full/);
  await page.getByRole('link', { name: 'Instances' }).click();
  await shows(page, '[aria-label=ApplicationScoped]', 'Checkout');
  await page.getByRole('link', { name: 'Resolver' }).click();
  await page.getByLabel('Type').selectOption('Mailer');
  await page.getByLabel('@Fast').check();
  await shows(page, '.answer', /Mailer with @Fast/);
  await app.container.close();
  await shows(page, '[role=status]', 'Disconnected');
});

pageTest("the bar in an application's page leads to that request's tree", async (page) => {
  await using app = await probed({ port: undefined, invocations: true });
  const { handler, bar } = app.inspector;
  using server = await listen((request, response) => {
    const shop = async () => {
      await app.order('a');
      response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><html><body>Thanks</body></html>');
    };
    handler(request, response, () => bar(request, response, () => void shop()));
  });
  await page.goto(`${server.url}/buy`);
  const [opened] = await Promise.all([page.waitForEvent('popup'), page.locator('#sinter-probe-bar').click()]);
  await shows(opened, '.tree', /GET \/buy.*Checkout\.finish\(\).*Cart\.total\(\)/);
});

pageTest('on a narrow screen every view can be reached, and nothing is covered or squeezed', async (page) => {
  class Unheard {}
  const Crier = annotate(class Crier {}, [Inject(Emitter.of(Unheard))]);
  await page.setViewportSize({ width: 320, height: 400 });
  await openReport(page, sound().beanClasses(Crier), '#/warnings');
  await shows(page, 'article', /UNOBSERVED_EVENT.*Unheard/);
  const box = (selector) => page.locator(selector).first().boundingBox();
  const tab = await box('[aria-current=page]');
  assert.ok(tab.x + tab.width <= 320);

  await page.getByRole('link', { name: 'Extensions' }).click();
  await shows(page, '.extension', 'FaxMailer');
  const [search, below] = [await box('[data-search]'), await box('main > p')];
  assert.ok(search.y + search.height <= below.y);
  const subject = await box('.extension td >> text=FaxMailer');
  assert.ok(subject.width > subject.height);

  await page.getByRole('link', { name: 'Graph', exact: true }).click();
  await page.getByRole('button', { name: 'Zoom in' }).click();
});

test.run();
