import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Bootstrap, Inject, Observes, ObservesAsync, PostConstruct, Priority, RequestScoped, Singleton } from 'sinter';
import { Asynchronous, asynchronous } from 'sinter/asynchronous';
import {
  During,
  Transaction,
  TransactionManager,
  Transactional,
  transactions,
  type TransactionDriver,
} from 'sinter/transactions';

export class Saved {}

@Singleton()
@Transactional()
@Inject(Transaction)
export class Ledger {
  constructor(readonly transaction: Transaction) {}
  async run<T>(work: () => T) {
    return await work();
  }
  async add(entry: string) {
    await this.transaction.query('insert into ledger values ($1)', [entry]);
  }
  async entries() {
    return (await this.transaction.query('select entry from ledger order by entry')).rows.map(({ entry }) => entry);
  }
  async id() {
    return (await this.transaction.query('select txid_current()::text as id')).rows[0].id;
  }
  isActive() {
    return this.transaction.active;
  }
}

/** A container over an empty ledger. */
export async function openLedger(driver: TransactionDriver, ...classes) {
  await driver.transaction(async (connection) => {
    await connection.query('drop table if exists ledger');
    await connection.query('create table ledger (entry text unique deferrable initially deferred)');
  });
  const errors = [];
  const container = await new Bootstrap()
    .beanClasses(Ledger, ...classes)
    .extensions(transactions(driver), asynchronous())
    .onError((error) => errors.push(error))
    .initialize();
  const saved = container.emitter(Saved);
  const manager = container.get(TransactionManager);
  return {
    container,
    errors,
    saved,
    manager,
    ledger: container.get(Ledger),
    [Symbol.asyncDispose]: () => container.close(),
  };
}

/** An observer of each phase, declared out of priority order. */
export function phaseObservers(log: string[]) {
  @Singleton()
  class Phases {
    @Observes(Saved) @During('afterCompletion') @Priority(30) completion() {
      log.push('afterCompletion');
    }
    @ObservesAsync(Saved) @During('afterSuccess') @Priority(20) async slowSuccess() {
      await sleep(2);
      log.push('async afterSuccess');
    }
    @Observes(Saved) @During('afterSuccess') @Priority(10) success() {
      log.push('afterSuccess');
    }
    @Observes(Saved) @During('afterFailure') @Priority(15) failure() {
      log.push('afterFailure');
    }
    @Observes(Saved) @During('beforeCompletion') @Priority(40) before() {
      log.push('beforeCompletion');
    }
  }
  return Phases;
}

export const boom = new Error('boom');
export const fail = () => Promise.reject(boom);
export const isBoom = (error) => error === boom;

/** Commits, rollbacks and phases. */
export function transactionCases(test, driver: () => TransactionDriver) {
  const open = (...classes) => openLedger(driver(), ...classes);

  test('a call commits on return and rolls back on failure, nested calls with it', async () => {
    await using app = await open();
    const { ledger } = app;
    assert.equal(await ledger.run(() => ledger.add('kept').then(() => 7)), 7);
    await assert.rejects(
      ledger.run(() => ledger.add('lost').then(fail)),
      isBoom,
    );
    assert.deepEqual(await ledger.entries(), ['kept']);
  });

  test('on a class the binding leaves a method that is not async alone', async () => {
    await using app = await open();
    assert.equal(app.ledger.isActive(), false);
    assert.equal(await app.ledger.run(() => app.ledger.isActive()), true);
  });

  test('overlapping requests never share a transaction', async () => {
    await using app = await open();
    const { container, ledger } = app;
    const ids = new Set();
    const work = async (entry) => {
      const id = await ledger.id();
      ids.add(id);
      await ledger.add(entry);
      await sleep(1);
      assert.equal(await ledger.id(), id);
      if (entry === 'b' || entry === 'd') throw boom;
    };
    await Promise.allSettled(
      ['a', 'b', 'c', 'd', 'e'].map((entry) => container.runInRequest(() => ledger.run(() => work(entry)))),
    );
    assert.equal(ids.size, 5);
    assert.deepEqual(await ledger.entries(), ['a', 'c', 'e']);
  });

  test('the handle throws outside a transaction and after its own, where a new one can start', async () => {
    await using app = await open();
    const { ledger } = app;
    assert.throws(() => ledger.transaction.query('select 1'), /outside a transaction.*@Transactional/);
    let release, late: Promise<void>;
    await ledger.run(() => {
      late = new Promise((resolve) => (release = resolve)).then(() => {
        assert.throws(() => ledger.transaction.query('select 1'), /after its transaction had ended/);
        return ledger.add('later');
      });
    });
    release();
    await late;
    assert.deepEqual(await ledger.entries(), ['later']);
  });

  test('a joined call that outlives a rollback cannot commit its second half', async () => {
    await using app = await open();
    const { ledger } = app;
    let release, straggler;
    const paused = new Promise((resolve) => (release = resolve));
    await assert.rejects(
      ledger.run(() => Promise.all([(straggler = ledger.run(() => paused.then(() => ledger.add('half')))), fail()])),
      isBoom,
    );
    release();
    await assert.rejects(straggler, /Ledger\.add\(\) was called by work that has outlived its transaction/);
    assert.deepEqual(await ledger.entries(), []);
  });

  test('the failure of a joined call rolls back even if it is caught', async () => {
    await using app = await open();
    const { ledger } = app;
    await assert.rejects(
      ledger.run(() => ledger.run(() => ledger.add('half').then(fail)).catch(() => {})),
      { code: 'ROLLED_BACK', cause: boom, message: /Ledger\.run\(\) failed/ },
    );
    assert.deepEqual(await ledger.entries(), []);
  });

  test('queued observers count as delivered, and are awaited in priority order after the commit', async () => {
    const log = [];
    await using app = await open(phaseObservers(log));
    await app.ledger.run(async () => {
      await app.saved.fireAsync(new Saved());
      assert.equal(app.saved.fire(new Saved()), 4);
      log.push('returning');
    });
    assert.deepEqual(log, [
      'returning',
      'beforeCompletion',
      'beforeCompletion',
      'afterSuccess',
      'afterSuccess',
      'async afterSuccess',
      'afterCompletion',
      'afterCompletion',
    ]);
  });

  test('outside a transaction every phase runs at once', async () => {
    const log = [];
    await using app = await open(phaseObservers(log));
    await app.saved.fireAsync(new Saved());
    assert.equal(log.join(), 'afterSuccess,afterFailure,afterCompletion,beforeCompletion,async afterSuccess');
  });

  const failures = {
    'the method fails': [fail, /boom/, []],
    'the commit fails': [
      (ledger) => ledger.add('a').then(() => ledger.add('a')),
      /duplicate|Unique/,
      ['beforeCompletion'],
    ],
    'a failed statement is swallowed': [
      (ledger) => ledger.transaction.query('select 1/0').catch(() => {}),
      /rolled back/,
      ['beforeCompletion'],
    ],
  };
  for (const [when, [work, message, first]] of Object.entries(failures)) {
    test(`no afterSuccess observer runs when ${when}`, async () => {
      const log = [];
      await using app = await open(phaseObservers(log));
      await assert.rejects(
        app.ledger.run(() => app.saved.fireAsync(new Saved()).then(() => work(app.ledger))),
        message,
      );
      assert.deepEqual(log, [...first, 'afterFailure', 'afterCompletion']);
      assert.deepEqual(await app.ledger.entries(), []);
    });
  }

  test('a posted event that is delivered after its transaction still goes by the outcome', async () => {
    const log = [];
    let release;
    @Singleton()
    class Slow {
      @ObservesAsync(Saved) @Priority(1) wait() {
        return this.gate;
      }
      gate;
    }
    await using app = await open(Slow, phaseObservers(log));
    for (const [ending, heard] of [
      [fail, false],
      [() => {}, true],
    ]) {
      app.container.get(Slow).gate = new Promise((resolve) => (release = resolve));
      await app.ledger.run(() => (app.saved.post(new Saved()), ending())).catch(() => {});
      release();
      await app.container.beanManager.idle();
      assert.equal(log.includes('async afterSuccess'), heard);
    }
  });

  test('a beforeCompletion observer writes in the transaction, and its failure rolls back', async () => {
    @Singleton()
    @Inject(Ledger)
    class Audit {
      objects = false;
      constructor(private readonly ledger: Ledger) {}
      @Observes(Saved) @During('beforeCompletion') async record() {
        if (this.objects) throw boom;
        await this.ledger.add(await this.ledger.id());
      }
    }
    await using app = await open(Audit);
    const { ledger, saved } = app;
    const id = await ledger.run(() => (saved.fire(new Saved()), ledger.id()));
    app.container.get(Audit).objects = true;
    await assert.rejects(
      ledger.run(() => (saved.fire(new Saved()), ledger.add('lost'))),
      isBoom,
    );
    assert.deepEqual(await ledger.entries(), [id]);
  });

  test('later observers can use a request and a new transaction, and their failures go to onError', async () => {
    @RequestScoped()
    class Visit {
      name = 'own';
    }
    @Singleton()
    @Inject(Ledger, Visit)
    class Followers {
      constructor(
        private readonly ledger: Ledger,
        private readonly visit: Visit,
      ) {}
      @Observes(Saved) @During('afterSuccess') @Priority(1) first() {
        throw new Error(this.visit.name);
      }
      @ObservesAsync(Saved) @During('afterSuccess') @Priority(2) second() {
        return this.ledger.add(this.visit.name);
      }
    }
    await using app = await open(Visit, Followers);
    await app.container.runInRequest(() => {
      app.container.get(Visit).name = "caller's";
      return app.ledger.run(() => app.saved.fireAsync(new Saved()));
    });
    assert.deepEqual(app.errors, [new Error("caller's")]);
    assert.deepEqual(await app.ledger.entries(), ['own']);
  });

  test("SCOPE-11 singletons, async observers and Asynchronous methods never join the caller's transaction", async () => {
    const seen = [];
    @Singleton()
    @Inject(Ledger)
    class Outsider {
      constructor(private readonly ledger: Ledger) {}
      @PostConstruct() created() {
        seen.push(this.ledger.isActive());
      }
      @ObservesAsync(Saved) observe() {
        seen.push(this.ledger.isActive());
      }
      @Asynchronous() @Transactional() async record() {
        seen.push(this.ledger.isActive());
        await this.ledger.add('own');
      }
    }
    await using app = await open(Outsider);
    let recorded: Promise<void>;
    const work = async () => {
      const outsider = app.container.get(Outsider);
      await app.saved.fireAsync(new Saved());
      recorded = outsider.record();
      throw boom;
    };
    await assert.rejects(app.ledger.run(work), isBoom);
    await recorded;
    assert.deepEqual(seen, [false, false, true]);
    assert.deepEqual(await app.ledger.entries(), ['own']);
  });
}
