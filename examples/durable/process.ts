// The shop as one process. Usage: process.ts FOLDER [crash]
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { Bootstrap } from 'sinter';
import { durable, embeddedEngine } from 'sinter/durable';
import { pgliteDriver, transactions } from 'sinter/transactions';
import { Mail, Orders } from './shop.js';

const [folder = 'data', mode] = process.argv.slice(2);
const database = await PGlite.create(join(folder, 'shop'));
await database.exec('create table if not exists orders (id serial primary key)');

const container = await new Bootstrap()
  .beanClasses(Orders, Mail)
  .extensions(transactions(pgliteDriver(database)), durable({ engine: embeddedEngine(join(folder, 'queue')) }))
  .initialize();

if (mode === 'crash') {
  const id = await container.get(Orders).place(new Map([['tea', 2]]));
  console.log(`Order ${id} is committed, and its mail has not been sent.`);
  process.kill(process.pid, 'SIGKILL');
}

await container.get(Mail).sent;
await container.close();
await database.close();
