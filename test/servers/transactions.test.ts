import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { PGlite } from '@electric-sql/pglite';
import { TransactionRollbackError } from 'drizzle-orm';
import { drizzle as drizzleOnPg } from 'drizzle-orm/node-postgres';
import { pgTable, text } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { CamelCasePlugin, Kysely, PostgresDialect, SqliteDialect, sql } from 'kysely';
import pg from 'pg';
import { test } from 'uvu';
import { Bootstrap, Inject, Observes, ObservesAsync, PreDestroy, Singleton } from 'sinter';
import { Asynchronous } from 'sinter/asynchronous';
import {
  During,
  TransactionDriver,
  Transactional,
  drizzleDriver,
  kyselyDriver,
  ormDriver,
  pgDriver,
  pgliteDriver,
  prismaDriver,
  transactions,
} from 'sinter/transactions';
import { Ledger, Saved, fail, isBoom, openLedger } from './transaction-cases.js';
import { Shapes } from './transaction-lifetime-cases.js';
import { managerCases, methodCases, ownDriverCases, warningsOf } from './transaction-runner-cases.js';
import { drizzleSubject, kyselySubject, poolOver } from './transaction-subjects.js';
import { driverSuite } from './transaction-suite.js';

const database = new PGlite();
test.after(() => database.close());

const ledgerTable = pgTable('ledger', { entry: text() });
const pool = poolOver(database);
const checkedOut = () => (database.isInTransaction() ? 1 : 0);
driverSuite(test, 'PGlite', { driver: pgliteDriver(database) }, checkedOut);
driverSuite(test, 'Drizzle', drizzleSubject(drizzle, database), checkedOut);
driverSuite(test, 'Kysely', kyselySubject(pool), checkedOut);
for (const cases of [methodCases, ownDriverCases, managerCases]) cases(test, pgliteDriver(database));

test("Drizzle's transaction object nests and rolls back as it does by itself", async () => {
  const driver = drizzleDriver(drizzle(database));
  await using app = await openLedger(driver);
  await app.ledger.run(() =>
    driver.client.transaction(async (outer) => {
      await outer.insert(ledgerTable).values({ entry: 'kept' });
      const undone = outer.transaction((inner) =>
        inner
          .insert(ledgerTable)
          .values({ entry: 'lost' })
          .then(() => inner.rollback()),
      );
      await assert.rejects(undone, TransactionRollbackError);
    }),
  );
  assert.deepEqual(await app.ledger.entries(), ['kept']);
  assert.equal(driver.client.$client, database);
});

test('a synchronous method can return a query builder for its caller to finish', async () => {
  const driver = drizzleDriver(drizzle(database));
  await using app = await openLedger(driver, Shapes);
  await app.ledger.add('one');
  const builder = app.container.get(Shapes).plain(() => driver.client.select().from(ledgerTable));
  assert.deepEqual(await builder.limit(1), [{ entry: 'one' }]);
});

test("Kysely's plugins, subclasses, raw SQL and connections work through the client", async () => {
  class Database extends Kysely {
    constructor() {
      super({ dialect: new PostgresDialect({ pool }), plugins: [new CamelCasePlugin()] });
    }
    add(entry) {
      return sql`insert into ledger values (${entry}) returning entry as new_entry`.execute(this);
    }
  }
  const driver = kyselyDriver(new Database());
  const db = driver.client;
  await using app = await openLedger(driver);
  const work = async () => {
    assert.deepEqual((await db.add('a')).rows, [{ newEntry: 'a' }]);
    assert.deepEqual((await app.ledger.transaction.query('select 1 as raw_name')).rows, [{ raw_name: 1 }]);
    await db
      .connection()
      .execute((same) => same.withSchema('public').insertInto('ledger').values({ entry: 'b' }).execute());
    assert.ok((await db.introspection.getTables()).some(({ name }) => name === 'ledger'));
    await assert.rejects(db.startTransaction().execute(), /startTransaction\(\) cannot be used inside/);
    await assert.rejects(db.transaction().setIsolationLevel('snapshot').execute(assert.fail), /"isolation" must be/);
    await fail();
  };
  await assert.rejects(app.ledger.run(work), isBoom);
  const controlled = await db.startTransaction().setAccessMode('read write').execute();
  await controlled.insertInto('ledger').values({ entry: 'c' }).execute();
  await controlled.commit().execute();
  assert.deepEqual(await app.ledger.entries(), ['c']);
  await db.destroy();
  await assert.rejects(db.add('d'), /destroyed/);
});

test('a Kysely stream reads in the transaction, and a statement that waits long behind it is warned of', async () => {
  // PGlite has no cursors, so this one gives all rows as its first chunk.
  class Cursor {
    constructor(readonly sql) {}
    async read() {
      return this.done ? [] : ((this.done = true), (await database.query(this.sql)).rows);
    }
    async close() {}
  }
  const client = {
    query: (what, values) => (what instanceof Cursor ? what : database.query(what, values)),
    release() {},
  };
  const driver = kyselyDriver(
    new Kysely({ dialect: new PostgresDialect({ pool: { connect: () => client }, cursor: Cursor }) }),
  );
  await using app = await openLedger(driver);
  const insert = (entry) => driver.client.insertInto('ledger').values({ entry }).execute();
  const work = async () => {
    await insert('a');
    let copied;
    for await (const { entry } of driver.client.selectFrom('ledger').selectAll().stream()) {
      copied = insert(`copy of ${entry}`);
      await setImmediate();
      mock.timers.tick(5000);
    }
    await copied;
  };
  assert.match(
    (await warningsOf(() => app.ledger.run(work))).join('\n'),
    /^A statement of Kysely's has waited.*stream.*$/,
  );
  assert.deepEqual(await app.ledger.entries(), ['a', 'copy of a']);
});

test("a client in another driver's transaction is warned of", async () => {
  const { client } = drizzleDriver(drizzle(database));
  await using app = await openLedger({ transaction: (work) => work({ query: async () => ({ rows: [] }) }) });
  const { mock: warnings } = mock.method(process, 'emitWarning', () => {});
  try {
    await app.ledger.run(() => client.transaction((own) => own.execute('select')).then(() => client.execute('select')));
    assert.deepEqual(
      warnings.calls.map((call) => call.arguments[1].code),
      ['SINTER_TRANSACTION_OTHER_DRIVER'],
    );
  } finally {
    mock.reset();
  }
});

test('the driver can be an async bean, which outlives the transactional beans', async () => {
  const log = [];
  @Singleton()
  class Service {
    @Transactional() async work() {
      log.push(`in transaction: ${database.isInTransaction()}`);
    }
    @PreDestroy() end() {
      log.push('service');
    }
  }
  const container = await new Bootstrap()
    .beanClasses(Service)
    .factory(TransactionDriver, [], async () => pgliteDriver(database), { dispose: () => log.push('driver') })
    .extensions(transactions())
    .initialize();
  await container.get(Service).work();
  await container.close();
  assert.deepEqual(log, ['in transaction: true', 'service', 'driver']);
});

test('a call that waits long behind the transaction that started it is warned of, and still runs', async () => {
  @Singleton()
  @Inject(Ledger)
  class Audit {
    constructor(private readonly ledger: Ledger) {}
    @ObservesAsync(Saved) observe() {
      return this.record('indirect');
    }
    @Asynchronous() async record(entry: string) {
      await this.ledger.add(entry);
    }
  }
  await using app = await openLedger(pgliteDriver(database), Audit);
  const { ledger, saved } = app;
  const audit = app.container.get(Audit);
  mock.timers.enable({ apis: ['setTimeout'] });
  const { mock: warnings } = mock.method(process, 'emitWarning', () => {});
  try {
    const starts = [() => audit.record('direct'), () => saved.fireAsync(new Saved())];
    for (const start of starts) {
      await ledger.run(async () => {
        void start();
        await setImmediate();
        mock.timers.tick(5000);
      });
      await app.container.beanManager.idle();
    }
    // Neither a short wait nor a long one behind an unrelated transaction is warned of.
    await ledger.run(() => void audit.record('brief'));
    await app.container.beanManager.idle();
    await Promise.all([ledger.run(() => setImmediate().then(() => mock.timers.tick(5000))), ledger.add('unrelated')]);

    assert.equal(warnings.callCount(), 2);
    for (const [message, { code }] of warnings.calls.map((call) => call.arguments)) {
      assert.match(message, /^Ledger\.add\(\) has waited 5 seconds.*transaction of Ledger\.run\(\).*afterSuccess/);
      assert.equal(code, 'SINTER_TRANSACTION_WAITING');
    }
  } finally {
    mock.reset();
  }
  assert.deepEqual(await ledger.entries(), ['brief', 'direct', 'indirect', 'unrelated']);
});

test('misplaced annotations, a missing driver and a missing extension are boot problems', async () => {
  class Careless {
    @Transactional() save() {}
    @During('afterSuccess') idle() {}
    @Transactional({ isolation: 'strict' }) async level() {}
    @Transactional({ readonly: true }) async spelling() {}
    @Transactional({ retries: -1 }) async count() {}
    @Transactional({ propagation: 'mandatory', retries: 1 }) async joined() {}
    @Transactional({ retries: 1 }) async *rows() {}
    @Observes(Saved) @During('afterLunch') late() {}
  }
  const careless = new Bootstrap().beanClasses(Careless);
  await assert.rejects(
    careless
      .copy()
      .extensions(transactions(pgliteDriver(database)))
      .validate(),
    (error) => {
      assert.match(error.message, /Careless\.save\(\) is @Transactional but not async/);
      assert.match(error.message, /Careless\.idle\(\) has @During but observes nothing/);
      assert.match(error.message, /Careless\.late.* names no phase/);
      assert.match(error.message, /Careless\.level\(\): "isolation" must be one of .* but got 'strict'/);
      assert.match(error.message, /Careless\.spelling\(\) has no option "readonly"/);
      assert.match(error.message, /Careless\.count\(\): "retries" must be a whole number/);
      assert.match(error.message, /Careless\.joined\(\): a 'mandatory' call never starts/);
      assert.match(error.message, /Careless\.rows\(\) is a generator/);
      return true;
    },
  );
  await assert.rejects(careless.validate(), /transactions/);
  await assert.rejects(new Bootstrap().extensions(transactions()).validate(), /no bean matches TransactionDriver/);
});

test('what is not a driver, a pool or a database is refused', () => {
  assert.throws(() => transactions(new pg.Pool()), /takes a driver/);
  assert.throws(() => pgDriver(new pg.Client()), /takes a pool, not a single client/);
  assert.throws(() => pgliteDriver(Promise.resolve(database)), /await PGlite.create/);
  assert.throws(() => transactions(drizzle(database)), /not the ORM itself/);
  assert.throws(() => drizzleDriver(database), /takes what drizzle\(\)/);
  assert.throws(() => drizzleDriver(drizzleOnPg(new pg.Client())), /not on a single client/);
  assert.throws(() => kyselyDriver(database), /takes a Kysely instance/);
  assert.throws(() => kyselyDriver(new Kysely({ dialect: new SqliteDialect({}) })), /PostgreSQL dialect/);
  assert.throws(() => prismaDriver(database), /takes a Prisma client/);
  assert.throws(() => ormDriver({}), /transaction, query and client/);
});

test.run();
