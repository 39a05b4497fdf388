import assert from 'node:assert/strict';
import { PGlite } from '@electric-sql/pglite';
import pg from 'pg';
import { test } from 'uvu';
import { Bootstrap, Observes, PreDestroy, Singleton } from 'sinter';
import { During, TransactionDriver, Transactional, pgDriver, pgliteDriver, transactions } from 'sinter/transactions';
import { Saved, transactionCases } from './transaction-cases.js';

const database = new PGlite();
test.after(() => database.close());

transactionCases(test, () => pgliteDriver(database));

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

test('misplaced annotations, a missing driver and a missing extension are boot problems', async () => {
  class Careless {
    @Transactional() save() {}
    @During('afterSuccess') idle() {}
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
});

test.run();
