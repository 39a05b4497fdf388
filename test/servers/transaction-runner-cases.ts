import assert from 'node:assert/strict';
import { mock } from 'node:test';
import bluebird from 'bluebird';
import { Bootstrap, Inject, ObservesAsync, Singleton } from 'sinter';
import { TransactionDriver, TransactionManager, Transactional, transactions } from 'sinter/transactions';
import { gate, settle } from '../support/gate.js';
import { Saved, boom, fail, isBoom, openLedger, phaseObservers } from './transaction-cases.js';
import { Shapes, traced } from './transaction-lifetime-cases.js';
import { Options } from './transaction-option-cases.js';

/** Runs `work` with fake timers, and gives the warnings that it caused. */
export async function warningsOf(work) {
  mock.timers.enable({ apis: ['setTimeout'] });
  const { mock: warnings } = mock.method(process, 'emitWarning', () => {});
  try {
    await work();
    return warnings.calls.map((call) => call.arguments[0]);
  } finally {
    mock.reset();
  }
}

/** Methods that are not declared `async`, which are treated alike on every driver. */
export function methodCases(test, driver: TransactionDriver) {
  async function open(log = [], ...classes) {
    const app = await openLedger(driver, Shapes, phaseObservers(log), ...classes);
    return { ...app, shapes: app.container.get(Shapes) };
  }

  test('a synchronous method of a transactional class has no transaction', async () => {
    const log = [];
    await using app = await open(log);
    const { shapes, ledger, saved } = app;
    assert.equal(
      shapes.plain(() => ledger.transaction.active),
      false,
    );
    assert.equal(
      shapes.plain(() => (saved.fire(new Saved()), log.length)),
      4,
    );
    assert.throws(
      () => shapes.plain(() => shapes.plain(() => void ledger.transaction.query('select'))),
      /outside a transaction/,
    );
    const started = [];
    const work = () => {
      started.push(
        ledger.add('async'),
        shapes.wrapped(() => ledger.add('wrapped')),
      );
      throw boom;
    };
    assert.throws(() => shapes.plain(work), isBoom);
    await Promise.all(started);
    assert.deepEqual(await ledger.entries(), ['async', 'wrapped']);
  });

  test("a synchronous method works in its caller's transaction, and its failure does not doom that", async () => {
    const log = [];
    await using app = await open(log);
    const { shapes, ledger, saved } = app;
    await ledger.run(() => {
      shapes.plain(() => void ledger.transaction.query("insert into ledger values ('kept')"));
      assert.throws(() => shapes.plain(() => (saved.fire(new Saved()), assert.fail())));
      assert.deepEqual(log, []);
    });
    assert.deepEqual(log, ['beforeCompletion', 'afterSuccess', 'afterCompletion']);
    assert.deepEqual(await ledger.entries(), ['kept']);
  });

  test('a wrapped method is in its transaction from its first line, and holds its events back', async () => {
    const log = [];
    await using app = await open(log);
    const { shapes, ledger, saved } = app;
    assert.equal(await shapes.wrapped(() => ledger.transaction.active), true);
    await assert.rejects(
      shapes.wrapped(() => saved.fireAsync(new Saved()).then(fail)),
      isBoom,
    );
    assert.deepEqual(log, ['afterFailure', 'afterCompletion']);
    await assert.rejects(
      ledger.run(() => shapes.wrapped(fail).catch(() => {})),
      { code: 'ROLLED_BACK' },
    );
  });

  test('a method that makes no statement takes no connection, and any thenable counts as a promise', async () => {
    await using app = await open();
    const { shapes, ledger } = app;
    const done = gate();
    const waiting = shapes.plain(() => done.opened);
    await assert.rejects(
      shapes.plain(() => bluebird.resolve(ledger.add('lost')).then(fail)),
      isBoom,
    );
    done.open();
    await waiting;
    assert.deepEqual(await ledger.entries(), []);
  });

  test('an event that a plain method fires before it returns a promise is warned of', async () => {
    await using app = await open();
    const work = () => app.shapes.plain(() => Promise.resolve(app.saved.fire(new Saved())));
    assert.match((await warningsOf(() => work().then(work))).join('\n'), /^Shapes\.plain\(\) fired an event.*async\.$/);
  });

  test('a binding on the method itself covers wrappers, and refuses a synchronous result', async () => {
    @Singleton()
    class Own {
      @Transactional() @traced async inner(work) {
        return work();
      }
      @traced @Transactional() async outer(work) {
        return work();
      }
      @Transactional({ retries: 1 }) plain(work) {
        return work();
      }
      @Transactional({ propagation: 'mandatory' }) mandatory(work) {
        return work();
      }
      @Transactional() @traced async *rows(work) {
        yield await work();
      }
    }
    await using app = await open([], Own);
    const own = app.container.get(Own);
    const work = () => app.ledger.add('lost').then(fail);
    for (const method of ['inner', 'outer', 'plain']) await assert.rejects(own[method](work), isBoom);
    await assert.rejects(own.rows(work).next(), isBoom);
    await assert.rejects(
      own.mandatory(() => app.ledger.add('lost')),
      /is 'mandatory'/,
    );
    assert.throws(() => own.plain(() => 1), /Own\.plain\(\) is @Transactional but returned no promise/);
    const endings = [() => Promise.reject(Object.assign(new Error(), { code: '40001' })), () => {}];
    await own.plain(() => app.ledger.add(`${endings.length} left`).then(endings.shift()));
    assert.deepEqual(await app.ledger.entries(), ['1 left']);
  });

  test('a statement that waits long behind a savepoint is warned of', async () => {
    await using app = await open([], Options);
    const [written, done] = [gate(), gate()];
    const work = async () => {
      const nested = app.container.get(Options).nested(() =>
        app.ledger
          .add('a')
          .then(written.open)
          .then(() => done.opened),
      );
      await written.opened;
      const behind = app.ledger.add('b');
      mock.timers.tick(5000);
      done.open();
      await Promise.all([nested, behind]);
    };
    const warnings = await warningsOf(() => app.ledger.run(work));
    assert.match(
      warnings.join('\n'),
      /^A statement of Ledger\.run\(\) has waited 5 seconds for Options\.nested\(\).*$/,
    );
  });

  test('a call that waits behind a paused generator is warned of', async () => {
    await using app = await open();
    const generator = app.shapes.each(() => app.ledger.add('first'));
    await generator.next();
    const warnings = await warningsOf(async () => {
      const second = app.ledger.add('second');
      await settle();
      mock.timers.tick(5000);
      await Promise.all([generator.return(), second]);
    });
    assert.match(warnings.join(), /^Ledger\.add\(\) has waited.*Shapes\.each\(\) stays open for a generator/);
  });
}

/** Drivers that users write, with nothing but `transaction(work)`. */
export function ownDriverCases(test, driver: TransactionDriver) {
  const bare = { transaction: (work) => driver.transaction(work) };

  test('an option beyond the driver is a boot problem, or an error where the driver is a bean', async () => {
    const bootstrap = new Bootstrap().beanClasses(Options);
    await assert.rejects(bootstrap.copy().extensions(transactions(bare)).validate(), (error) => {
      assert.match(error.message, /Options asks for isolation 'serializable', which is not among the driver's/);
      assert.match(error.message, /Options\.nested\(\) asks for propagation 'nested'/);
      assert.match(error.message, /Options\.readOnly\(\) asks for readOnly/);
      return true;
    });
    await using container = await bootstrap.value(TransactionDriver, bare).extensions(transactions()).initialize();
    await assert.rejects(container.get(Options).readOnly(assert.fail), /Options\.readOnly\(\) asks for readOnly/);
  });

  test("'requiresNew' gives up on a connection that does not come, and never runs later", async () => {
    await using app = await openLedger(bare);
    const { ledger, manager } = app;
    const work = async () => {
      const inner = manager.run(() => ledger.add('lost'), { propagation: 'requiresNew' });
      mock.timers.tick(5000);
      await inner;
    };
    await warningsOf(() => assert.rejects(ledger.run(work), /none came free in 5 seconds/));
    assert.deepEqual(await ledger.entries(), []);
  });

  test('a driver that calls the work again gets a fresh try, without the events and failures of the last', async () => {
    const log = [];
    const retrying = { transaction: (work) => driver.transaction(work).catch(() => driver.transaction(work)) };
    await using app = await openLedger(retrying, Shapes, phaseObservers(log));
    const { ledger, saved } = app;
    const shapes = app.container.get(Shapes);
    for (const [entry, run] of [
      ['async', (work) => ledger.run(work)],
      ['wrapped', (work) => shapes.wrapped(work)],
    ]) {
      const endings = [fail, () => {}];
      await run(async () => {
        saved.fire(new Saved());
        await ledger.add(entry);
        await ledger.run(endings.shift());
      });
      assert.deepEqual(log.splice(0), ['beforeCompletion', 'afterSuccess', 'afterCompletion']);
    }
    const twice = shapes.each(() => ledger.add('twice').then(() => ledger.add('twice')));
    await twice.next();
    await assert.rejects(twice.next(), /is a generator, so its transaction cannot be tried again/);
    assert.deepEqual(await ledger.entries(), ['async', 'wrapped']);
  });

  test('a driver that cannot connect fails the call and the statements that wait for it', async () => {
    await using container = await new Bootstrap()
      .beanClasses(Shapes)
      .extensions(transactions({ transaction: fail }))
      .initialize();
    let statement;
    const work = () => (statement = container.get(TransactionManager).current().query('select'));
    await assert.rejects(container.get(Shapes).wrapped(work), isBoom);
    await assert.rejects(statement, isBoom);
  });
}

/** `TransactionManager`. */
export function managerCases(test, driver: TransactionDriver) {
  test('a handle stays with its transaction, and tells the outcome', async () => {
    await using app = await openLedger(driver);
    const { manager } = app;
    assert.deepEqual([manager.current(), manager.origin()], [undefined, undefined]);
    const handles = [];
    const nested = (ending) => manager.run((handle) => (handles.push(handle), ending()), { propagation: 'nested' });
    await manager.run(() => nested(() => {}).then(() => assert.rejects(nested(fail), isBoom)));
    await assert.rejects(
      manager.run(() => nested(() => {}).then(fail)),
      isBoom,
    );
    assert.deepEqual(await Promise.all(handles.map(({ outcome }) => outcome)), [
      'committed',
      'rolledBack',
      'rolledBack',
    ]);
    assert.equal(handles[0].active, false);
    await assert.rejects(handles[0].query('select'), /has ended/);
    await assert.rejects(manager.run({}), /takes a function/);
  });

  test('an async observer can write to the transaction that its event was posted in', async () => {
    @Singleton()
    @Inject(TransactionManager)
    class Outbox {
      count = 0;
      constructor(private readonly manager: TransactionManager) {}
      @ObservesAsync(Saved) async store() {
        await this.manager.origin().query('insert into ledger values ($1)', [`event ${++this.count}`]);
      }
    }
    await using app = await openLedger(driver, Outbox, Shapes);
    const { ledger, saved } = app;
    await ledger.run(() => saved.post(new Saved()));
    await app.container.get(Shapes).wrapped(() => saved.post(new Saved()));
    await assert.rejects(
      ledger.run(() => saved.fireAsync(new Saved()).then(fail)),
      isBoom,
    );
    assert.deepEqual([await ledger.entries(), app.errors], [['event 1', 'event 2'], []]);
  });
}
