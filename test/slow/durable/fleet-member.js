// One process of the fleet. Usage: node fleet-member.js '{ "broker", "database", "folder", "first"?, "last"? }'
import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { Bootstrap, ObservesAsync, Singleton, annotate } from 'sinter';
import { Durable, DurableEvent, bullmqEngine, durable } from 'sinter/durable';
import { TransactionManager, pgDriver, transactions } from 'sinter/transactions';

const { broker, database, folder, first, last } = JSON.parse(process.argv[2]);
const isProducer = first !== undefined;
process.on('disconnect', () => process.exit(1));

class OrderPlaced {
  /** Each try at placing an order has a ticket of its own, so that one that a kill rolled back can be told apart. */
  ticket;
}
annotate(OrderPlaced, [DurableEvent('order.placed')]);

class Mail {
  async send({ ticket }) {
    // So that a kill finds deliveries under way.
    await sleep(2);
    appendFileSync(join(folder, 'heard'), `${ticket}\n`);
  }
}
annotate(Mail, [Singleton()], { send: [ObservesAsync(OrderPlaced), Durable('mail', { concurrency: 8, backoff: 50 })] });

const pool = new pg.Pool({ connectionString: database, max: 5 }).on('error', () => {});
const container = await new Bootstrap()
  .beanClasses(Mail)
  .extensions(transactions(pgDriver(pool)))
  .extensions(durable({ engine: bullmqEngine({ connection: broker, lockDuration: 2000 }), work: !isProducer }))
  .onError((error) => console.error(error.message))
  .initialize();

const DECLINED = new Error('declined');
const fire = (ticket) => container.emitter().fireAsync(Object.assign(new OrderPlaced(), { ticket }));
const record = (on, id, ticket) =>
  on.query('insert into orders values ($1, $2) on conflict do nothing returning id', [id, ticket]);

/** Of ten orders one is declined after its event was fired, and one is placed outside a transaction. */
async function place(id) {
  const kind = ['declined', 'direct'][id % 10] ?? 'transactional';
  const ticket = `${kind} ${id} ${randomUUID()}`;
  if (kind === 'direct') return fire(ticket).then(() => record(pool, id, ticket));
  try {
    await container.get(TransactionManager).run(async (transaction) => {
      if ((await record(transaction, id, ticket)).rows.length === 0) return;
      await fire(ticket);
      if (kind === 'declined') throw DECLINED;
    });
  } catch (error) {
    if (error !== DECLINED) throw error;
    await record(pool, id, null);
  }
}

async function untilDone(action) {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      console.error(error.message);
      await sleep(100);
    }
  }
}

if (isProducer) {
  const open = 'select generate_series($1::int, $2::int) as id except select id from orders order by id desc';
  const { rows } = await untilDone(() => pool.query(open, [first, last]));
  const lane = async () => {
    for (let row; (row = rows.pop());) await untilDone(() => place(row.id));
  };
  await Promise.all([lane(), lane(), lane(), lane()]);
}
