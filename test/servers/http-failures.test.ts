import assert from 'node:assert/strict';
import { IncomingMessage, ServerResponse, createServer } from 'node:http';
import http2 from 'node:http2';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import Bluebird from 'bluebird';
import connect from 'connect';
import express from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import Koa from 'koa';
import serverless from 'serverless-http';
import { test } from 'uvu';
import { Bootstrap, PreDestroy, RequestScoped } from 'sinter';
import { HttpRequest, fastifyRequestScope, holdRequest, http, koaRequestScope, requestScope } from 'sinter/http';
import { listen, until } from './frameworks.js';

let log: string[] = [];
let errors: Error[] = [];
test.before.each(() => {
  log = [];
  errors = [];
});

@RequestScoped()
class Note {
  text = '';
  @PreDestroy() end() {
    log.push(`destroyed ${this.text}`);
  }
}

const boot = () =>
  new Bootstrap()
    .beanClasses(Note)
    .extensions(http())
    .onError((error) => errors.push(error))
    .initialize();

test('Fastify on HTTP/2 answers HEAD when an earlier hook is async', async () => {
  await using container = await boot();
  const app = Fastify({ http2: true });
  app.addHook('onRequest', () => sleep(1));
  await app.register(fastifyRequestScope(container));
  await app.get('/', async () => (container.get(Note).text = 'head')).ready();
  await using server = await listen(app.server);
  assert.deepEqual(await server.post('', { method: 'HEAD' }), { status: 200, text: '' });
  await until(() => log.length > 0);
  assert.deepEqual(log, ['destroyed head']);
});

test('over HTTP/2 a HEAD request keeps its beans until it is answered or cancelled', async () => {
  await using container = await boot();
  const scope = requestScope(container);
  const client = new AbortController();
  const handle = (req, res) => {
    container.get(Note).text = req.url;
    setTimeout(() => {
      log.push(`read ${container.get(Note).text}`);
      if (req.url === '/answered') res.end();
      else client.abort();
    }, 5);
  };
  await using server = await listen(http2.createServer((req, res) => scope(req, res, () => handle(req, res))));
  await server.post('', { method: 'HEAD', path: '/answered' });
  await until(() => log.length === 2);
  await assert.rejects(server.post('', { method: 'HEAD', path: '/cancelled', signal: client.signal }));
  await until(() => log.length === 4);
  assert.deepEqual(log, ['read /answered', 'destroyed /answered', 'read /cancelled', 'destroyed /cancelled']);
});

async function failMidway(res) {
  await new Promise((resolve) => res.write('half', resolve));
  throw new Error('midway');
}

async function* halfBody() {
  yield 'half';
  await sleep(5);
  throw new Error('midway');
}

for (const [name, serve] of Object.entries({
  'node:http2': (container) => {
    const scope = requestScope(container);
    return http2.createServer((req, res) => scope(req, res, () => failMidway(res)));
  },
  Connect: (container) => {
    const app = connect().use(requestScope(container));
    app.use(holdRequest((_req, res) => failMidway(res)));
    return http2.createServer(app.use((_error, _req, res, _next) => res.destroy()));
  },
  Fastify: async (container) => {
    const app = Fastify({ http2: true });
    await app.register(fastifyRequestScope(container));
    await app.post('/', (_request, reply) => reply.send(Readable.from(halfBody()))).ready();
    return app.server;
  },
})) {
  test(`${name}: over HTTP/2 a response that fails midway is an error to the client`, async () => {
    await using container = await boot();
    await using server = await listen(await serve(container));
    await assert.rejects(server.post(), /NGHTTP2_INTERNAL_ERROR/);
  });
}

for (const [name, create] of Object.entries({ Connect: connect, 'Express 4': express4, 'Express 5': express })) {
  test(`${name}: any rejection inside holdRequest reaches the error handlers once, with the request's beans`, async () => {
    await using container = await boot();
    const note = container.get(Note);
    const reject = (path, promise) => holdRequest(() => ((note.text = path), promise()));
    const app = create().use(requestScope(container));
    app.use(
      '/native',
      reject('native', () => Promise.reject(new Error('first'))),
    );
    app.use(
      '/foreign',
      reject('foreign', () => Bluebird.reject(new Error('first'))),
    );
    app.use(
      '/empty',
      reject('empty', () => Promise.reject(undefined)),
    );
    app.use(
      holdRequest(async (error, _req, _res, _next) => {
        await sleep(1);
        throw new Error(`${note.text}: ${error.message}`);
      }),
    );
    app.use((error, _req, res, _next) => res.end((errors.push(error), error.message)));
    await using server = await listen(createServer(app));
    assert.equal((await server.post('-', { path: '/native' })).text, 'native: first');
    assert.equal((await server.post('-', { path: '/foreign' })).text, 'foreign: first');
    assert.match((await server.post('-', { path: '/empty' })).text, /^empty: .*without a reason/);
    assert.equal(errors.length, 3);
  });
}

test("holdRequest waits for another library's promise, and asks it only once", async () => {
  await using container = await boot();
  const app = express().use(requestScope(container));
  const query = { then: (resolve) => sleep(5).then(() => resolve(log.push((container.get(Note).text = 'ran')))) };
  app.use(holdRequest((_req, res) => (res.end(), query)));
  await using server = await listen(createServer(app));
  await server.post();
  await container.close();
  assert.deepEqual(log, ['ran', 'destroyed ran']);
});

for (const place of ['before the plugin', 'after the plugin', 'in a nested plugin', 'on the route']) {
  test(`a Fastify error handler set ${place} keeps the beans after the client has left`, async () => {
    await using container = await boot();
    const client = new AbortController();
    const errorHandler = async () => {
      await sleep(5);
      log.push(`handled ${container.get(Note).text}`);
      return 'sorry';
    };
    const app = Fastify();
    if (place === 'before the plugin') app.setErrorHandler(errorHandler);
    await app.register(fastifyRequestScope(container));
    if (place === 'after the plugin') app.setErrorHandler(errorHandler);
    app.addHook('onError', () => sleep(5));
    await app.register(async (nested) => {
      if (place === 'in a nested plugin') nested.setErrorHandler(errorHandler);
      nested.post('/', place === 'on the route' ? { errorHandler } : {}, async ({ socket }) => {
        container.get(Note).text = 'failed';
        client.abort();
        await until(() => socket.closed);
        throw new Error('failed');
      });
    });
    await app.ready();
    await using server = await listen(app.server);
    await assert.rejects(server.post('-', { signal: client.signal }));
    await container.close();
    assert.deepEqual(log, ['handled failed', 'destroyed failed']);
  });
}

test("Fastify's default error handler ends the request, and a not-found handler keeps it", async () => {
  await using container = await boot();
  const app = Fastify();
  await app.register(fastifyRequestScope(container));
  app.get('/', () => Promise.reject(new Error((container.get(Note).text = 'failed'))));
  app.setNotFoundHandler(async (_request, reply) => {
    void reply.code(404).send();
    await sleep(5);
    container.get(Note).text = 'missing';
  });
  assert.equal((await app.inject('/')).statusCode, 500);
  assert.equal((await app.inject('/other')).statusCode, 404);
  await until(() => log.length === 2);
  assert.deepEqual(log, ['destroyed failed', 'destroyed missing']);
});

test('Koa sends a streamed body from inside the request', async () => {
  await using container = await boot();
  const note = container.get(Note);
  const app = new Koa().use(koaRequestScope(container)).use((ctx) => {
    note.text = 'ab';
    ctx.body = Readable.from(
      (async function* () {
        for (let count = 0; count < 3; count++) yield await sleep(1, note.text);
      })(),
    );
  });
  await using server = await listen(createServer(app.callback()));
  assert.equal((await server.post()).text, 'ababab');
  await until(() => log.length > 0);
});

for (const [name, create] of Object.entries({
  Express: (container, answer) => express().use(requestScope(container), (_req, res) => res.send(answer())),
  Koa: (container, answer) => new Koa().use(koaRequestScope(container)).use((ctx) => (ctx.body = answer())),
})) {
  test(`${name} works under serverless-http`, async () => {
    await using container = await boot();
    const lambda = serverless(create(container, () => (container.get(Note).text = container.get(HttpRequest).url)));
    assert.equal((await lambda({ httpMethod: 'GET', path: '/orders', headers: {} }, {})).body, '/orders');
    await until(() => log.length > 0);
    assert.deepEqual([log, errors], [['destroyed /orders'], []]);
  });
}

for (const [shape, make] of Object.entries({
  'plain objects': () => [{ url: '/', headers: {} }, { end() {} }],
  'a socket that is a plain object': () => [{ url: '/', socket: {} }, new ServerResponse({ method: 'GET' })],
  'no socket': () => [
    Object.assign(new IncomingMessage(undefined), { url: '/' }),
    new ServerResponse({ method: 'GET' }),
  ],
})) {
  test(`a request with ${shape} lasts until its response is ended`, async () => {
    await using container = await boot();
    const [req, res] = make();
    requestScope(container)(req, res, () => {
      setTimeout(() => res.end((container.get(Note).text = container.get(HttpRequest).url)), 2);
    });
    await until(() => log.length + errors.length > 0);
    assert.deepEqual([log, errors], [['destroyed /'], []]);
  });
}

test.run();
