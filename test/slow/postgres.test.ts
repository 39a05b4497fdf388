import assert from 'node:assert/strict';
import { drizzle } from 'drizzle-orm/node-postgres';
import { test } from 'uvu';
import { pgDriver } from 'sinter/transactions';
import { until } from '../servers/frameworks.js';
import { Saved, openLedger, phaseObservers } from '../servers/transaction-cases.js';
import { drizzleSubject, kyselySubject } from '../servers/transaction-subjects.js';
import { connectionString, openPool, postgresSuite, useSchema } from './postgres-cases.js';

if (connectionString) {
  const pool = openPool();
  useSchema(test, pool);

  postgresSuite(test, 'node-postgres', pool, (on) => ({ driver: pgDriver(on) }));
  postgresSuite(test, 'Drizzle', pool, (on) => drizzleSubject(drizzle, on));
  postgresSuite(test, 'Kysely', pool, kyselySubject);

  test("'requiresNew' is refused at once where it would leave the whole pool waiting", async () => {
    await using app = await openLedger(pgDriver(pool));
    const deeper = (depth) => app.manager.run(() => depth > 1 && deeper(depth - 1), { propagation: 'requiresNew' });
    await deeper(3);
    await assert.rejects(deeper(4), /all 3 connections are held/);
    assert.equal(pool.idleCount, pool.totalCount);
  });

  test('a client never gets a statement while it runs another, nor after it has gone back to the pool', async () => {
    const seen = { running: 0, most: 0 };
    const watched = openPool().on('connect', (client) => {
      const query = client.query.bind(client);
      client.query = (...args) => {
        seen.most = Math.max(seen.most, ++seen.running);
        return query(...args).finally(() => seen.running--);
      };
    });
    const stale = await pgDriver(watched).transaction(async (connection) => {
      for (let count = 0; count < 3; count++) void connection.query('select');
      return connection;
    });
    await assert.rejects(stale.query('select'), /gone back to the pool/);
    await watched.end();
    assert.equal(seen.most, 1);
  });

  const terminate = (pid) => pool.query('select pg_terminate_backend($1)', [pid]);
  const cutWhileIdle = async (pid, client) => {
    const ended = new Promise((resolve) => client.once('end', resolve));
    await terminate(pid);
    await ended;
  };
  const cuts = {
    'during a statement': (transaction, pid) =>
      Promise.all([
        transaction.query('select pg_sleep(20)'),
        until(async () => {
          const sleeping = "select from pg_stat_activity where pid = $1 and wait_event = 'PgSleep'";
          return (await pool.query(sleeping, [pid])).rowCount;
        }).then(() => terminate(pid)),
      ]),
    'between statements': (transaction, pid, client) =>
      cutWhileIdle(pid, client).then(() => transaction.query('select')),
    'just before the commit': (_transaction, pid, client) => cutWhileIdle(pid, client),
  };
  for (const [when, cut] of Object.entries(cuts)) {
    test(`a connection cut ${when}: the caller gets the cause, no success is observed, the pool recovers`, async () => {
      const log = [];
      await using app = await openLedger(pgDriver(pool), phaseObservers(log));
      const { ledger, saved } = app;
      // More often than the pool has clients, so that one that is never given back would show.
      for (let round = 0; round < 4; round++) {
        let client;
        pool.once('acquire', (acquired) => (client = acquired));
        const work = async () => {
          await ledger.add('lost');
          await saved.fireAsync(new Saved());
          const { rows } = await ledger.transaction.query('select pg_backend_pid() as pid');
          await cut(ledger.transaction, rows[0].pid, client);
        };
        await assert.rejects(ledger.run(work), { code: '57P01' });
        assert.deepEqual(
          log.splice(0).filter((phase) => phase !== 'beforeCompletion'),
          ['afterFailure', 'afterCompletion'],
        );
      }
      await Promise.all(['a', 'b', 'c', 'd'].map((entry) => ledger.add(entry)));
      assert.deepEqual(await ledger.entries(), ['a', 'b', 'c', 'd']);
      assert.equal(pool.idleCount, pool.totalCount);
      assert.deepEqual(app.errors, []);
    });
  }
} else {
  test.skip('node-postgres needs a server: set DATABASE_URL', () => {});
}

test.run();
