import assert from 'node:assert/strict';
import { annotate, Bootstrap, Singleton } from 'sinter';
import { probe } from 'sinter/probe';
import { test } from 'uvu';
import sound, { Cart, Checkout, Mailer } from './probe-apps/sound.js';
import { ask, dataOf, listen, probed } from './probe-support.js';

const labels = (call) => [call.label, ...call.calls.map(labels)];

test('a fired event is listed with who heard it and what failed', async () => {
  await using app = await probed();
  await assert.rejects(app.order('bad'));
  const [event] = (await app.activity()).events;
  assert.deepEqual(
    [event.type, event.async, event.observers, event.errors],
    ['Order', true, ['Receipts.count()', 'Receipts.send()'], ['Error: mailbox full']],
  );
});

test('instances are counted while their context lives', async () => {
  await using app = await probed();
  const carts = async () => {
    const [{ bean, live, created }] = (await app.activity()).contexts.find(
      ({ scope }) => scope === 'RequestScoped',
    ).beans;
    return { bean, live, created };
  };
  await app.container.runInRequest(async () => {
    app.container.get(Cart).total();
    assert.deepEqual(await carts(), { bean: 'Cart', live: 1, created: 1 });
  });
  assert.deepEqual(await carts(), { bean: 'Cart', live: 0, created: 1 });
});

test("the resolver gives the container's own explanation", async () => {
  await using app = await probed();
  const type = dataOf((await ask(app.url)).body).types.findIndex(({ name }) => name === 'Mailer');
  assert.equal(JSON.parse((await ask(`${app.url}api/explain?type=${type}`)).body), app.container.explain(Mailer));
});

test('invocations are not recorded by default', async () => {
  await using app = await probed();
  await app.order('a');
  assert.deepEqual((await app.activity()).traces, []);
});

test('overlapping calls each get their own tree, of the chosen classes', async () => {
  await using app = await probed({ invocations: (type) => type === Checkout || type === Cart });
  const [good, bad] = await Promise.allSettled([app.order('a'), app.order('bad')]);
  assert.deepEqual([good.status, bad.status], ['fulfilled', 'rejected']);
  const { traces } = await app.activity();
  assert.deepEqual(traces.map(labels), Array(2).fill(['Checkout.finish()', ['Cart.total()']]));
  assert.deepEqual(
    traces.map(({ error }) => error?.split(':')[0]),
    ['AggregateError', undefined],
  );
});

test('recording changes no result, and bounds a tree', async () => {
  const cancellable = Object.assign(Promise.resolve(), { cancel() {} });
  class Worker {
    count(n) {
      return n === 0 ? 0 : 1 + this.count(n - 1);
    }
    start() {
      return cancellable;
    }
    fail() {
      throw 'secret-value';
    }
  }
  await using app = await probed({ invocations: true }, new Bootstrap().beanClasses(annotate(Worker, [Singleton()])));
  const worker = app.container.get(Worker);
  assert.equal(worker.count(249), 249);
  assert.equal(worker.start(), cancellable);
  assert.throws(() => worker.fail(), /^secret-value$/);
  const [failed, , deep] = (await app.activity()).traces;
  assert.equal(failed.error, 'a thrown string');
  assert.equal(deep.omitted, 50);
});

test('the handler takes its own path only, and only while a container runs', async () => {
  const inspector = probe({ path: '/dev/probe' });
  using server = await listen((request, response) => inspector.handler(request, response, () => response.end('app')));
  assert.equal((await ask(`${server.url}/dev/probe`)).status, 503);
  const container = await sound().extensions(inspector).initialize();
  assert.equal(dataOf((await ask(`${server.url}/dev/probe?x`)).body).title, 'application');
  assert.equal((await ask(`${server.url}/dev/probe/api/activity`)).status, 200);
  assert.equal((await ask(`${server.url}/dev/probes`)).body, 'app');
  await container.close();
  assert.equal((await ask(`${server.url}/dev/probe`)).status, 503);
});

const PAGE = '<p>café</p>';
const HTML = { 'Content-Type': 'text/html; charset=utf-8' };

async function throughBar(respond, headers = {}) {
  await using app = await probed({ invocations: (type) => type === Checkout });
  using server = await listen((request, response) =>
    app.inspector.bar(request, response, () => void app.order('a').then(() => respond(response))),
  );
  const reply = await ask(`${server.url}/buy?token=secret-query`, { headers });
  return { ...reply, url: app.url, traces: (await app.activity()).traces };
}

test("the bar links an HTML page to its request's tree, however the page is written", async () => {
  const writers = [
    (response) => response.setHeader('content-type', 'text/html').end(Buffer.from(PAGE)),
    (response) => response.writeHead(200, 'Fine', { ...HTML, 'Content-Length': Buffer.byteLength(PAGE) }).end(PAGE),
    (response) => response.writeHead(200, Object.entries(HTML)).end(PAGE),
    (response) => response.writeHead(200, ['Content-Type', 'text/html']).write(PAGE, () => response.end(() => {})),
  ];
  for (const write of writers) {
    const { body, url, traces } = await throughBar(write);
    assert.ok(body.startsWith(`${PAGE}<a `) && body.endsWith('</a>'), body);
    assert.ok(body.includes(`href="${url}#/invocations?trace=${traces[0].id}"`));
    assert.deepEqual(traces.map(labels), [['GET /buy', ['Checkout.finish()']]]);
    assert.doesNotMatch(JSON.stringify(traces), /secret-/);
  }
});

test('the bar leaves alone what is not HTML, is compressed, or goes to a refused client', async () => {
  const cookies = ['Set-Cookie', 'a=1', 'Set-Cookie', 'b=2'];
  const plain = await throughBar((response) => response.writeHead(500, cookies).end(PAGE));
  assert.deepEqual(
    [plain.body, plain.headers['set-cookie'], plain.traces[0].error],
    [PAGE, ['a=1', 'b=2'], 'status 500'],
  );
  const encoded = await throughBar((response) =>
    response.writeHead(200, { ...HTML, 'Content-Encoding': 'br' }).end(PAGE),
  );
  const foreign = await throughBar((response) => response.writeHead(200, HTML).end(PAGE), { host: 'other.test' });
  assert.deepEqual([encoded.body, foreign.body], [PAGE, PAGE]);
});

test.run();
