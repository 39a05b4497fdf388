import assert from 'node:assert/strict';
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { test } from 'uvu';
import { bullmqEngine } from 'sinter/durable';
import { openShop, until } from '../../servers/durable/shop.js';
import { Project } from '../../support/packed.js';
import { hasPostgres, hasRedis, startPostgres, startRedis } from '../../support/servers.js';

const PATIENCE = 300;

/** With PostgreSQL as the broker, its crash takes the application's database down as well. */
async function runFleet(onRedis: boolean, orders: number) {
  const postgres = await startPostgres();
  const broker = onRedis ? await startRedis() : postgres;
  const pool = new pg.Pool({ connectionString: postgres.url }).on('error', () => {});
  const project = new Project();
  project.write({ heard: '' });
  const lines = (file) => readFileSync(join(project.dir, file), 'utf8').split('\n').filter(Boolean);
  const count = async (table) => Number((await pool.query(`select count(*) from ${table}`)).rows[0].count);
  await pool.query('create table orders (id int primary key, ticket text)');

  const roles = [{ first: 1, last: orders / 2 }, { first: orders / 2 + 1, last: orders }, {}, {}, {}];
  const shared = { broker: broker.url, database: postgres.url, folder: project.dir };
  const launch = (role) =>
    fork('test/slow/durable/fleet-member.js', [JSON.stringify({ ...shared, ...role })], { execArgv: [] });
  const members: ChildProcess[] = roles.map(launch);
  const kill = async (member: ChildProcess) => {
    assert.equal(member.exitCode, null, 'a process ended by itself');
    member.kill('SIGKILL');
    await once(member, 'exit');
  };
  const replace = (index: number) => async () => {
    await kill(members[index]);
    members[index] = launch(roles[index]);
  };
  const restartBroker = () => broker.crash().then(broker.start);
  const blows = [2, 0, 3, 1].map(replace).concat(restartBroker);
  if (onRedis) blows.push(...[4, 0, 2, 1].map(replace), restartBroker);

  try {
    for (const [index, blow] of blows.entries()) {
      const due = ((index + 1) / blows.length) * orders * 0.7;
      await until(
        async () => (await count('orders').catch(() => 0)) >= due && lines('heard').length > due / 4,
        PATIENCE,
      );
      await blow();
    }
    await until(async () => (await count('orders').catch(() => 0)) === orders, PATIENCE);
    // What the producers have committed but not relayed is now up to the workers.
    await Promise.all(members.splice(0, 2).map(kill));
    await until(async () => (await count('sinter_outbox')) === 0, PATIENCE);
    await using onlooker = await openShop({ engine: bullmqEngine({ connection: broker.url }), work: false });
    await until(
      async () => (await onlooker.letters.backlog()).every((one) => one.waiting + one.running === 0),
      PATIENCE,
    );
    assert.deepEqual(await onlooker.letters.list(), []);

    const heard = new Set(lines('heard'));
    const { rows } = await pool.query('select ticket from orders where ticket is not null');
    const committed = new Set<string>(rows.map(({ ticket }) => ticket));
    assert.equal(committed.size, orders * 0.9);
    assert.deepEqual(
      [...committed].filter((ticket) => !heard.has(ticket)),
      [],
      'committed, but not heard',
    );
    // Outside a transaction, a kill can come between the event and its record.
    const phantoms = [...heard].filter((ticket) => !committed.has(ticket) && !ticket.startsWith('direct'));
    assert.deepEqual(phantoms, [], 'heard, but rolled back');
    assert.ok(members.every(({ exitCode }) => exitCode === null));
  } finally {
    for (const member of members) member.kill('SIGKILL');
    await pool.end();
    await Promise.all([...new Set([broker, postgres])].map((server) => server.remove()));
  }
}

const whereInstalled = hasRedis() && hasPostgres() ? test : test.skip;
const promise = 'every committed event is heard, and no rolled-back one, though processes and the broker are killed';
whereInstalled(`on Redis ${promise}`, () => runFleet(true, 5000));
whereInstalled(`on PostgreSQL ${promise}`, () => runFleet(false, 1000));

test.run();
