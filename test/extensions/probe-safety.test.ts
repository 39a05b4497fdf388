import assert from 'node:assert/strict';
import { probe } from 'sinter/probe';
import { test } from 'uvu';
import { onlyProblem, rejection } from '../support/problems.js';
import sound from './probe-apps/sound.js';
import { ask, listen, probed } from './probe-support.js';

test('its own port is on 127.0.0.1, and is free again once the container closes', async () => {
  await using app = await probed();
  assert.match(app.url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  assert.match((await ask(app.url)).headers['content-type'], /text\/html/);
  await app.container.close();
  assert.equal(app.inspector.url, undefined);
  await using next = await probed({ port: Number(new URL(app.url).port) });
  assert.equal(next.url, app.url);
});

test('it opens no port unless given one, nor when only validating', async () => {
  const [mounted, serving] = [probe(), probe({ port: 0 })];
  await using _ = await sound().extensions(mounted).initialize();
  await sound().extensions(serving).validate();
  assert.deepEqual([mounted.url, serving.url], [undefined, undefined]);
});

test('a port that is taken fails the boot and names the fix', async () => {
  using other = await listen(() => {});
  const error = await rejection(
    sound()
      .extensions(probe({ port: other.port }))
      .initialize(),
  );
  assert.match(error.message, /could not listen on 127\.0\.0\.1:\d+\. Choose another port/);
});

test('a foreign Host header is refused on every path, unless it is listed', async () => {
  await using app = await probed({ allowedHosts: ['Shop.test'] });
  const status = async (host, path = '') => (await ask(app.url + path, { headers: { host } })).status;
  for (const host of ['other.test', 'localhost.other.test', '127.0.0.1.other.test:80']) {
    for (const path of ['', 'api/activity', 'api/explain?type=0']) assert.equal(await status(host, path), 403);
  }
  for (const host of ['localhost:1', '[::1]:1', 'shop.test:3000']) assert.equal(await status(host), 200);
});

test('a mounted handler refuses a client on another machine, unless allowRemote is set', async () => {
  for (const [allowRemote, expected] of [
    [false, 403],
    [true, 200],
  ] as const) {
    await using app = await probed({ allowRemote });
    using server = await listen((request, response) => {
      Object.defineProperty(request.socket, 'remoteAddress', { value: '192.0.2.1' });
      app.inspector.handler(request, response);
    });
    assert.equal((await ask(`${server.url}/probe`)).status, expected);
  }
});

test('it is read-only, and answers bad requests plainly', async () => {
  await using app = await probed();
  for (const method of ['POST', 'PUT', 'DELETE']) assert.equal((await ask(app.url, { method })).status, 405);
  assert.equal((await ask(`${app.url}missing`)).status, 404);
  for (const query of ['', 'type=x', 'type=9999', 'type=0&qualifier=9999']) {
    assert.equal((await ask(`${app.url}api/explain?${query}`)).status, 400);
  }
  assert.deepEqual((await app.activity()).contexts, []);
});

test('it refuses to start in production unless forced', async () => {
  const before = process.env.NODE_ENV;
  process.env.NODE_ENV = 'production';
  try {
    await onlyProblem(sound().extensions(probe()), /NODE_ENV=production/, /force: true/);
    await using forced = await probed({ force: true });
    assert.equal((await ask(forced.url)).status, 200);
  } finally {
    if (before === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = before;
  }
});

test('fields, arguments and payloads are shown only when asked for', async () => {
  const seen = async (showValues) => {
    await using app = await probed({ invocations: true, showValues });
    await app.order('secret-card');
    const { events, contexts, traces } = await app.activity();
    return [events, contexts, traces].map((part) => JSON.stringify(part).includes('secret-'));
  };
  assert.deepEqual(await seen(undefined), [false, false, false]);
  assert.deepEqual(await seen(true), [true, true, true]);
});

test('logs keep only their newest entries', async () => {
  await using app = await probed({ logSize: 3, invocations: true, showValues: true });
  for (const card of 'abcdefg') await app.order(card);
  const { events, traces } = await app.activity();
  assert.deepEqual(
    events.map(({ payload }) => /'(.)'/.exec(payload)![1]),
    ['g', 'f', 'e'],
  );
  assert.equal(traces.length, 3);
});

test('a bad option is a TypeError that names it', () => {
  const bad = {
    port: '80',
    path: 'probe',
    title: 1,
    invocations: 'yes',
    logSize: 0,
    allowedHosts: 'a',
    force: 'false',
    prot: 1,
  };
  for (const [name, value] of Object.entries(bad)) {
    assert.throws(() => probe({ [name]: value }), { name: 'TypeError', message: new RegExp(`"${name}"`) });
  }
  assert.throws(() => probe(9000), /takes options as \{/);
});

test.run();
