import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import { prismaDriver } from 'sinter/transactions';
import { fail, isBoom, openLedger } from '../servers/transaction-cases.js';
import { Project } from '../support/packed.js';
import { connectionString, openPool, postgresSuite, schema, useSchema } from './postgres-cases.js';

const MODELS = `
generator client {
  provider = "prisma-client"
  output   = "./generated"
}
datasource db {
  provider = "postgresql"
}
model ledger {
  entry String @id
  notes notes[]
}
model notes {
  entry  String @id
  ledger ledger @relation(fields: [entry], references: [entry])
}
model accounts {
  id      Int @id
  balance Int
}`;

async function generateClient() {
  const project = new Project();
  project.write({
    'schema.prisma': MODELS,
    'index.ts': "export { PrismaPg } from '@prisma/adapter-pg'; export { PrismaClient } from './generated/client.js';",
  });
  // The install scripts only fetch the engine for migrations.
  await project.install('--ignore-scripts', 'prisma@7', '@prisma/client@7', '@prisma/adapter-pg@7');
  await project.succeed(project.bin('prisma'), ['generate'], { env: { CHECKPOINT_DISABLE: '1' } });
  const load = (path) => import(pathToFileURL(join(project.dir, path)).href);
  // The adapter knows a pool by its class, so it must be of the adapter's own copy of node-postgres.
  return { ...(await load('index.ts')), Pool: (await load('node_modules/pg/esm/index.mjs')).Pool };
}

if (connectionString) {
  const { PrismaClient, PrismaPg, Pool } = await generateClient();
  const pool = openPool({}, Pool);
  useSchema(test, pool);
  const prismaOn = (on, transactionOptions = { maxWait: 120_000, timeout: 120_000 }) =>
    new PrismaClient({ adapter: new PrismaPg(on, { schema }), transactionOptions });

  const levels = { serializable: 'Serializable', 'repeatable read': 'RepeatableRead' };
  postgresSuite(test, 'Prisma', pool, (on) => {
    const driver = prismaDriver(prismaOn(on));
    const db = driver.client;
    const { ledger } = db;
    const orm = {
      insert: (entry) => ledger.create({ data: { entry } }),
      entries: async () => (await ledger.findMany({ orderBy: { entry: 'asc' } })).map(({ entry }) => entry),
      credit: (id, increment) => db.accounts.update({ where: { id }, data: { balance: { increment } } }),
      transaction: (work, level) =>
        db.$transaction((tx) => work((entry) => tx.ledger.create({ data: { entry } })), {
          isolationLevel: levels[level],
        }),
    };
    return { driver, orm };
  });

  test('batches, raw SQL, relations and extensions go to the transaction', async () => {
    const extended = prismaOn(pool).$extends({
      model: {
        ledger: {
          add(entry) {
            return this.create({ data: { entry } });
          },
        },
      },
    });
    const driver = prismaDriver(extended);
    const db = driver.client;
    await using app = await openLedger(driver);
    await pool.query('create table notes (entry text)');
    const work = async () => {
      await db.$transaction([db.ledger.add('a'), db.$executeRaw`insert into notes values (${'a'})`]);
      assert.deepEqual(await db.ledger.findUnique({ where: { entry: 'a' } }).notes(), [{ entry: 'a' }]);
      await fail();
    };
    await assert.rejects(app.ledger.run(work), isBoom);
    assert.deepEqual(await db.$transaction([db.ledger.add('b'), db.notes.count()]), [{ entry: 'b' }, 0]);
    await assert.rejects(db.$transaction([db.ledger.add('c'), db.$queryRaw`select 1/0`]), /division by zero/);
    assert.deepEqual(await app.ledger.entries(), ['b']);
    assert.throws(() => db.$extends({}), /Extend the Prisma client first/);
    await assert.rejects(db.$transaction([extended.ledger.add('d')]), /queries of that same client/);
  });

  test("a transaction that outlasts Prisma's timeout is reported as rolled back", async () => {
    const hasty = prismaDriver(prismaOn(pool, { timeout: 1 }));
    await assert.rejects(
      hasty.transaction(() => sleep(50)),
      { code: 'ROLLED_BACK', message: /timeout/ },
    );
  });
} else {
  test.skip('Prisma needs a server: set DATABASE_URL', () => {});
}

test.run();
