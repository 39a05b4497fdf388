import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { test } from 'uvu';
import { Bootstrap, Inject, PreDestroy, RequestScoped } from 'sinter';
import { withRequestScope } from 'sinter/fetch';
import { Conversation, ConversationScoped, SessionScoped, Sessions, http, requestScope } from 'sinter/http';
import { gate, settle } from '../support/gate.js';
import { allFrameworks, listen, until } from './frameworks.js';

let log: string[] = [];
let errors: Error[] = [];
test.before.each(() => {
  log = [];
  errors = [];
});

@SessionScoped()
class Customer {
  name = '';
  @PreDestroy() end() {
    log.push(`${this.name} left`);
  }
}

@ConversationScoped()
@Inject(Customer)
class Booking {
  steps: string[] = [];
  constructor(private readonly customer: Customer) {}
  @PreDestroy() async end() {
    await settle();
    if (this.steps.includes('stubborn')) throw new Error('will not go');
    log.push(`dropped ${this.steps.join()} of ${this.customer.name}`);
  }
}

@RequestScoped()
@Inject(Booking)
class Draft {
  text = '';
  constructor(private readonly booking: Booking) {}
  @PreDestroy() save() {
    this.booking.steps.push(this.text);
  }
}

const boot = (options = {}) =>
  new Bootstrap()
    .beanClasses(Customer, Booking, Draft)
    .extensions(http(options))
    .onError((error) => errors.push(error))
    .initialize();

/** An application under sinter/fetch. `call` runs `work` in a request of a user, with a conversation id or none. */
async function start(options = {}) {
  const container = await boot({ session: (request) => request.headers.get('x-user'), ...options });
  const [conversation, booking] = [container.get(Conversation), container.get(Booking)];
  const handle = withRequestScope(container, async (request, work) => {
    const user = request.headers.get('x-user');
    if (user) container.get(Customer).name = user;
    return Response.json({ result: await work() });
  });
  const call = async (user, cid, work) => {
    const request = new Request(`http://localhost/?cid=${cid}`, {
      headers: { 'x-user': user },
    });
    return (await (await handle(request, work)).json()).result;
  };
  const step = (name) => () => (booking.steps.push(name), booking.steps.join());
  const begin = (user, name, id?) => call(user, '', () => (step(name)(), conversation.begin(id)));
  return { container, conversation, booking, call, step, begin, [Symbol.asyncDispose]: () => container.close() };
}
const NONEXISTENT = { name: 'NonexistentConversationError', code: 'NONEXISTENT_CONVERSATION' };

for (const [name, serve] of Object.entries(allFrameworks)) {
  test(`${name}: a begun conversation is found by cid, in its own session only`, async () => {
    await using container = await boot({ session: (request) => request.headers['x-user'] });
    const handler = async (body) => {
      const { steps } = container.get(Booking);
      steps.push(body);
      return body === 'begin' ? container.get(Conversation).begin() : steps.join();
    };
    await using server = await listen(await serve(container, handler), 1);
    const post = (user, body, query = '') => server.post(body, { path: `/${query}`, headers: { 'x-user': user } });
    const id = (await post('ann', 'begin')).text;
    assert.equal((await post('ann', 'seat', `?a=1&cid=${id}`)).text, 'begin,seat');
    assert.equal((await post('ann', 'other')).text, 'other');
    assert.equal((await post('bob', 'steal', `?cid=${id}`)).status, 404);
  });
}

test('a conversation lasts one request unless it is begun, and then until the request that ends it is over', async () => {
  await using app = await start();
  const { call, step, conversation } = app;
  assert.equal(await call('ann', '', () => (step('once')(), conversation.id)), undefined);
  assert.deepEqual(log, ['dropped once of ann']);
  const id = await app.begin('ann', 'date');
  assert.equal(await call('ann', id, () => conversation.id), id);
  assert.equal(await call('ann', id, () => (conversation.end(), step('pay')())), 'date,pay');
  assert.deepEqual(log.slice(1), ['dropped date,pay of ann']);
  await assert.rejects(call('ann', id, step('again')), NONEXISTENT);
});

test("an unknown id and another session's are the same error, for code that uses the conversation", async () => {
  await using app = await start();
  const { call, step, conversation } = app;
  await app.begin('ann', 'secret', 'trip');
  for (const [user, id] of [
    ['ann', '__proto__'],
    ['bob', 'trip'],
    ['', 'trip'],
  ]) {
    await assert.rejects(call(user, id, step('x')), NONEXISTENT);
    await assert.rejects(
      call(user, id, () => conversation.id),
      NONEXISTENT,
    );
    assert.equal(await call(user, id, () => 'a campaign page'), 'a campaign page');
  }
  assert.equal(await call('bob', 'trip', () => (conversation.begin('trip'), step('own')())), 'own');
  assert.equal(await call('ann', 'trip', step('more')), 'secret,more');
});

test('overlapping requests of one conversation take turns, and others do not wait', async () => {
  await using app = await start();
  const { call, booking } = app;
  const id = await app.begin('ann', '0');
  const held = gate();
  const count = async () => {
    const next = String(booking.steps.length);
    await held.opened;
    booking.steps.push(next);
    return booking.steps.join();
  };
  const answers = Promise.all([1, 2, 3].map(() => call('ann', id, count)));
  assert.equal(await call('ann', '', app.step('free')), 'free');
  held.open();
  assert.deepEqual(await answers, ['0,1', '0,1,2', '0,1,2,3']);
});

test('a form that is sent twice finds its conversation ended the second time', async () => {
  await using app = await start();
  const id = await app.begin('ann', 'date');
  const pay = async () => (app.step('pay')(), await settle(), app.conversation.end());
  const [first, second] = await Promise.allSettled([app.call('ann', id, pay), app.call('ann', id, pay)]);
  assert.deepEqual([first.status, second.reason.name], ['fulfilled', NONEXISTENT.name]);
  assert.deepEqual(log, ['dropped date,pay of ann']);
});

test('a request that cannot wait long enough is told so, and the conversation goes on', async () => {
  await using app = await start({ conversationBusyTimeout: 5 });
  const id = await app.begin('ann', 'date');
  const held = gate();
  const slow = app.call('ann', id, () => held.opened);
  await assert.rejects(app.call('ann', id, app.step('rushed')), { name: 'BusyConversationError', status: 409 });
  held.open();
  await slow;
  assert.equal(await app.call('ann', id, app.step('seat')), 'date,seat');
});

test('a conversation times out only while idle, and its hooks see their own session', async () => {
  await using app = await start({ conversationTimeout: 60_000 });
  const { call, conversation } = app;
  const [short, long] = [await app.begin('ann', 'short'), await app.begin('ann', 'long')];
  await call('ann', short, async () => {
    assert.equal(conversation.timeout, 60_000);
    conversation.timeout = 2;
    await sleep(10);
    assert.deepEqual(log, []);
  });
  await until(() => log.length > 0);
  assert.deepEqual(log, ['dropped short of ann']);
  await assert.rejects(call('ann', short, app.step('late')), NONEXISTENT);
  assert.equal(await call('ann', long, app.step('on')), 'long,on');
});

for (const [way, end] of Object.entries({
  'Sessions.end()': ({ container }) => container.get(Sessions).end('ann'),
  'a logout inside the conversation': ({ container, call }) =>
    call('ann', 'trip', () => container.get(Sessions).end('ann')),
  eviction: ({ call }) => call('bob', '', () => {}),
  'close()': ({ container }) => container.close(),
})) {
  test(`a session that ends by ${way} ends its conversations first`, async () => {
    await using app = await start({ maxSessions: 1 });
    await app.begin('ann', 'date', 'trip');
    await end(app);
    await until(() => log.length >= 2);
    assert.deepEqual(log, ['dropped date of ann', 'ann left']);
    if (app.container.running) await assert.rejects(app.call('ann', 'trip', app.step('x')), NONEXISTENT);
  });
}

test("beyond maxConversations a session loses its least recently used idle one, and never another's", async () => {
  await using app = await start({ maxConversations: 3 });
  await app.begin('bob', 'b', 'b');
  for (const id of ['busy', 'used', 'old']) await app.begin('ann', id, id);
  const held = gate();
  const busy = app.call('ann', 'busy', () => held.opened);
  for (const id of ['old', 'used']) await app.call('ann', id, () => {});
  await app.begin('ann', 'new');
  await until(() => log.length > 0);
  held.open();
  await busy;
  await settle();
  assert.deepEqual(log, ['dropped old of ann']);
});

test("a request's beans are destroyed inside its conversation, and stray or background work is outside", async () => {
  await using app = await start();
  const { container, call } = app;
  const id = await app.begin('ann', 'date');
  let stray;
  await call('ann', id, async () => {
    container.get(Draft).text = 'saved';
    stray = container.bind(app.step('stray'));
    await assert.rejects(
      container.beanManager.runInBackground(app.step('behind')),
      /background work has no conversation/,
    );
  });
  assert.throws(stray, { name: 'ContextNotActiveError' });
  assert.equal(await call('ann', id, app.step('seat')), 'date,saved,seat');
});

test('a failing hook goes to onError, and close() destroys the conversation of a request that it cannot wait for', async () => {
  const app = await start();
  await app.call('ann', '', app.step('stubborn'));
  assert.equal(errors[0].errors[0].message, 'will not go');
  await new Promise((started) => void app.call('ann', '', () => new Promise(() => started(app.step('stubborn')()))));
  await app.container.close({ timeout: 0 });
  assert.equal(errors.length, 2);
});

test('the id can come from another parameter, or from a function, also on a second mount', async () => {
  await using container = await boot({ conversation: 'flow' });
  const session = () => 'ann';
  const app = express().use(requestScope(container));
  app.use('/header', requestScope(container, { session, conversation: (req) => req.get('x-flow') }));
  app.use('/query', requestScope(container, { session }), requestScope(container));
  app.use((req, res) => {
    if (req.query.begin) container.get(Conversation).begin('f');
    res.send(String(container.get(Booking).steps.push('step')));
  });
  await using server = await listen(createServer(app));
  const post = async (path, headers?) => (await server.post('-', { path, headers })).text;
  assert.equal(await post('/query?begin=1'), '1');
  assert.equal(await post('/query?flow=f'), '2');
  assert.equal(await post('/header', { 'x-flow': 'f' }), '3');
  assert.equal(await post('/query?cid=f'), '1');
});

test('mistakes are named with their fix', async () => {
  await using app = await start();
  const { call, conversation } = app;
  const id = await app.begin('ann', 'date');
  await assert.rejects(
    call('', '', () => conversation.begin()),
    /only in a session/,
  );
  await assert.rejects(
    call('ann', id, () => conversation.begin()),
    /begun already/,
  );
  await assert.rejects(
    call('ann', '', () => conversation.begin(id)),
    /with that id already/,
  );
  await assert.rejects(
    call('ann', '', () => conversation.begin(7)),
    /non-empty string/,
  );
  await assert.rejects(
    call('ann', '', () => conversation.end()),
    /has not been begun/,
  );
  await assert.rejects(
    call('ann', '', () => (conversation.timeout = 0)),
    /timeout must be a positive/,
  );
  assert.throws(() => conversation.id, /while an HTTP request is served/);
  assert.throws(() => http({ conversation: true }), /name of a query parameter/);
  assert.throws(() => http({ conversationTimeout: 2 ** 31 }), /conversationTimeout must be/);
  assert.throws(() => http({ maxConversations: 0 }), /maxConversations must be/);
  await using other = await start({ conversation: async () => 'a' });
  await assert.rejects(
    other.call('ann', '', () => {}),
    /cannot be async/,
  );
  await using bare = await new Bootstrap().initialize();
  assert.throws(() => requestScope(bare, { conversation: 'flow' }), /conversation option needs an extension/);
  await assert.rejects(new Bootstrap().beanClasses(Booking, Customer).initialize(), /ConversationScoped.*http/s);
});

test.run();
