import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import Fastify from 'fastify';
import { test } from 'uvu';
import {
  Bootstrap,
  Initialized,
  Inject,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  RequestScoped,
  ScopeEvent,
  Singleton,
} from 'sinter';
import {
  HttpRequest,
  HttpResponse,
  SessionScoped,
  Sessions,
  fastifyRequestScope,
  holdRequest,
  http,
  requestScope,
} from 'sinter/http';
import { TestBed } from 'sinter/testing';
import { allFrameworks, frameworks, listen, until } from './frameworks.js';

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
    if (this.text === 'stubborn') throw new Error('will not go');
  }
}

@RequestScoped()
@Inject(HttpRequest)
class Account {
  name = '';
  constructor(private readonly request: HttpRequest) {}
  @PostConstruct() async load() {
    await sleep(1);
    this.name = String(this.request.headers['x-user']);
    if (this.name === 'nobody') throw new Error('no such account');
  }
}

@SessionScoped()
class Cart {
  items: string[] = [];
  @PreDestroy() end() {
    log.push(`dropped ${this.items.join()}`);
  }
}

const boot = (options = {}, ...classes) =>
  new Bootstrap()
    .beanClasses(Note, Account, Cart, ...classes)
    .extensions(http(options))
    .onError((error) => errors.push(error))
    .initialize();
const session = (request) => request.headers['x-session'];
const inSession = (id) => ({ headers: { 'x-session': id } });
const fillCart = (container) => async (item) => {
  const { items } = container.get(Cart);
  items.push(item);
  return items.join();
};

for (const [name, serve] of Object.entries(allFrameworks)) {
  test(`${name}: overlapping requests have their own beans, request and response, after body parsing`, async () => {
    await using container = await boot();
    const [note, request, response] = [container.get(Note), container.get(HttpRequest), container.get(HttpResponse)];
    let arrived = 0;
    await using server = await listen(
      await serve(container, async (body) => {
        note.text = body;
        arrived++;
        await until(() => arrived === 3);
        return [note.text, request.headers['x-user'], response.req.headers['x-user']].join(' ');
      }),
    );
    const answers = await Promise.all(['a', 'b', 'c'].map((id) => server.post(id, { headers: { 'x-user': id } })));
    assert.deepEqual(
      answers.map(({ text }) => text),
      ['a a a', 'b b b', 'c c c'],
    );
    await container.close();
    assert.deepEqual(log.sort(), ['destroyed a', 'destroyed b', 'destroyed c']);
    assert.deepEqual(errors, []);
  });

  test(`${name}: a handler keeps its beans when the client goes away, and they are destroyed once`, async () => {
    await using container = await boot();
    const client = new AbortController();
    await using server = await listen(
      await serve(container, async () => {
        container.get(Note).text = 'left';
        const { socket, stream = socket } = container.get(HttpRequest);
        client.abort();
        await until(() => stream.closed);
        await sleep(5);
        log.push(`read ${container.get(Note).text}`);
        return 'too late';
      }),
    );
    await assert.rejects(server.post('-', { signal: client.signal }), { name: 'AbortError' });
    await container.close();
    assert.deepEqual(log, ['read left', 'destroyed left']);
  });

  test(`${name}: prepare makes async beans first, and a failure goes to the error handler`, async () => {
    await using container = await boot();
    await using server = await listen(
      await serve(container, async () => container.get(Account).name, { prepare: [Account] }),
    );
    assert.deepEqual(await server.post('-', { headers: { 'x-user': 'u1' } }), { status: 200, text: 'u1' });
    assert.deepEqual(await server.post('-', { headers: { 'x-user': 'nobody' } }), {
      status: 500,
      text: 'no such account',
    });
  });

  test(`${name}: sessions on one connection stay apart, and a request without one is told the fix`, async () => {
    await using container = await boot();
    await using server = await listen(await serve(container, fillCart(container), { session }), 1);
    await server.post('a1', inSession('a'));
    assert.equal((await server.post('b1', inSession('b'))).text, 'b1');
    assert.equal((await server.post('a2', inSession('a'))).text, 'a1,a2');
    assert.match((await server.post('stray')).text, /Cart.*\{ session.*requestScope/s);
  });

  test(`${name}: while the container closes, new requests get 503 and running ones finish`, async () => {
    await using container = await boot();
    let refused;
    await using server = await listen(
      await serve(container, async () => {
        container.get(Note).text = 'running';
        log.push('started');
        await until(() => refused);
        return container.get(Note).text;
      }),
    );
    const running = server.post();
    await until(() => log.length > 0);
    const closed = container.close();
    refused = await server.post();
    assert.equal(refused.status, 503);
    assert.deepEqual(await running, { status: 200, text: 'running' });
    await closed;
    assert.equal((await server.post()).status, 503);
  });
}

const plain = (container, handler, options?) => {
  const scope = requestScope(container, options);
  return listen(createServer((req, res) => scope(req, res, () => handler(req, res))));
};

test('a plain handler that throws is answered with 500, or cut off if it has begun to answer', async () => {
  await using container = await boot();
  await using server = await plain(container, async (req, res) => {
    res.setHeader('content-length', 1000);
    if (req.url === '/begun') res.write('half');
    if (req.url === '/done') res.removeHeader('content-length');
    if (req.url === '/done') res.end('whole');
    throw new Error(req.url);
  });
  assert.deepEqual(await server.post(), { status: 500, text: 'Internal Server Error' });
  await assert.rejects(server.post('-', { path: '/begun' }), { code: 'ECONNRESET' });
  assert.equal((await server.post('-', { path: '/done' })).text, 'whole');
  assert.deepEqual(
    errors.map(({ message }) => message),
    ['/', '/begun', '/done'],
  );
});

test('a failure while the beans are destroyed goes to onError', async () => {
  await using container = await boot();
  await using server = await plain(container, (_req, res) => res.end((container.get(Note).text = 'stubborn')));
  assert.equal((await server.post()).status, 200);
  await until(() => errors.length > 0);
  assert.equal(errors[0].errors[0].message, 'will not go');
});

test('pipelined requests that were never answered end when their connection closes', async () => {
  await using container = await boot();
  let seen = 0;
  await using server = await plain(container, () => (container.get(Note).text = String(++seen)));
  const socket = connect(server.port, '127.0.0.1');
  socket.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(12));
  await until(() => seen === 12);
  socket.destroy();
  await until(() => log.length === 12);
  assert.equal(new Set(log).size, 12);
});

test('a request whose client left before the middleware ran is not handled and holds nothing open', async () => {
  await using container = await boot();
  const scope = requestScope(container);
  const client = new AbortController();
  container.monitor.on('contextClosed', () => log.push('closed'));
  await using server = await listen(
    createServer((req, res) => {
      res.on('close', () => scope(req, res, () => log.push('handled')));
      container.get(Note);
      client.abort();
    }),
  );
  await assert.rejects(server.post('-', { signal: client.signal }));
  await until(() => log.length > 0);
  assert.deepEqual(log, ['closed']);
});

test('the session option of http() serves middleware that has none', async () => {
  await using container = await new Bootstrap().beanClasses(Cart).extensions(http({ session })).initialize();
  await using server = await listen(await frameworks.Express(container, fillCart(container)));
  await server.post('tea', inSession('a'));
  await server.post('jam', inSession('b'));
  assert.match((await server.post('rye', inSession('a'))).text, /^tea.rye$/);
});

test('a request never inherits the session of the code that hands it over', async () => {
  await using container = await boot();
  const scope = requestScope(container, { session });
  await using server = await listen(
    createServer((req, res) =>
      container.get(Sessions).run('other', () => scope(req, res, () => res.end(container.get(Cart).items.join()))),
    ),
  );
  assert.equal((await server.post()).status, 500);
  assert.equal(errors[0].name, 'ContextNotActiveError');
});

test('mounted a second time, the middleware keeps the request and adds its own options', async () => {
  await using container = await boot();
  const app = express();
  app.use(requestScope(container), (_req, _res, next) => {
    container.get(Note).text = 'early';
    next();
  });
  app.post('/', requestScope(container, { prepare: [Account], session }), (_req, res) => {
    res.send(`${container.get(Note).text} ${container.get(Account).name} ${container.get(Cart).items.length}`);
  });
  await using server = await listen(createServer(app));
  assert.equal((await server.post('-', { headers: { 'x-user': 'u1', 'x-session': 's' } })).text, 'early u1 0');
});

test('holdRequest keeps the beans for an error handler that goes on after answering', async () => {
  await using container = await boot();
  const app = express();
  app.use(requestScope(container), (_req, _res, next) => next(new Error('failed')));
  app.use(
    holdRequest(async (error, _req, res, _next) => {
      res.send(error.message);
      await sleep(5);
      container.get(Note).text = 'afterwards';
    }),
  );
  await using server = await listen(createServer(app));
  assert.equal((await server.post()).text, 'failed');
  await container.close();
  assert.deepEqual(log, ['destroyed afterwards']);
});

test('Sessions.end() inside a request destroys the session once that request is over', async () => {
  await using container = await boot();
  const handler = async (body) => {
    if (body === 'logout') await container.get(Sessions).end('a');
    return fillCart(container)(body);
  };
  await using server = await listen(await frameworks.Express(container, handler, { session }));
  await server.post('one', inSession('a'));
  assert.equal((await server.post('logout', inSession('a'))).text, 'one,logout');
  await until(() => log.length > 0);
  assert.deepEqual(log, ['dropped one,logout']);
  assert.equal((await server.post('new', inSession('a'))).text, 'new');
});

for (const [options, dropped] of [
  [{ maxSessions: 1 }, ['dropped a']],
  [{ idleTimeout: 5 }, ['dropped a', 'dropped b']],
]) {
  test(`sessions end under ${JSON.stringify(options)}`, async () => {
    await using container = await boot(options);
    await using server = await listen(await frameworks.Fastify(container, fillCart(container), { session }));
    for (const id of ['a', 'b']) await server.post(id, inSession(id));
    await until(() => log.length === dropped.length);
    assert.deepEqual(log, dropped);
    assert.equal(container.get(Sessions).size, 2 - dropped.length);
  });
}

test('an observer of the opening request sees HttpRequest; an async observer keeps only the session', async () => {
  class Ping {}
  @Singleton()
  @Inject(HttpRequest, Cart)
  class Watcher {
    opened = 0;
    constructor(
      private readonly request: HttpRequest,
      private readonly cart: Cart,
    ) {}
    @Observes(ScopeEvent) @Initialized(RequestScoped) open() {
      if (this.opened++ === 0) log.push(this.request.url);
    }
    @ObservesAsync(Ping) ping() {
      this.cart.items.push('observed');
      assert.throws(() => this.request.url, /pass them the values they need/);
    }
  }
  await using container = await boot({}, Watcher);
  const handler = async (_req, res) => {
    await container.emitter(Ping).fireAsync(new Ping());
    res.end(container.get(Cart).items.join());
  };
  await using server = await plain(container, handler, { session });
  assert.equal((await server.post('-', { path: '/here', ...inSession('a') })).text, 'observed');
  assert.deepEqual(log, ['/here']);
});

test("the plugin serves Fastify's inject() and nested plugins, and needs no extension", async () => {
  await using container = await new Bootstrap().beanClasses(Note).initialize();
  const app = Fastify();
  await app.register(fastifyRequestScope(container));
  await app.register(async (nested) => nested.post('/', ({ body }) => (container.get(Note).text = body.text)));
  assert.equal((await app.inject({ method: 'POST', url: '/', payload: { text: 'injected' } })).body, 'injected');
  await until(() => log.length > 0);
  assert.deepEqual(log, ['destroyed injected']);
  await app.close();
});

test('requests and sessions work in a container that a TestBed has pruned', async () => {
  const bed = () => new TestBed(new Bootstrap().beanClasses(Account, Cart).extensions(http({ session: () => 'ann' })));
  const answerOf = async ({ container }, handler) => {
    await using server = await listen(await frameworks.Express(container, handler));
    return (await server.post('tea')).text;
  };
  await using accounts = await bed().only(Account).start();
  const method = async () => accounts.get(HttpRequest).method;
  assert.equal(await answerOf(accounts, method), 'POST');
  await using carts = await bed().only(Cart).start();
  assert.equal(await answerOf(carts, fillCart(carts.container)), 'tea');
});

test('a bean used in the wrong place is named, with the call that fixes it', async () => {
  await using container = await boot();
  assert.throws(() => container.get(Note).text, /Note.*runInRequest/s);
  await using server = await listen(await frameworks.Express(container, async () => container.get(Account).name));
  assert.match((await server.post()).text, /Account.*getAsync/s);
  await assert.rejects(new Bootstrap().beanClasses(Cart).initialize(), /SessionScoped.*http/s);
});

test('bad arguments are refused with the fix', async () => {
  await using container = await boot();
  await using bare = await new Bootstrap().initialize();
  assert.throws(() => http({ session: 'id' }), /session must be a function/);
  assert.throws(() => http(null), /takes options as \{/);
  assert.throws(() => http({ idleTimeout: 0 }), /idleTimeout must be/);
  assert.throws(() => http({ maxSessions: 1.5 }), /maxSessions must be/);
  assert.throws(() => requestScope(Promise.resolve(container)), /await Bootstrap.initialize/);
  assert.throws(() => requestScope(container, { prepar: [] }), /no option "prepar"/);
  assert.throws(() => requestScope(container, { prepare: Account }), /must be an array/);
  assert.throws(() => requestScope(container, { session: 'sid' }), /must be a function/);
  assert.throws(() => requestScope(container)({}, {}), /needs a handler/);
  assert.throws(() => requestScope(bare, { prepare: [Account] }), { name: 'UnsatisfiedResolutionError' });
  assert.throws(() => fastifyRequestScope(bare, { session }), /extensions\(http\(\)\)/);
  assert.throws(() => holdRequest(), /takes a handler/);
  await using server = await listen(await frameworks.Express(container, async () => '', { session: async () => 'a' }));
  assert.match((await server.post()).text, /cannot be async/);
});

test.run();
