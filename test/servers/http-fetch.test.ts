import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { createAdaptorServer } from '@hono/node-server';
import { Hono } from 'hono';
import { streamText } from 'hono/streaming';
import { test } from 'uvu';
import { Bootstrap, PreDestroy, RequestScoped } from 'sinter';
import { FetchRequest, honoRequestScope, withRequestScope } from 'sinter/fetch';
import { HttpRequest, SessionScoped, http } from 'sinter/http';
import { gate } from '../support/gate.js';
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
  @PreDestroy() async end() {
    await sleep(1);
    log.push(`destroyed ${this.text}`);
    if (this.text === 'stubborn') throw new Error('will not go');
  }
}

@SessionScoped()
class Cart {
  items: string[] = [];
}

const boot = () =>
  new Bootstrap()
    .beanClasses(Note, Cart)
    .extensions(http())
    .onError((error) => errors.push(error))
    .initialize();
const at = (path = '/', init?) => new Request(`http://localhost${path}`, init);
const bytes = (text) => new TextEncoder().encode(text);

/** Streams the note's text `count` times, reading it afresh for each chunk. */
function repeating(note, count, more = {}) {
  const pull = (controller) => (count-- > 0 ? controller.enqueue(bytes(note.text)) : controller.close());
  return new Response(new ReadableStream({ pull, ...more }, { highWaterMark: 0 }));
}

test('overlapping calls have their own beans and FetchRequest, and keep their other arguments', async () => {
  await using container = await boot();
  const [note, request] = [container.get(Note), container.get(FetchRequest)];
  let arrived = 0;
  const worker = {
    name: 'worker',
    fetch: withRequestScope(container, async function (_request, env: string) {
      note.text = await request.text();
      arrived++;
      await until(() => arrived === 2);
      return new Response(`${this.name} ${note.text} ${new URL(request.url).pathname} ${env}`);
    }),
  };
  const answers = await Promise.all(
    ['a', 'b'].map((id) => worker.fetch(at(`/${id}`, { method: 'POST', body: id }), id)),
  );
  assert.deepEqual(log.sort(), ['destroyed a', 'destroyed b'], 'a whole body holds nothing open, read or not');
  assert.deepEqual(await Promise.all(answers.map((answer) => answer.text())), ['worker a /a a', 'worker b /b b']);
});

test('status, headers and cookies arrive unchanged, with any kind of body', async () => {
  await using container = await boot();
  const headers = [
    ['set-cookie', 'a=1'],
    ['set-cookie', 'b=2'],
  ];
  for (const make of [
    () => 'text',
    () => '',
    () => null,
    () => new Blob(['x', 'y']),
    () => repeating({ text: 'z' }, 3).body,
  ]) {
    const respond = () => new Response(make(), { status: 201, statusText: 'Made', headers });
    const describe = async (answer) => [answer.status, answer.statusText, [...answer.headers], await answer.text()];
    assert.deepEqual(await describe(await withRequestScope(container, respond)(at())), await describe(respond()));
  }
  assert.equal(await withRequestScope(container, () => undefined)(at()), undefined);
});

test('a streamed body is pulled inside its request, whoever reads it, and ends that request', async () => {
  await using container = await boot();
  const note = container.get(Note);
  const response = await withRequestScope(container, () => ((note.text = 'ab'), repeating(note, 5)))(at());
  assert.deepEqual(log, []);
  assert.equal(await container.runInRequest(() => response.text()), 'ababababab');
  assert.deepEqual(log, ['destroyed ab']);
});

test('a stream whose first chunk is late does not hold the response back', async () => {
  await using container = await boot();
  const { readable, writable } = new TransformStream();
  const response = await withRequestScope(container, () => new Response(readable))(at());
  const writer = writable.getWriter();
  void writer.write(bytes('late')).then(() => writer.close());
  assert.equal(await response.text(), 'late');
});

for (const [way, stop] of Object.entries({
  'is cancelled': (response) => response.body.cancel(),
  'is left unread by a client that has gone': (_response, client) => client.abort(),
  'answers a HEAD request': () => {},
})) {
  test(`a body that ${way} is cancelled inside its request, which then ends`, async () => {
    await using container = await boot();
    const note = container.get(Note);
    const client = new AbortController();
    const request = at('/', { signal: client.signal, method: way.includes('HEAD') ? 'HEAD' : 'GET' });
    const handle = withRequestScope(container, () => {
      note.text = 'endless';
      return repeating(note, Infinity, { cancel: () => void log.push(`cancelled ${note.text}`) });
    });
    await stop(await handle(request), client);
    await until(() => log.length === 2);
    assert.deepEqual(log, ['cancelled endless', 'destroyed endless']);
    assert.equal(request.signal.aborted, way.includes('gone'));
  });
}

test('a failure of the handler or of its body reaches the caller after the beans are destroyed', async () => {
  await using container = await boot();
  const note = container.get(Note);
  const fail = () => Promise.reject(new Error(note.text));
  await assert.rejects(withRequestScope(container, () => ((note.text = 'handler'), fail()))(at()), /handler/);
  const response = await withRequestScope(
    container,
    () => ((note.text = 'body'), repeating(note, 1, { pull: fail })),
  )(at());
  await assert.rejects(response.text(), /body/);
  assert.deepEqual([log, errors], [['destroyed handler', 'destroyed body'], []]);
});

test('a failure while the beans are destroyed goes to onError, and the response is still given', async () => {
  await using container = await boot();
  const response = await withRequestScope(container, () => new Response((container.get(Note).text = 'stubborn')))(at());
  assert.equal(await response.text(), 'stubborn');
  assert.equal(errors[0].errors[0].message, 'will not go');
});

test('close() waits for a streamed body, and meanwhile the answer is 503', async () => {
  const container = await boot();
  const note = container.get(Note);
  const handle = withRequestScope(container, () => ((note.text = 'x'), repeating(note, 4)));
  const running = await handle(at());
  const closed = container.close();
  assert.equal((await handle(at())).status, 503);
  assert.equal(await running.text(), 'xxxx');
  await closed;
});

test('Hono middleware inside a wrapped handler keeps the request and adds its own options', async () => {
  await using container = await boot();
  const note = container.get(Note);
  const app = new Hono()
    .use(honoRequestScope(container, { session: (context) => context.req.header('x-session') }))
    .get('/', (context) => context.text(`${note.text} ${container.get(Cart).items.push('tea')}`));
  const handle = withRequestScope(container, (request) => ((note.text += 'outer'), app.fetch(request)));
  const request = at('/', { headers: { 'x-session': 's' } });
  assert.equal(await (await handle(request)).text(), 'outer 1');
  assert.equal(await (await handle(request)).text(), 'outer 2');
  assert.deepEqual(log, ['destroyed outer', 'destroyed outer']);
});

test('Hono on a real server: a whole body keeps its length, and a stream lasts until its client leaves', async () => {
  await using container = await boot();
  const note = container.get(Note);
  const written = gate();
  const app = new Hono()
    .use(honoRequestScope(container))
    .get('/whole', (context) => context.json({ text: (note.text = 'whole') }))
    .get('/stream', (context) => {
      note.text = 'stream';
      return streamText(context, async (stream) => {
        await written.opened;
        await stream.write(note.text);
        await new Promise((resolve) => stream.onAbort(resolve));
      });
    });
  await using server = await listen(createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }));
  const whole = await fetch(`http://127.0.0.1:${server.port}/whole`);
  assert.deepEqual([whole.headers.get('content-type'), await whole.text()], ['application/json', '{"text":"whole"}']);
  assert.equal(whole.headers.get('content-length'), '16');
  const reader = (await fetch(`http://127.0.0.1:${server.port}/stream`)).body.getReader();
  written.open();
  assert.deepEqual((await reader.read()).value, bytes('stream'));
  assert.deepEqual(log, ['destroyed whole']);
  await reader.cancel();
  await until(() => log.length === 2);
});

test('mistakes are named with their fix', async () => {
  await using container = await boot();
  assert.throws(() => withRequestScope(() => new Response()), /takes a container first/);
  assert.throws(() => withRequestScope(container, { prepare: [] }), /takes a handler second/);
  assert.throws(() => honoRequestScope(container, { sesion: 1 }), /no option "sesion"/);
  const handle = withRequestScope(container, () => new Response(container.get(HttpRequest).url));
  await assert.rejects(handle({ url: '/', headers: {} }), /use requestScope\(\)/);
  await assert.rejects(handle(at()), /HttpRequest and HttpResponse exist only/);
  await assert.rejects(
    container.runInRequest(() => container.get(FetchRequest).url),
    /FetchRequest exists only.*withRequestScope/,
  );
});

test.run();
