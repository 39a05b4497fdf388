import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import pg from 'pg';
import { Saved, openLedger, phaseObservers } from '../servers/transaction-cases.js';
import { causedBy, openSubject } from '../servers/transaction-option-cases.js';
import type { Subject } from '../servers/transaction-subjects.js';
import { driverSuite } from '../servers/transaction-suite.js';
import { gate } from '../support/gate.js';

export const connectionString = process.env.DATABASE_URL;

/** A schema of its own, so that the tests touch no table that the database already has. */
export const schema = `sinter_test_${process.pid}`;

export function openPool(options = {}, Pool = pg.Pool) {
  return new Pool({ connectionString, max: 3, options: `-c search_path=${schema}`, ...options });
}

export function useSchema(test, pool) {
  test.before(() => pool.query(`create schema ${schema}`).then(() => {}));
  test.after(() => pool.query(`drop schema ${schema} cascade`).then(() => pool.end()));
}

/** Stands between a client and the server. While `cutting`, it passes a COMMIT on and hangs up in place of the answer. */
async function openRelay() {
  const url = new URL(connectionString);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const relay = { cutting: false, url, [Symbol.dispose]: () => void server.close() };
  const server = createServer((client) => {
    const upstream = connect(target);
    let committing = false;
    client.on('data', (data) => {
      committing = relay.cutting && /commit\0/i.test(data.toString('latin1'));
      upstream.write(data);
    });
    upstream.on('data', (data) => (committing ? client.destroy() : client.write(data)));
    client.on('close', () => upstream.destroy()).on('error', () => {});
    upstream.on('close', () => client.destroy()).on('error', () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.host = `127.0.0.1:${server.address().port}`;
  return relay;
}

/** The suite of every driver, and what only a server with several connections can show. */
export function postgresSuite(test, name: string, pool, subjectOn: (pool) => Subject) {
  const subject = subjectOn(pool);
  driverSuite(test, name, subject, () => pool.totalCount - pool.idleCount);

  /** Runs two calls that both take their first step before either takes its second. Gives the number of tries. */
  async function clash(run, first, second) {
    const ready = [gate(), gate()];
    let tries = 0;
    const work = async (side) => {
      tries++;
      const seen = await first(side);
      ready[side].open();
      await ready[1 - side].opened;
      await second(side, seen);
    };
    await Promise.all([0, 1].map((side) => run(() => work(side))));
    return tries;
  }

  test(`a real serialization failure and a real deadlock are retried (${name})`, async () => {
    await using app = await openSubject(subject);
    const { manager, ledger, query, write } = app;
    const serializable = (work) => manager.run(work, { isolation: 'serializable', retries: 20 });
    assert.ok(
      (await clash(
        serializable,
        () => ledger.entries(),
        (side, seen) => write(`${seen.length} by ${side}`),
      )) > 2,
    );
    assert.deepEqual(
      (await ledger.entries()).map((entry) => entry[0]),
      ['0', '1'],
    );

    await ledger.run(async () => {
      await query('drop table if exists accounts');
      await query('create table accounts as select generate_series(0, 1) as id, 0 as balance');
    });
    const credit =
      subject.orm?.credit ?? ((id) => query('update accounts set balance = balance + 1 where id = $1', [id]));
    const retrying = (work) => manager.run(work, { retries: 20 });
    assert.ok(
      (await clash(
        retrying,
        (side) => credit(side, 1),
        (side) => credit(1 - side, 1),
      )) > 2,
    );
    assert.deepEqual((await pool.query('select balance from accounts')).rows, [{ balance: 2 }, { balance: 2 }]);
  });

  test(`a connection cut in the middle of the work is a rollback, and the pool recovers (${name})`, async () => {
    const own = openPool({ max: 1 }, pool.constructor);
    let ended;
    own
      .on('error', () => {})
      .on('connect', (client) => {
        ended = new Promise((resolve) => client.on('error', () => {}).once('end', resolve));
      });
    try {
      const log = [];
      await using app = await openSubject(subjectOn(own), phaseObservers(log));
      const work = async () => {
        app.saved.fire(new Saved());
        await app.write('lost');
        const { rows } = await app.query('select pg_backend_pid() as pid');
        await pool.query('select pg_terminate_backend($1)', [rows[0].pid]);
        await ended;
        await app.write('lost too');
      };
      await assert.rejects(app.ledger.run(work), causedBy(/terminating connection|connection error/));
      assert.deepEqual([log, await app.ledger.entries()], [['afterFailure', 'afterCompletion'], []]);
    } finally {
      await own.end();
    }
  });

  test(`a connection lost during COMMIT has an unknown outcome, and is not retried (${name})`, async () => {
    using relay = await openRelay();
    const relayed = openPool({ connectionString: relay.url.href }, pool.constructor);
    // Kysely does not listen to a client that it has borrowed.
    relayed.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    try {
      const log = [];
      await using app = await openLedger(subjectOn(relayed).driver, phaseObservers(log));
      const { ledger, manager, saved } = app;
      let outcome;
      const work = (handle) => ((outcome = handle.outcome), saved.fire(new Saved()), ledger.add('kept'));
      relay.cutting = true;
      await assert.rejects(manager.run(work, { retries: 1 }), { name: 'CommitUnknownError', code: 'COMMIT_UNKNOWN' });
      relay.cutting = false;
      assert.deepEqual([await outcome, log], ['unknown', ['beforeCompletion', 'afterCompletion']]);
      assert.deepEqual(await ledger.entries(), ['kept']);
      assert.equal(relayed.idleCount, relayed.totalCount);
    } finally {
      await relayed.end();
    }
  });
}
