import assert from 'node:assert/strict';
import pg from 'pg';
import { test } from 'uvu';
import { pgDriver } from 'sinter/transactions';
import { until } from '../servers/frameworks.js';
import { Saved, openLedger, phaseObservers, transactionCases } from '../servers/transaction-cases.js';

const connectionString = process.env.DATABASE_URL;

if (connectionString) {
  // A schema of its own, so that the tests touch no table that the database already has.
  const schema = `sinter_test_${process.pid}`;
  const pool = new pg.Pool({ connectionString, max: 3, options: `-c search_path=${schema}` });
  test.before(() => pool.query(`create schema ${schema}`).then(() => {}));
  test.after(() => pool.query(`drop schema ${schema} cascade`).then(() => pool.end()));

  transactionCases(test, () => pgDriver(pool));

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
