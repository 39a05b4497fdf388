import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { PGlite } from '@electric-sql/pglite';
import pg from 'pg';
import { test } from 'uvu';
import { Bootstrap, Inject, Observes, ObservesAsync, PreDestroy, Singleton } from 'sinter';
import { Asynchronous } from 'sinter/asynchronous';
import { During, TransactionDriver, Transactional, pgDriver, pgliteDriver, transactions } from 'sinter/transactions';
import { Ledger, Saved, openLedger, transactionCases } from './transaction-cases.js';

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
