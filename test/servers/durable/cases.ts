// What holds on every engine. The cases of one group share a container, since the embedded engine is slow to open.
import assert from 'node:assert/strict';
import { DeadLetterError, DurableDelivery, DurableEvent, type DurableEngine } from 'sinter/durable';
import { gate } from '../../support/gate.js';
import { rejection } from '../../support/problems.js';
import { CustomerJoined, OrderPlaced, OrderRushed, Refused, Region, openShop, samples, until } from './shop.js';
import type { Shop } from './shop.js';

const details = {
  at: new Date('2026-01-02T03:04:05Z'),
  lines: new Map([['tea', 2]]),
  tags: new Set(['gift']),
  total: 2n ** 64n,
  receipt: Buffer.from([0, 1, 255]),
  note: undefined,
};

const ids = (calls) => calls.map(({ event }) => event.id);
const causeOf = async (fired) => (await rejection(fired)).errors[0];

/** Registers a case that starts with a clean shop, and must leave no error unread. */
function caseOn(test, current: () => Shop) {
  return (title: string, run: (shop: Shop) => Promise<void>) =>
    test(title, async () => {
      const shop = current();
      for (const list of [shop.heard, shop.log, shop.errors]) list.length = 0;
      for (const name of Object.keys(shop.handlers)) delete shop.handlers[name];
      await run(shop);
      assert.deepEqual(shop.errors, []);
    });
}

export function deliveryCases(test, current: () => Shop): void {
  const it = caseOn(test, current);

  it('each observer gets an instance of its own, in a request of its own and through its interceptors', async (shop) => {
    const event = new OrderPlaced(1, { ...details, text: 'NUL \0, half a pair \ud800, \'"\\ $1 </script>' });
    assert.equal(await shop.fire(event), event);
    await shop.drained();
    const [[mail], [stock]] = [shop.by('mail'), shop.by('stock')];
    assert.equal(shop.heard.length, 2);
    assert.deepEqual([mail.event, stock.event], [event, event]);
    assert.equal(new Set([event, mail.event, stock.event]).size, 3);
    assert.equal(mail.event.label, 'order 1');
    assert.deepEqual([mail.attempt, mail.id, mail.metadata.type], [1, stock.id, OrderPlaced]);
    const expected = [`request ${mail.request} ended`, `request ${stock.request} ended`, 'traced mail'];
    assert.deepEqual(shop.log.toSorted(), expected.toSorted());
    assert.throws(() => shop.container.get(DurableDelivery).id, /outside a delivery/);
  });

  it('fireAsync waits for ordinary observers, which get the very event, but not for durable ones', async (shop) => {
    const [held, event, ordinary] = [gate(), new OrderPlaced(1), [] as unknown[]];
    shop.handlers.mail = () => held.opened;
    // It has an earlier priority, and still cannot delay the storing.
    shop.handlers.ordinary = (call) => until(() => shop.by('mail')[0]).then(() => ordinary.push(call.event));
    await shop.fire(event);
    assert.equal(ordinary[0], event);
    assert.deepEqual((await shop.letters.backlog())[0], { observer: 'mail', waiting: 0, running: 1, dead: 0 });
    held.open();
    await shop.drained();
  });

  it('an idle worker is woken by each event, and does not wait for its next poll', async (shop) => {
    // A worker polls after five idle seconds, so without the wake-up these would need 50.
    const deadline = Date.now() + 25_000;
    for (let id = 0; id < 10; id++) {
      await shop.fire(new CustomerJoined([]));
      await shop.drained();
    }
    assert.equal(new Set(shop.heard.map(({ id }) => id)).size, 10);
    assert.ok(Date.now() < deadline);
  });

  it('qualifiers select durable observers, and show in the metadata', async (shop) => {
    await shop.fire(new OrderPlaced(1), Region({ name: 'north', note: 'by sea' }));
    await shop.fire(new OrderPlaced(2), Region({ name: 'south' }));
    await shop.fire(new OrderPlaced(3));
    await shop.fire(new OrderPlaced(4), Region({ name: 'north', note: class Unstorable {} }));
    await shop.drained();
    const regions = (calls) =>
      calls.map(({ metadata }) => metadata.qualifiers.find(({ type }) => type === Region)?.value);
    assert.deepEqual(ids(shop.by('north')), [1, 4]);
    assert.deepEqual(regions(shop.by('north')), [{ name: 'north', note: 'by sea' }, { name: 'north' }]);
    assert.deepEqual(ids(shop.by('mail')), [1, 2, 3, 4]);
    assert.deepEqual(regions(shop.by('mail')).slice(1, 3), [{ name: 'south' }, undefined]);
  });

  it('a marked subclass arrives as itself, with a warning if boot did not know it', async (shop) => {
    @DurableEvent('order.unlisted')
    class Unlisted extends OrderPlaced {}
    const warned = new Promise<any>((resolve) => process.once('warning', resolve));
    await shop.fire(new OrderRushed(1));
    await shop.fire(new Unlisted(2));
    await shop.drained();
    assert.deepEqual(
      shop.by('mail').map(({ event }) => event.constructor),
      [OrderRushed, Unlisted],
    );
    assert.match((await warned).message, /events: \[Unlisted\]/);
  });

  it('concurrency bounds the deliveries that run at a time', async (shop) => {
    const held = gate();
    shop.handlers.stock = () => held.opened;
    for (let id = 0; id < 5; id++) await shop.fire(new OrderPlaced(id));
    await until(() => shop.by('mail').length === 5 && shop.by('stock').length >= 3);
    assert.deepEqual((await shop.letters.backlog())[1], { observer: 'stock', waiting: 2, running: 3, dead: 0 });
    held.open();
    await shop.drained();
    assert.deepEqual(ids(shop.by('stock')).toSorted(), [0, 1, 2, 3, 4]);
  });

  it('events that are fired together are all stored, though one of them cannot be', async (shop) => {
    const all = [...Array(6).keys()];
    const fired = await Promise.allSettled(all.map((id) => shop.fire(new OrderPlaced(id, id === 5 && Symbol()))));
    assert.equal(
      fired.findIndex(({ status }) => status === 'rejected'),
      5,
    );
    await shop.drained();
    assert.deepEqual(ids(shop.by('mail')), all.slice(0, 5));
  });

  it('a burst of events, more than one write or one batch holds, is heard whole', async (shop) => {
    const all = [...Array(130).keys()];
    await Promise.all(all.map((id) => shop.fire(new OrderPlaced(id))));
    await shop.drained();
    assert.deepEqual(
      ids(shop.by('mail')).toSorted((a, b) => a - b),
      all,
    );
  });

  it('a failure is retried with backoff, for that observer alone, and ends as a dead letter', async (shop) => {
    const failure = new Error('no stamps');
    shop.handlers.mail = () => Promise.reject(failure);
    await shop.fire(new OrderPlaced(1, details));
    const error = await until(() => shop.errors.shift());
    await shop.drained();
    const tries = shop.by('mail');
    assert.deepEqual(
      tries.map(({ attempt }) => attempt),
      [1, 2, 3],
    );
    assert.ok(tries[1].at - tries[0].at >= 40 && tries[2].at - tries[1].at >= 80);
    assert.equal(shop.by('stock').length, 1);
    assert.ok(error instanceof DeadLetterError);
    assert.deepEqual([error.id, error.observer, error.cause], [tries[0].id, 'mail', failure]);
    assert.match(error.message, /"order.placed" .* "mail", after 3 attempts: no stamps/);

    const [{ failedAt, ...letter }] = await shop.letters.list();
    const expected = { id: error.id, observer: 'mail', event: 'order.placed', fields: { id: 1, details } };
    assert.deepEqual(letter, { ...expected, attempts: 3, error: 'no stamps', stack: failure.stack });
    assert.ok(failedAt.getTime() >= tries[2].at);

    shop.handlers.mail = ({ attempt }) => attempt === 1 && Promise.reject(failure);
    assert.equal(await shop.letters.retry(letter), true);
    await shop.drained();
    assert.deepEqual(
      shop.heard.slice(4).map(({ observer, id, attempt }) => [observer, id, attempt]),
      [1, 2].map((attempt) => ['mail', error.id, attempt]),
    );
    assert.equal(await shop.letters.retry(letter), false);
    assert.deepEqual(await shop.letters.list(), []);
  });

  it('whatever an observer throws is a failure, and dead letters can be paged and discarded', async (shop) => {
    const named = (name) => Object.assign(new Error(name), { name });
    const thrown = [undefined, 'NUL \0', named('DelayedError'), new Error('bullmq:rateLimitExceeded')];
    shop.handlers.stock = ({ event }) => Promise.reject(thrown[event.id]);
    for (const [id, cause] of thrown.entries()) {
      await shop.fire(new OrderPlaced(id));
      assert.equal((await until(() => shop.errors.shift())).cause, cause);
    }
    await shop.drained();
    const listed = async (query) => (await shop.letters.list(query)).map(({ fields }) => fields!.id);
    assert.deepEqual(await listed({}), [3, 2, 1, 0]);
    assert.deepEqual(await listed({ observer: 'stock', offset: 1, limit: 2 }), [2, 1]);
    assert.deepEqual(await listed({ observer: 'gone' }), []);
    assert.equal((await shop.letters.backlog())[1].dead, 4);
    for (const letter of await shop.letters.list()) assert.equal(await shop.letters.discard(letter), true);
    assert.deepEqual(await listed({}), []);
    assert.equal(shop.by('stock').length, 4);
    await assert.rejects(shop.letters.discard('an id' as never), /must be a dead letter/);
    await assert.rejects(shop.letters.list({ limit: 0 }), /"limit" must be a whole number from 1/);
  });

  it('discard leaves an event alone that is only waiting', async (shop) => {
    const held = gate();
    shop.handlers.mail = () => held.opened;
    await shop.fire(new OrderPlaced(1));
    await shop.fire(new OrderPlaced(2));
    const { id } = await until(() => shop.by('stock').find(({ event }) => event.id === 2));
    assert.equal(await shop.letters.discard({ id, observer: 'mail' }), false);
    held.open();
    await shop.drained();
    assert.deepEqual(ids(shop.by('mail')), [1, 2]);
  });

  it('an event that cannot be stored fails at fireAsync, names the field and reaches no queue', async (shop) => {
    class Money {}
    class ZonedDate extends Date {}
    class Rows extends Array {}
    class Unmarked extends OrderPlaced {}
    @DurableEvent('order.secret')
    class Secret extends OrderPlaced {
      #pin = 1;
      get pin() {
        return this.#pin;
      }
    }
    const refusals = [
      [new OrderPlaced(1, { lines: [{ format() {} }] }), /OrderPlaced\.details\.lines\[0\]\.format .* is a function/],
      [new OrderPlaced(1, new Map([['a', new Money()]])), /details\.get\("a"\) .* is an instance of Money/],
      [new OrderPlaced(1, { at: new ZonedDate() }), /OrderPlaced\.details\.at .* is an instance of ZonedDate/],
      [new OrderPlaced(1, [new Rows()]), /OrderPlaced\.details\[0\] .* is an instance of Rows/],
      [new OrderPlaced(1, Promise.resolve()), /OrderPlaced\.details .* is a promise/],
      [new OrderPlaced(1, JSON.parse('{"__proto__":1}')), /OrderPlaced\.details .* has the key __proto__/],
      [new OrderPlaced(1, 'é'.repeat(2 ** 19)), /of them in OrderPlaced\.details, and the limit is 1048576/],
      [new Unmarked(1), /Unmarked cannot be stored .* not marked @DurableEvent/],
      [new Secret(1), /Secret\.#pin cannot be stored/],
    ] as const;
    for (const [event, message] of refusals) await assert.rejects(shop.fire(event), message);
    await assert.rejects(shop.container.emitter(OrderPlaced).fireAsync({ id: 1 } as never), /not marked/);
    await shop.drained();
    assert.deepEqual(shop.heard, []);
  });
}

export function outboxCases(test, current: () => Shop, namespace = 'sinter'): void {
  const it = caseOn(test, current);
  const rows = async (transaction) =>
    (await transaction.query('select *, message::text as message from sinter_outbox order by position')).rows;
  const fail = () => Promise.reject(new Error('declined'));

  it('in a transaction the event goes into the outbox, and is relayed and removed after the commit', async (shop) => {
    await shop.work.run(async (transaction) => {
      await shop.fire(new OrderPlaced(1, details));
      assert.deepEqual(
        (await rows(transaction)).map(({ observer }) => observer),
        ['mail', 'stock'],
      );
      assert.ok((await shop.letters.backlog()).every(({ waiting, running }) => waiting + running === 0));
      assert.deepEqual(shop.heard, []);
    });
    await shop.drained();
    assert.deepEqual(
      shop.heard.map(({ event }) => event),
      [new OrderPlaced(1, details), new OrderPlaced(1, details)],
    );
    assert.deepEqual(await shop.work.run(rows), []);
  });

  it('a rollback sends nothing, and a lost savepoint only loses its own events', async (shop) => {
    await assert.rejects(
      shop.work.run(() => shop.fire(new OrderPlaced(1)).then(fail)),
      /declined/,
    );
    await shop.work.run(async () => {
      await shop.fire(new OrderPlaced(2));
      await assert.rejects(
        shop.work.nested(() => shop.fire(new OrderPlaced(3)).then(fail)),
        /declined/,
      );
      await shop.work.nested(() => shop.fire(new OrderPlaced(4)));
    });
    await shop.drained();
    assert.deepEqual(ids(shop.by('mail')), [2, 4]);
  });

  it('an event that is not awaited is part of the transaction all the same', async (shop) => {
    const emitter = shop.container.emitter();
    // A row that the commit rejects proves that the insert came before it.
    await shop.work.run((transaction) =>
      transaction.query(`alter table sinter_outbox add constraint refuse check (observer <> 'welcome')`),
    );
    await assert.rejects(shop.work.run(() => emitter.post(new CustomerJoined([]))));
    assert.equal((await until(() => shop.errors.shift())).errors[0].code, 'NOT_STORED');
    await shop.work.run((transaction) => transaction.query('alter table sinter_outbox drop constraint refuse'));

    await shop.work.run(() => emitter.post(new OrderPlaced(1)));
    await shop.drained();
    assert.deepEqual(ids(shop.heard), [1, 1]);
  });

  it('work that outlives a commit can fire, and work that outlives a rollback cannot', async (shop) => {
    const [later, fired] = [gate(), [] as Promise<unknown>[]];
    const fireLater = (id) => void fired.push(later.opened.then(() => shop.fire(new OrderPlaced(id))));
    await shop.work.run(() => fireLater(1));
    await assert.rejects(shop.work.run(() => (fireLater(2), fail())));
    later.open();
    const [, refusal] = await Promise.all([fired[0], causeOf(fired[1])]);
    assert.match(refusal.message, /outlived a transaction that did not commit/);
    await shop.drained();
    assert.deepEqual(ids(shop.by('mail')), [1]);
  });

  it('an observer of the outcome can fire a durable event, also after a rollback', async (shop) => {
    await shop.work.run(() => shop.fire(new Refused(1)));
    await assert.rejects(shop.work.run(() => shop.fire(new Refused(2)).then(fail)));
    await until(() => shop.by('mail').length === 2);
    await shop.drained();
    assert.deepEqual(ids(shop.by('mail')), [1, 2]);
  });

  const plant = (shop: Shop, observer, message, id = message.id) =>
    shop.work.run(async (transaction) => {
      const sql = `insert into sinter_outbox (namespace, version, event_id, observer, message)
        values ($1, 1, $2, $3, $4::text::jsonb)`;
      await transaction.query(sql, [namespace, id, observer, JSON.stringify(message)]);
    });

  it('what is written matches the stored samples', async (shop) => {
    let written;
    const write = async (transaction) => {
      await shop.fire(new OrderPlaced(7, details));
      await shop.fire(new OrderPlaced(8), Region({ name: 'north', note: 'by sea' }));
      written = (await rows(transaction)).filter(({ observer }) => observer === 'mail');
      await fail();
    };
    await assert.rejects(shop.work.run(write), /declined/);
    const stable = (message) => ({ ...message, id: typeof message.id, firedAt: typeof message.firedAt });
    assert.deepEqual(
      written.map(({ message }) => stable(JSON.parse(message))),
      [samples.plain, samples.qualified].map(stable),
    );
    const [row] = written;
    assert.deepEqual([row.namespace, row.version, row.event_id], [namespace, 1, JSON.parse(row.message).id]);
  });

  it('the stored samples are read, from rows that another process left, and an older version is upgraded', async (shop) => {
    await plant(shop, 'mail', samples.plain);
    await plant(shop, 'north', samples.qualified);
    await plant(shop, 'welcome', samples.older);
    await shop.drained();
    const [[mail], [north], [welcome]] = ['mail', 'north', 'welcome'].map(shop.by);
    assert.deepEqual(
      [mail.event, mail.id, mail.firedAt],
      [new OrderPlaced(7, details), samples.plain.id, new Date('2026-01-02T03:04:05Z')],
    );
    assert.deepEqual(north.metadata.qualifiers[1].value, { name: 'north', note: 'by sea' });
    assert.deepEqual(welcome.event, new CustomerJoined(['Jo', 'Doe']));
  });

  it('what is damaged is a dead letter at once, and revives no other class', async (shop) => {
    await plant(shop, 'north', { hello: 'world' }, 'foreign');
    await plant(shop, 'north', { ...samples.plain, id: 'nested', fields: '[{"id":1},["OrderPlaced",2],{}]' });
    await until(() => shop.errors.length === 2);
    assert.deepEqual(
      shop.errors.splice(0).map(({ id, cause }) => [id, cause.message]),
      [
        ['foreign', 'What is stored is not an event of Sinter.'],
        ['nested', 'The stored fields of the event are damaged.'],
      ],
    );
    for (const letter of await shop.letters.list()) {
      assert.deepEqual([letter.fields, letter.attempts], [undefined, 1]);
      await shop.letters.discard(letter);
    }
    assert.deepEqual(shop.heard, []);
  });

  // The last case, since these stay in the queue.
  it('an unknown name, a newer version and a newer format are kept and reported, and hold nothing up', async (shop) => {
    const changes = [{ event: 'customer.left' }, { version: 3 }, { format: 2 }, { event: 'order.placed' }];
    for (const [index, change] of changes.entries())
      await plant(shop, 'welcome', { ...samples.older, id: `kept-${index}`, ...change });
    await until(() => shop.errors.length === 4);
    await shop.fire(new CustomerJoined(['Jo']));
    await until(async () => shop.heard.length === 1 && (await shop.letters.backlog())[3].waiting === 4);
    assert.deepEqual(await shop.letters.list(), []);
    assert.match(
      shop.errors.splice(0).join('\n'),
      /kept.*'customer.left'.*\n.*version 3 .* is at 2\n.*format 2.*\n.*does not observe OrderPlaced/,
    );
  });
}

/** `engine` gives one whose queue "mail" is empty. */
export function closingCases(test, engine: () => DurableEngine): void {
  test('close() takes no more work and waits until its timeout, and the next start takes the rest', async () => {
    const first = await openShop({ engine: engine() });
    const [slow, ended] = [gate(), [] as number[]];
    first.handlers.mail = () => new Promise(() => {});
    first.handlers.stock = ({ event }) => slow.opened.then(() => ended.push(event.id));
    first.handlers.destroy = () => first.fire(new OrderPlaced(6));
    for (let id = 1; id <= 5; id++) await first.fire(new OrderPlaced(id));
    await until(() => first.heard.length === 4);
    const closed = first.container.close({ timeout: 300 });
    slow.open();
    await closed;
    assert.deepEqual([ended.toSorted((a, b) => a - b), first.heard.length], [[1, 2, 3], 4]);
    assert.equal(first.by('mail')[0].metadata.signal.aborted, true);
    assert.deepEqual(first.errors, []);
    await assert.rejects(first.letters.list(), /closed/);

    await using second = await openShop({ engine: engine() });
    // Sooner than any lock could expire.
    await until(() => second.heard.length === 9, 25);
    assert.deepEqual(ids(second.by('mail')).toSorted(), [1, 2, 3, 4, 5, 6]);
    assert.deepEqual(ids(second.by('stock')).toSorted(), [4, 5, 6]);
    assert.deepEqual(second.errors, []);
  });

  test('close() hands back every running delivery of an observer, and their late failures count for nothing', async () => {
    const first = await openShop({ engine: engine() });
    const late = gate();
    first.handlers.stock = () => late.opened.then(() => Promise.reject(new Error('too late')));
    for (let id = 1; id <= 3; id++) await first.fire(new OrderPlaced(id));
    await until(() => first.heard.length === 6);
    await first.container.close({ timeout: 100 });
    late.open();

    await using second = await openShop({ engine: engine() });
    await second.drained();
    assert.deepEqual(ids(second.by('stock')).toSorted(), [1, 2, 3]);
    assert.deepEqual(
      second.by('stock').map(({ attempt }) => attempt),
      [1, 1, 1],
    );
    assert.deepEqual([...first.errors, ...second.errors], []);
  });
}
