import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { annotate, Bootstrap, Emitter, Inject } from 'sinter';
import { test } from 'uvu';
import awkward, { NAMES } from '../../extensions/probe-apps/awkward.js';
import broken from '../../extensions/probe-apps/broken.js';
import sound, { Checkout, Order } from '../../extensions/probe-apps/sound.js';
import { listen, probed } from '../../extensions/probe-support.js';
import { Project } from '../../support/packed.js';
import { pageTest } from './chromium.js';
import { boxes, listed, openReport, pick, shows } from './probe-pages.js';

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

pageTest('the graph has each kind of arrow, pans, zooms and centres on a bean', async (page) => {
  await openReport(page, sound(), '#/graph');
  const counts = ['injects', 'declared-by', 'event'].map((kind) => page.locator(`.edge.${kind}`).count());
  assert.deepEqual(await Promise.all(counts), [3, 1, 1]);
  const checkout = page.getByRole('link', { name: 'Checkout', exact: true });
  const before = await checkout.boundingBox();
  await page.mouse.move(260, 130);
  await page.mouse.down();
  await page.mouse.move(300, 130);
  await page.mouse.up();
  assert.equal(Math.round((await checkout.boundingBox()).x - before.x), 40);
  await page.keyboard.press('+');
  assert.ok((await checkout.boundingBox()).width > before.width * 1.2);
  await page.getByRole('button', { name: 'Fit' }).click();
  await checkout.click();
  await shows(page, '.legend', '4 beans around Checkout');
});

pageTest('each empty view says why it is empty', async (page) => {
  await using app = await probed({}, new Bootstrap());
  for (const [view, reason] of Object.entries({
    beans: 'has no beans',
    graph: 'has no beans',
    resolver: 'No type is chosen',
    observers: 'No bean has a method with @Observes',
    instances: 'No bean has been used yet',
    invocations: "No request has passed Probe's bar",
    settings: 'config() from sinter/config is not among the extensions',
    'events?q=none': 'No event matches the search',
  })) {
    await page.goto(`${app.url}#/${view}`);
    await shows(page, '.empty', reason);
  }
  await page.getByRole('link', { name: 'Clear' }).click();
  await shows(page, 'tr', 'Startup');
  await openReport(page, new Bootstrap(), '#/extensions');
  await shows(page, '.empty', 'adds no extension');
});

pageTest('links are underlined, and have a contrast of 7 to 1 in both themes', async (page) => {
  const luminance = (colour) => {
    const [red, green, blue] = colour.match(/\d+/g).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  const styleOf = (selector, property) =>
    page.evaluate(`getComputedStyle(document.querySelector('${selector}')).${property}`);
  await openReport(page, sound(), '#/beans?bean=Cart');
  for (const next of ['Dark theme', 'Light theme']) {
    const button = page.getByRole('button', { name: next });
    await button.waitFor();
    const shades = [await styleOf('.links a', 'color'), await styleOf('.detail', 'backgroundColor')].map(luminance);
    assert.ok(Math.max(...shades) / Math.min(...shades) >= 7);
    assert.equal(await styleOf('.links a', 'textDecorationLine'), 'underline');
    await button.click();
  }
});

pageTest("a child container's page names the beans that come from its parent", async (page) => {
  await using parent = await sound().initialize();
  const Client = annotate(class Client {}, [Inject(Checkout, Emitter.of(Order))]);
  await using app = await probed({}, new Bootstrap().parent(parent).beanClasses(Client));
  await page.goto(`${app.url}#/beans?bean=Client`);
  await shows(page, '.detail td', 'Checkout parent');
  await page.getByRole('link', { name: 'Why?' }).click();
  await shows(page, '.answer', /chosen.*Checkout/);
  await page.keyboard.press('2');
  await shows(page, '.legend', '1 bean');
  assert.deepEqual(await boxes(page), ['Client']);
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
  await page.locator('[data-search]').fill('bold');
  await shows(page, '.suggestions', NAMES[0]);
  assert.equal(await page.locator('#bold').count(), 0);
});

pageTest('paths that look like markup stay text', async (page) => {
  const project = new Project();
  const folders = ['<b id="bold">&amp;', '__proto__'];
  const bootstrap = new Bootstrap();
  for (const [index, folder] of folders.entries()) {
    project.write({ [`${folder}/bean.js`]: `export class Bean${index} {}` });
    const module = await import(pathToFileURL(join(project.dir, folder, 'bean.js')).href);
    bootstrap.beanClasses(module[`Bean${index}`]);
  }
  await openReport(page, bootstrap, '#/graph?by=By+folder');
  await page.getByRole('link', { name: folders[0] }).click();
  await shows(page, '.trail b', folders[0]);
  await page.keyboard.press('1');
  await shows(page, '.detail .place', `${folders[0]}/bean.js:1`);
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
  await pick(page, 'Mailer');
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
