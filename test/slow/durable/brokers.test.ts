import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { drizzle } from 'drizzle-orm/node-postgres';
import { Redis } from 'ioredis';
import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { suite } from 'uvu';
import { ObservesAsync } from 'sinter';
import { Durable, DurableEvent, NotStoredError, bullmqEngine, durable } from 'sinter/durable';
import { drizzleDriver, kyselyDriver, pgDriver, type TransactionDriver } from 'sinter/transactions';
import { closingCases, deliveryCases, outboxCases } from '../../servers/durable/cases.js';
import { CustomerJoined, OrderPlaced, fixture, openShop, until, type Shop } from '../../servers/durable/shop.js';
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
  const database = async (user = 'postgres') => {
    const schema = `app${pools.length}`;
    await admin.query(`create schema ${schema}`);
    const settings = { host: '127.0.0.1', port: postgres.port, user, database: 'postgres' };
    pools.push(new pg.Pool({ ...settings, options: `-c search_path=${schema}` }).on('error', () => {}));
    return Object.assign(pools.at(-1)!, { schema });
  };
  const engineOn = (connection, namespace = randomUUID()) => bullmqEngine({ connection, namespace });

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
      test.before(
        async () => void (shop = await openShop({ engine: engineOn(url) }, drivers[driver](await database()))),
      );
      test.after(() => shop.container.close());
      if (driver === 'node-postgres') deliveryCases(test, () => shop);
      outboxCases(driver.includes('1.0') ? withoutSavepoints(test) : test, () => shop);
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

    for (const [broker, server] of Object.entries({ Redis: redis, PostgreSQL: postgres })) {
      test(`a process that closes during a long outage of ${broker} ends by itself`, async () => {
        const program = `
          import { bullmqEngine } from 'sinter/durable';
          import { openShop } from './test/servers/durable/shop.js';
          const shop = await openShop({ engine: bullmqEngine({ connection: '${server.url}' }) });
          await shop.drained();
          process.once('message', () => shop.container.close().then(() => process.disconnect()));
          process.send('ready');`;
        const args = ['--import', 'tsx', '--input-type=module', '--eval', program];
        const child = spawn(process.execPath, args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
        try {
          await once(child, 'message');
          await server.crash();
          // After six idle seconds BullMQ starts to repair its connection to Redis, which closing must end as well.
          if (server === redis) await sleep(7000);
          child.send('close');
          await until(() => child.exitCode !== null, 40);
          assert.equal(child.exitCode, 0);
        } finally {
          child.kill('SIGKILL');
          await server.start();
        }
      });
    }

    test('transactions commit while the broker is down, and their events follow when it is back', async () => {
      await using shop = await openShop({ engine: engineOn(redis.url) }, pgDriver(await database()));
      await redis.crash();
      for (let id = 0; id < 150; id++) await shop.work.run(() => shop.fire(new OrderPlaced(id)));
      assert.equal(await shop.letters.outboxSize(), 300);
      await redis.start();
      await shop.drained();
      assert.deepEqual(
        shop.by('mail').map(({ event }) => event.id),
        [...Array(150).keys()],
      );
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
