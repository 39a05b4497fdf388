import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { createServer, get } from 'node:http';
import { PassThrough, Readable, Stream, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import { mock } from 'node:test';
import { test } from 'uvu';
import { Bootstrap, Decorator, Delegate, Inject, Priority, RequestScoped, token } from 'sinter';
import { HttpRequest, HttpResponse, SessionScoped, Sessions, http, requestScope } from 'sinter/http';
import { gate, settle } from '../support/gate.js';
import { listen, until } from './frameworks.js';

@RequestScoped()
class User {
  name = '';
}

/** Signs what it is given with the name of its request's user. */
@RequestScoped()
@Inject(User)
class Outbox extends Writable {
  lines: string[] = [];
  constructor(private readonly user: User) {
    super({ highWaterMark: 1 });
  }
  override _write(chunk, _encoding, done) {
    this.lines.push(`${chunk} for ${this.user.name}`);
    setImmediate(() => done());
  }
}

@RequestScoped()
class Bell extends EventEmitter {}

@SessionScoped()
class Channel extends EventEmitter {}

/** A server on which each request runs the function that the test has passed for it. */
async function start() {
  const errors = [];
  const container = await new Bootstrap()
    .beanClasses(User, Outbox, Bell, Channel)
    .extensions(http())
    .onError((error) => errors.push(error))
    .initialize();
  const scope = requestScope(container);
  const works = [];
  const server = await listen(createServer((req, res) => scope(req, res, () => works[req.url.slice(1)](res))));
  const open = async (work) => {
    const path = `/${works.push((res) => (res.flushHeaders(), work(res))) - 1}`;
    return (await once(get({ host: '127.0.0.1', port: server.port, path, agent: false }), 'response'))[0];
  };
  const response = container.get(HttpResponse);
  return {
    container,
    response,
    open,
    /** Runs `work` in another client's request, and checks that this client gets only its own answer. */
    async asPublisher(work) {
      const answer = await open(async () => {
        work();
        await settle();
        response.end('ok');
      });
      assert.equal(await text(answer), 'ok');
    },
    async [Symbol.asyncDispose]() {
      await server[Symbol.asyncDispose]();
      await container.close();
      assert.deepEqual(errors, []);
    },
  };
}

const WRITERS = { 'another request': (app, work) => app.asPublisher(work), 'no request': async (_app, work) => work() };

for (const [writer, publish] of Object.entries(WRITERS)) {
  for (const [way, subscribe] of Object.entries({
    pipe: (feed, response) => void feed.pipe(response),
    pipeline: (feed, response) => pipeline(feed, response),
    'pipeline through a transform': (feed, response) => pipeline(feed, new PassThrough(), response),
    'pipeline from a web stream': (feed, response) => pipeline(Readable.toWeb(feed), response),
    'method references': (feed, response) =>
      void feed.on('data', response.write).on('end', response.end.bind(response)),
    'pipe, with finished()': (feed, response) => finished(feed.pipe(response)),
  })) {
    test(`${way}: what ${writer} writes and ends reaches each subscriber`, async () => {
      await using app = await start();
      const feed = new PassThrough().setMaxListeners(0);
      const listening = () => app.open(() => subscribe(feed, app.response));
      const subscribers = [await listening(), await listening()];
      await publish(app, () => feed.write('news'));
      await publish(app, () => feed.end('!'));
      assert.deepEqual(await Promise.all(subscribers.map(text)), ['news!', 'news!']);
    });
  }

  for (const [way, between] of Object.entries({
    directly: () => [],
    'through a transform': () => [new PassThrough()],
  })) {
    for (const [failure, fail, expected] of [
      ['fails', (feed) => feed.destroy(new Error('broken')), 'broken'],
      ['is destroyed', (feed) => feed.destroy(), 'Premature close'],
      ['is aborted', (_feed, aborter) => aborter.abort(), 'The operation was aborted'],
    ]) {
      test(`a pipeline that ${String(failure)} in ${writer} cuts off its subscribers only, ${way}`, async () => {
        await using app = await start();
        const [feed, aborter, failures] = [new PassThrough().setMaxListeners(0), new AbortController(), []];
        const subscribe = () =>
          pipeline(feed, ...between(), app.response, { signal: aborter.signal }).catch((error) =>
            failures.push(error.message),
          );
        const cutOff = async () => [assert.rejects(text(await app.open(subscribe)), { code: 'ECONNRESET' })];
        const subscribers = [...(await cutOff()), ...(await cutOff())];
        await publish(app, () => fail(feed, aborter));
        await Promise.all(subscribers);
        await until(() => failures.length === 2);
        assert.deepEqual(failures, [expected, expected]);
      });
    }
  }

  test(`a stream of the old kind that ${writer} feeds reaches its subscriber, and keeps the option end`, async () => {
    await using app = await start();
    const [first, second] = [new Stream(), new Stream()];
    const subscriber = await app.open(() => (first.pipe(app.response, { end: false }), void second.pipe(app.response)));
    await publish(app, () => (first.emit('data', 'old'), first.emit('end')));
    await publish(app, () => (second.emit('data', ' news'), second.emit('end')));
    assert.equal(await text(subscriber), 'old news');
  });
}

test('a pipe keeps the option end, and unpipe() removes only the caller', async () => {
  await using app = await start();
  const { response } = app;
  const [feed, leave, close] = [new PassThrough(), gate(), gate()];
  const staying = await app.open(async () => {
    feed.pipe(response, { end: false });
    await close.opened;
    response.end(' bye');
  });
  const leaving = await app.open(async () => {
    feed.pipe(response);
    await leave.opened;
    feed.unpipe(response);
    await close.opened;
    response.end(' left');
  });
  await app.asPublisher(() => feed.write('one'));
  leave.open();
  await app.asPublisher(() => feed.end(' two'));
  close.open();
  assert.deepEqual([await text(staying), await text(leaving)], ['one two bye', 'one left']);
});

test('a subscriber that leaves is dropped from the feed, and its listeners can still use the proxy', async () => {
  await using app = await start();
  const feed = new PassThrough();
  let destroyed;
  const subscriber = await app.open(
    () => void feed.pipe(app.response).on('close', () => (destroyed = app.response.destroyed)),
  );
  subscriber.destroy();
  await until(() => destroyed);
  assert.deepEqual([feed.listenerCount('data'), feed.listenerCount('end')], [0, 0]);
  await app.asPublisher(() => feed.write('unheard'));
});

test("a request's own pipes work as ever: from the injected request, and from a source that has ended", async () => {
  await using app = await start();
  const { response, container } = app;
  const ended = Readable.from([]).resume();
  await finished(ended);
  assert.equal(await text(await app.open(() => pipeline(container.get(HttpRequest), response))), '');
  assert.equal(await text(await app.open(() => void ended.pipe(response))), '');
  const chunks = Array.from({ length: 40 }, () => 'x'.repeat(20_000));
  assert.equal((await text(await app.open(() => pipeline(Readable.from(chunks), response)))).length, 800_000);
});

test('any request-scoped stream is written to in its own request, with backpressure', async () => {
  await using app = await start();
  const { container } = app;
  const [user, outbox, feed] = [container.get(User), container.get(Outbox), new PassThrough({ objectMode: true })];
  const subscribe = (name) =>
    container.runInRequest(async () => {
      user.name = name;
      await finished(feed.pipe(outbox));
      return outbox.lines;
    });
  const received = Promise.all([subscribe('ann'), subscribe('bob')]);
  await settle();
  await container.runInRequest(() => {
    user.name = 'publisher';
    feed.write('a');
    assert.equal(feed.isPaused(), true);
    feed.end('b');
    assert.deepEqual(outbox.lines, []);
  });
  assert.deepEqual(await received, [
    ['a for ann', 'b for ann'],
    ['a for bob', 'b for bob'],
  ]);
});

test("an emitter's method keeps its identity and its request, and is loud once that has ended", async () => {
  await using app = await start();
  const { container } = app;
  const [user, bell, shared, heard] = [container.get(User), container.get(Bell), new EventEmitter(), []];
  const done = gate();
  const anywhere = bell.emit;
  const subscriber = container.runInRequest(() => {
    user.name = 'ann';
    bell.on('ring', () => heard.push(user.name));
    assert.equal(bell.emit, bell.emit);
    shared.on('event', bell.emit);
    anywhere('ring');
    return done.opened;
  });
  await container.runInRequest(() => shared.emit('event', 'ring'));
  shared.emit('event', 'ring');
  assert.deepEqual(heard, ['ann', 'ann', 'ann']);
  done.open();
  await subscriber;
  await assert.rejects(
    container.runInRequest(() => shared.emit('event', 'ring')),
    { name: 'ContextNotActiveError' },
  );
});

test("a session's emitter calls its listeners in whichever request of that session emits", async () => {
  await using app = await start();
  const { container } = app;
  const [user, channel, heard] = [container.get(User), container.get(Channel), []];
  const visit = (name, work) =>
    container.get(Sessions).run('s', () => container.runInRequest(() => ((user.name = name), work())));
  await visit('first', () => channel.on('ping', () => heard.push(user.name)));
  await visit('second', () => channel.emit('ping'));
  assert.deepEqual(heard, ['second']);
});

test('a decorated stream is piped through its decorator', async () => {
  @Decorator()
  @Priority(1)
  class Shouting {
    @Inject(Outbox) @Delegate() outbox!: Outbox;
    write(chunk) {
      return this.outbox.write(String(chunk).toUpperCase());
    }
  }
  await using container = await new Bootstrap().beanClasses(User, Outbox, Shouting).initialize();
  const [outbox, feed] = [container.get(Outbox), Readable.from(['a', 'b'])];
  const lines = await container.runInRequest(() => pipeline(feed, outbox).then(() => outbox.lines));
  assert.deepEqual(lines, ['A for ', 'B for ']);
});

test('a pooled emitter belongs to the request that has it now', async () => {
  const [Connection, pooled, heard] = [token('Connection'), new EventEmitter(), []];
  const bootstrap = new Bootstrap().beanClasses(User).factory(Connection, [], () => pooled, { scope: RequestScoped });
  await using container = await bootstrap.initialize();
  const [user, connection] = [container.get(User), container.get(Connection)];
  const notifyFromOutside = container.bind(() => pooled.emit('notice'));
  for (const name of ['ann', 'bob']) {
    await container.runInRequest(() => {
      user.name = name;
      connection.once('notice', () => heard.push(user.name));
      notifyFromOutside();
    });
  }
  assert.deepEqual(heard, ['ann', 'bob']);
});

test('toWeb() on a proxy is warned of once, and the unwrapped instance is safe', async () => {
  await using app = await start();
  const { container } = app;
  const outbox = container.get(Outbox);
  const warn = mock.method(console, 'warn', () => {});
  await container.runInRequest(() => {
    Writable.toWeb(container.beanManager.unwrap(outbox));
    assert.equal(outbox.writableHighWaterMark, 1);
    assert.equal(warn.mock.callCount(), 0);
    for (let count = 0; count < 2; count++) Writable.toWeb(outbox);
    Readable.toWeb(new PassThrough());
  });
  await text(await app.open((res) => (Readable.toWeb(container.get(HttpRequest)), void res.end())));
  warn.mock.restore();
  const warned = warn.mock.calls.map(
    ({ arguments: [message] }) => /(Outbox|HttpRequest).*toWeb.*unwrap/.exec(message)[1],
  );
  assert.deepEqual(warned, ['Outbox', 'HttpRequest']);
});

test.run();
