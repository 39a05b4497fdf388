import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { drizzle } from 'drizzle-orm/node-postgres';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { suite } from 'uvu';
import { Bootstrap, ObservesAsync } from 'sinter';
import { Durable, DurableEvent, NotStoredError, bullmqEngine, durable } from 'sinter/durable';
import { TransactionManager, drizzleDriver, kyselyDriver, pgDriver, transactions } from 'sinter/transactions';
import type { TransactionDriver } from 'sinter/transactions';
import { closingCases, deliveryCases, outboxCases } from '../../servers/durable/cases.js';
import {
  CustomerJoined,
  OrderPlaced,
  fixture,
  openShop,
  samples,
  until,
  type Shop,
} from '../../servers/durable/shop.js';
import { beans, rejection } from '../../support/problems.js';
import { hasPostgres, hasRedis, startPostgres, startRedis } from '../../support/servers.js';

function group(title: string, register: (test) => void) {
  const test = suite(title);
  register(test);
  test.run();
}

/** A driver as it was written for 1.0, with nothing but `transaction`. */
const handWritten = (pool): TransactionDriver => ({ transaction: (work) => pgDriver(pool).transaction(work) });

if (hasRedis() && hasPostgres()) {
  const [redis, postgres] = await Promise.all([startRedis(), startPostgres()]);
  const admin = new pg.Pool({ connectionString: postgres.url }).on('error', () => {});
  const pools = [admin];
  /** An application's database, in a schema of its own. */
  const database = async (user = 'postgres', max = 10) => {
    const schema = `app${pools.length}`;
    await admin.query(`create schema ${schema}`);
    const settings = { host: '127.0.0.1', port: postgres.port, user, database: 'postgres', max };
    pools.push(new pg.Pool({ ...settings, options: `-c search_path=${schema}` }).on('error', () => {}));
    return Object.assign(pools.at(-1)!, { schema });
  };
  const engineOn = (connection, namespace: string = randomUUID()) => bullmqEngine({ connection, namespace });

  const drivers = {
    'node-postgres': pgDriver,
    Drizzle: (pool) => drizzleDriver(drizzle(pool)),
    Kysely: (pool) => kyselyDriver(new Kysely({ dialect: new PostgresDialect({ pool }) })),
    'a driver written for 1.0': handWritten,
  };
  const pairs = [
    ['PostgreSQL', postgres, 'node-postgres'],
    ...Object.keys(drivers).map((name) => ['Redis', redis, name]),
  ];
  for (const [broker, { url }, driver] of pairs as any[]) {
    group(`${broker} with ${driver}`, (test) => {
      let shop: Shop;
      const namespace = randomUUID();
      test.before(
        async () =>
          void (shop = await openShop({ engine: engineOn(url, namespace) }, drivers[driver](await database()))),
      );
      test.after(() => shop.container.close());
      if (driver === 'node-postgres') deliveryCases(test, () => shop);
      outboxCases(driver.includes('1.0') ? withoutSavepoints(test) : test, () => shop, namespace);
    });
  }
  function withoutSavepoints(test) {
    return (title, run) => title.includes('savepoint') || test(title, run);
  }

  for (const [broker, server] of Object.entries({ Redis: redis, PostgreSQL: postgres })) {
    group(broker, (test) => {
      const namespace = randomUUID();
      closingCases(test, () => engineOn(server.url, namespace));

      test('with work: false events wait for a process that works', async () => {
        const engine = engineOn(server.url);
        await using producer = await openShop({ engine, work: false });
        await producer.fire(new OrderPlaced(1));
        assert.deepEqual((await producer.letters.backlog())[0], { observer: 'mail', waiting: 1, running: 0, dead: 0 });
        await using stranger = await openShop({ engine: engineOn(server.url) });
        await using worker = await openShop({ engine });
        await producer.drained();
        assert.deepEqual([producer.heard.length, stranger.heard.length, worker.heard.length], [0, 0, 2]);
      });

      test('a rolling deploy: what the old release keeps, the new one delivers', async () => {
        @DurableEvent('customer.joined', { version: 3 })
        class Joined {
          constructor(readonly initials: string) {}
        }
        const heard: Joined[] = [];
        class Welcome {
          @ObservesAsync(Joined) @Durable('welcome') async greet(event: Joined) {
            heard.push(event);
          }
        }
        const engine = engineOn(server.url);
        const release = (work) => beans(Welcome).extensions(durable({ engine, work })).initialize();
        await using old = await openShop({ engine });
        await using producer = await release(false);
        await producer.emitter().fireAsync(new Joined('JD'));
        assert.match((await until(() => old.errors[0])).message, /kept .* version 3/);
        await using _worker = await release(true);
        await old.container.close();
        assert.deepEqual(await until(() => heard[0]), new Joined('JD'));
        assert.deepEqual(old.heard, []);
      });

      test('an outage fails fireAsync in time, also from the start, and the same container recovers', async () => {
        await using early = await openShop({ engine: engineOn(server.url), storeTimeout: 3000 });
        await early.fire(new CustomerJoined(['before']));
        await early.drained();
        await server.crash();
        await using late = await openShop({ engine: engineOn(server.url), storeTimeout: 3000 });
        await until(() => [early, late].every(({ errors }) => /engine .* has a problem/.test(errors.join())));
        const closed = await openShop({ engine: engineOn(server.url) });
        const failures = [early, late].map((shop) => rejection(shop.fire(new CustomerJoined(['during']))));
        await closed.container.close();
        for (const { errors } of await Promise.all(failures)) {
          assert.ok(errors[0] instanceof NotStoredError);
          assert.match(errors[0].message, /CustomerJoined could not be stored: .* within 3000 ms .*ECONNREFUSED/);
        }
        await server.start();
        for (const shop of [early, late]) {
          await until(() => shop.letters.backlog().catch(() => false));
          await shop.fire(new CustomerJoined(['after']));
          await shop.drained();
        }
        const names = ({ heard }) => heard.map(({ event }) => event.names[0]);
        assert.deepEqual([early, late].map(names), [['before', 'after'], ['after']]);
      });
    });
  }

  group('servers', (test) => {
    test.after(async () => {
      await Promise.all(pools.map((pool) => pool.end()));
      await Promise.all([redis.remove(), postgres.remove()]);
    });

    test('each form of connection works, and a client or pool that was lent stays open', async () => {
      const client = new Redis(redis.url);
      const pool = await database();
      const forms = [
        { host: '127.0.0.1', port: redis.port },
        { url: redis.url },
        client,
        { connectionString: `${postgres.url}?options=-c%20statement_timeout%3D60s` },
        { host: '127.0.0.1', port: postgres.port, user: 'postgres' },
        pool,
      ];
      for (const connection of forms) {
        await using shop = await openShop({ engine: engineOn(connection) });
        await shop.fire(new OrderPlaced(1));
        await shop.drained();
        assert.deepEqual([shop.heard.length, shop.errors], [2, []]);
      }
      assert.equal(await client.quit(), 'OK');
      assert.equal((await pool.query('show search_path')).rows[0].search_path, pool.schema);
    });

    test('a server that does not answer fails fireAsync in time, and cannot hold close()', async () => {
      const shop = await openShop({ engine: engineOn(redis.url), storeTimeout: 2000 });
      await shop.drained();
      redis.signal('SIGSTOP');
      try {
        await assert.rejects(shop.fire(new OrderPlaced(1)), /could not be reached within 2000 ms/);
        await shop.container.close();
      } finally {
        redis.signal('SIGCONT');
      }
    });

    /** Lets `disturb` act on a process that works on `url`, which must then close and end by itself. */
    async function assertEnds(url: string, disturb: () => Promise<unknown>) {
      const program = `
        import { bullmqEngine } from 'sinter/durable';
        import { openShop } from './test/servers/durable/shop.js';
        const shop = await openShop({ engine: bullmqEngine({ connection: '${url}' }) });
        await shop.drained();
        process.once('message', () => shop.container.close().then(() => process.disconnect()));
        process.send('ready');`;
      const args = ['--import', 'tsx', '--input-type=module', '--eval', program];
      const child = spawn(process.execPath, args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
      try {
        await once(child, 'message');
        await disturb();
        child.send('close');
        await until(() => child.exitCode !== null);
        assert.equal(child.exitCode, 0);
      } finally {
        child.kill('SIGKILL');
      }
    }

    test('a process that closes while PostgreSQL does not answer ends by itself', async () => {
      const signal = (name) => backends.forEach(({ pid }) => process.kill(pid, name));
      let backends: { pid: number }[] = [];
      await admin.query('create role frozen login superuser');
      await assertEnds(postgres.url.replace('postgres@', 'frozen@'), async () => {
        backends = (await admin.query("select pid from pg_stat_activity where usename = 'frozen'")).rows;
        signal('SIGSTOP');
      }).finally(() => signal('SIGCONT'));
    });

    for (const [broker, server] of Object.entries({ Redis: redis, PostgreSQL: postgres })) {
      test(`a process that closes during a long outage of ${broker} ends by itself`, async () => {
        // After six idle seconds BullMQ starts to repair its connection to Redis, which closing must end as well.
        const outage = () => server.crash().then(() => sleep(server === redis ? 7000 : 0));
        await assertEnds(server.url, outage).finally(server.start);
      });
    }

    for (const [broker, start] of Object.entries({ Redis: startRedis, PostgreSQL: startPostgres })) {
      test(`transactions commit on one connection while ${broker} is down, and their events follow later`, async () => {
        const server = await start();
        try {
          // A relay that waited for the broker while it has the connection would outlast the test.
          const options = { engine: engineOn(server.url), storeTimeout: 3_600_000 };
          await using shop = await openShop(options, pgDriver(await database('postgres', 1)));
          await shop.drained();
          await server.crash();
          await until(() => shop.errors.length > 0);
          let committed = 0;
          const commit = async () => {
            for (; committed < 150; committed++) await shop.work.run(() => shop.fire(new OrderPlaced(committed)));
            assert.equal(await shop.letters.outboxSize(), 300);
          };
          await Promise.all([commit(), until(() => committed === 150)]).finally(server.start);
          await shop.drained();
          assert.deepEqual(
            shop.by('mail').map(({ event }) => event.id),
            [...Array(150).keys()],
          );
        } finally {
          await server.remove();
        }
      });
    }

    test('a crash of PostgreSQL while a queue is opening does not end the process, and the event is stored', async () => {
      await using shop = await openShop({ engine: engineOn(postgres.url), work: false });
      await shop.fire(new CustomerJoined([]));
      // Each new queue reads this table first, on a connection that it has borrowed.
      const blocker = (await admin.connect()).on('error', () => {});
      await blocker.query('begin; lock table bullmq.migration');
      const fired = shop.fire(new OrderPlaced(1));
      await until(async () => (await admin.query('select 1 from pg_locks where not granted')).rowCount);
      await postgres.crash();
      blocker.release(true);
      await postgres.start();
      await fired;
      const waiting = Object.fromEntries((await shop.letters.backlog()).map((one) => [one.observer, one.waiting]));
      assert.deepEqual([waiting.mail, waiting.stock], [1, 1]);
    });

    test('a success that the broker fails to record is delivered again, and is no dead letter', async () => {
      await using shop = await openShop({ engine: engineOn(postgres.url, 'forgetful') });
      await shop.drained();
      await admin.query(`create sequence removals;
        create function refuse_first() returns trigger language plpgsql as $$ begin
          if nextval('public.removals') = 1 then raise 'not now'; end if;
          return old;
        end $$;
        create trigger refuse_first before delete on bullmq.job
          for each row when (old.queue = 'forgetful+welcome') execute function refuse_first()`);
      await shop.fire(new CustomerJoined([]));
      await shop.drained();
      assert.deepEqual(await shop.letters.list(), []);
      assert.deepEqual(
        shop.heard.map(({ attempt }) => attempt),
        [1, 2],
      );
      assert.match(shop.errors.join(), /engine .* has a problem: not now/);
    });

    test('a retryStrategy that gives up is reported', async () => {
      const connection = { url: redis.url, retryStrategy: () => null };
      await using shop = await openShop({ engine: engineOn(connection) });
      await shop.drained();
      await redis.crash().then(redis.start);
      assert.match(await until(() => shop.errors.join().match(/.*given up.*/)?.[0]), /"retryStrategy"/);
    });

    test('a stored sample is read from the queue under its lasting name', async () => {
      const queue = new Queue('archive+mail', { connection: { host: '127.0.0.1', port: redis.port } });
      await queue.add('event', samples.plain, { jobId: samples.plain.id }).finally(() => queue.close());
      await using shop = await openShop({ engine: engineOn(redis.url, 'archive') });
      assert.equal((await until(() => shop.heard[0])).id, samples.plain.id);
    });

    test('applications that share an outbox relay only their own rows', async () => {
      const pool = await database();
      await using one = await openShop({ engine: engineOn(redis.url) }, pgDriver(pool));
      await using other = await openShop({ engine: engineOn(redis.url) }, pgDriver(pool));
      const place = (shop: Shop, id) => shop.work.run(() => shop.fire(new OrderPlaced(id)));
      await Promise.all([...Array(40).keys()].flatMap(() => [place(one, 1), place(other, 2)]));
      await Promise.all([one.drained(), other.drained()]);
      const heard = (shop: Shop) => shop.by('mail').map(({ event }) => event.id);
      assert.deepEqual([heard(one), heard(other)], [Array(40).fill(1), Array(40).fill(2)]);
    });

    test('a row of a later version stays in the outbox, is reported, and holds nothing up', async () => {
      const pool = await database();
      await pool.query(`${fixture('outbox-1.sql')}
        insert into sinter_outbox (namespace, version, event_id, observer, message) values ('later', 2, 'a', 'mail', '{}')`);
      await using shop = await openShop({ engine: engineOn(redis.url, 'later') }, pgDriver(pool));
      await shop.work.run(() => shop.fire(new OrderPlaced(1)));
      await until(async () => shop.heard.length === 2 && (await shop.letters.outboxSize()) === 1);
      assert.match(shop.errors.join(), /stay in the outbox .* a later Sinter wrote them/);
    });

    test("a child's event joins its parent's transaction, and is refused in one of its own", async () => {
      const pool = await database();
      await using shop = await openShop({ engine: engineOn(redis.url) }, pgDriver(pool));
      const child = () => new Bootstrap().parent(shop.container);
      const plain = await child().initialize();
      const own = await child()
        .extensions(transactions(pgDriver(pool)))
        .initialize();
      const place = (container, id) =>
        container.get(TransactionManager).run(async () => {
          await container.emitter().fireAsync(new OrderPlaced(id));
          if (id === 2) throw new Error('declined');
        });
      await place(plain, 1);
      await assert.rejects(place(plain, 2), /declined/);
      await assert.rejects(place(own, 3), /could not be stored: it was fired in the transaction of another container/);
      await own.emitter().fireAsync(new OrderPlaced(4));
      await shop.drained();
      assert.deepEqual(
        shop
          .by('mail')
          .map(({ event }) => event.id)
          .toSorted((a, b) => a - b),
        [1, 4],
      );
    });

    test('an event that keeps killing its process becomes a dead letter, and can be retried', async () => {
      const connection = redis.url;
      const program = `
        import { Bootstrap, ObservesAsync, annotate } from 'sinter';
        import { Durable, DurableEvent, bullmqEngine, durable } from 'sinter/durable';
        class Joined {}
        class Welcome { greet() { process.kill(process.pid, 'SIGKILL'); } }
        annotate(Joined, [DurableEvent('customer.joined', { version: 2 })]);
        annotate(Welcome, [], { greet: [ObservesAsync(Joined), Durable('welcome')] });
        const engine = bullmqEngine({ connection: '${connection}', namespace: 'fatal', lockDuration: 500 });
        await new Bootstrap().beanClasses(Welcome).extensions(durable({ engine })).onError(() => {}).initialize();`;
      await using producer = await openShop({ engine: engineOn(connection, 'fatal'), work: false });
      await producer.fire(new CustomerJoined([]));
      let letter;
      while (!letter) {
        const child = spawn(process.execPath, ['--input-type=module', '--eval', program], { stdio: 'inherit' });
        const isOver = async () => ([letter] = await producer.letters.list())[0] ?? child.signalCode;
        await until(isOver).finally(() => child.kill('SIGKILL'));
      }
      assert.match(letter.error, new RegExp(`process died or lost its lock ${letter.attempts} times`));
      assert.ok(letter.attempts >= 11);
      await using worker = await openShop({ engine: engineOn(connection, 'fatal') });
      assert.equal(await producer.letters.retry(letter), true);
      assert.equal((await until(() => worker.heard[0])).id, letter.id);
    });

    test('close() relays what has just been committed', async () => {
      const pool = await database();
      const shop = await openShop({ engine: engineOn(redis.url), work: false }, pgDriver(pool));
      await shop.work.run(() => shop.fire(new OrderPlaced(1)));
      await shop.container.close();
      assert.equal((await pool.query('select from sinter_outbox')).rowCount, 0);
    });

    test('containers that start together create one table, under the name that they are given', async () => {
      const pool = await database();
      const options = { engine: engineOn(redis.url), outboxTable: `${pool.schema}.order` };
      const shops = await Promise.all([1, 2, 3].map(() => openShop(options, pgDriver(pool))));
      await Promise.all(shops.map((shop, id) => shop.work.run(() => shop.fire(new OrderPlaced(id)))));
      await shops[0].drained();
      await Promise.all(shops.map(({ container }) => container.close()));
      assert.deepEqual([shops.flatMap(({ heard }) => heard).length, shops.flatMap(({ errors }) => errors)], [6, []]);
      const { rows } = await pool.query('select tablename from pg_tables where schemaname = $1', [pool.schema]);
      assert.deepEqual(rows, [{ tablename: 'order' }]);
    });

    test("the manual's table serves a role that may not create tables", async () => {
      const sql = fixture('outbox-1.sql');
      assert.ok(fixture('../../../docs/durable.md').includes(sql));
      await admin.query('create role clerk login');
      const pool = await database('clerk');
      await admin.query(`set local search_path to ${pool.schema}; ${sql}
        grant usage on schema ${pool.schema} to clerk; grant select, insert, update, delete on sinter_outbox to clerk`);
      await using shop = await openShop({ engine: engineOn(redis.url) }, pgDriver(pool));
      await shop.work.run(() => shop.fire(new OrderPlaced(1)));
      await shop.drained();
      assert.deepEqual([shop.heard.length, shop.errors], [2, []]);
    });
  });
} else {
  group('brokers', (test) => test.skip('these need redis-server and PostgreSQL', () => {}));
}
