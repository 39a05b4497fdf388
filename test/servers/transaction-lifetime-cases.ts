import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Singleton } from 'sinter';
import { Transactional } from 'sinter/transactions';
import { gate } from '../support/gate.js';
import { Saved, boom, fail, isBoom, openLedger, phaseObservers } from './transaction-cases.js';
import { openSubject } from './transaction-option-cases.js';
import type { Subject } from './transaction-subjects.js';

/** What a tracing decorator does: it swaps the method for a plain function. */
export const traced = (method) =>
  function (...args) {
    return method.apply(this, args);
  };

@Singleton()
@Transactional()
export class Shapes {
  @traced async wrapped(work) {
    return work();
  }
  plain(work) {
    return work();
  }
  async *each(...steps) {
    for (const step of steps) yield await step();
  }
}

/** Which statements belong to a transaction, from its first to its last. */
export function lifetimeCases(test, subject: Subject, checkedOut: () => number) {
  const open = (...classes) => openSubject(subject, Shapes, ...classes);
  const { driver, orm } = subject;

  test('a branch that outlives a rollback writes nothing and announces no success', async () => {
    const log = [];
    await using app = await open(phaseObservers(log));
    const { ledger, options, write, saved } = app;
    const shapes = app.container.get(Shapes);
    const ways = [
      write,
      (entry) => ledger.add(entry),
      (entry) => options.requiresNew(() => write(entry)),
      (entry) => shapes.wrapped(() => write(entry)),
      (entry) => shapes.each(() => write(entry)).next(),
      ...(orm ? [(entry) => orm.transaction((insert) => insert(entry))] : []),
    ];
    const late = gate();
    let refusals;
    const work = async () => {
      await write('first');
      refusals = ways.map((way) =>
        late.opened.then(() => way('late')).then(assert.fail, (error) => error.cause ?? error),
      );
      refusals.push(late.opened.then(() => saved.fireAsync(new Saved())));
      throw boom;
    };
    await assert.rejects(ledger.run(work), isBoom);
    late.open();
    for (const error of (await Promise.all(refusals)).slice(0, -1)) assert.equal(error.name, 'IllegalStateError');
    assert.deepEqual(await ledger.entries(), []);
    assert.deepEqual(log, ['afterFailure', 'afterCompletion']);
  });

  test('work that starts while the commit is under way goes by its outcome', async () => {
    await using app = await open();
    const { ledger } = app;
    for (const entries of [['twice', 'twice'], ['once']]) {
      let late;
      const work = async () => {
        for (const entry of entries) await ledger.add(entry);
        late = (async () => {
          while (ledger.transaction.active) await Promise.resolve();
          await ledger.add(`after ${entries[0]}`);
        })().catch(() => {});
      };
      await ledger.run(work).catch(() => {});
      await late;
    }
    assert.deepEqual(await ledger.entries(), ['after once', 'once']);
  });

  test('overlapping and unawaited statements run in order, before the commit', async () => {
    await using app = await open();
    const { ledger, query } = app;
    await ledger.run(() => {
      void query("insert into ledger values ('a')");
      void query("update ledger set entry = entry || 'b'");
      void query("update ledger set entry = entry || 'c'");
    });
    assert.deepEqual(await ledger.entries(), ['abc']);
  });

  test('a wrapped method, or a plain one that returns a promise, is atomic', async () => {
    await using app = await open();
    const { ledger, write } = app;
    const shapes = app.container.get(Shapes);
    for (const shape of ['wrapped', 'plain']) {
      await assert.rejects(
        shapes[shape](() => Promise.all([write('lost'), ledger.add('too')]).then(fail)),
        isBoom,
      );
      await shapes[shape](() => write(shape));
    }
    assert.deepEqual(await ledger.entries(), ['plain', 'wrapped']);
  });

  test('an async generator commits when it ends or is closed, and rolls back when it throws', async () => {
    await using app = await open();
    const { ledger, write } = app;
    const shapes = app.container.get(Shapes);
    const read = async (generator) => {
      for await (const _ of generator) assert.equal(ledger.isActive(), false);
    };
    await read(
      shapes.each(
        () => write('ended 1'),
        () => write('ended 2'),
      ),
    );
    await assert.rejects(read(shapes.each(() => write('threw'), fail)), isBoom);
    for await (const _ of shapes.each(() => write('closed'), assert.fail)) break;
    const interrupted = shapes.each(() => write('interrupted'));
    await interrupted.next();
    await assert.rejects(interrupted.throw(boom), isBoom);
    await assert.rejects(
      read(
        shapes.each(
          () => write('twice'),
          () => write('twice'),
        ),
      ),
      /duplicate|Unique/,
    );
    await assert.rejects(
      ledger.run(() =>
        shapes
          .each(() => write('joined'))
          .next()
          .then(fail),
      ),
      isBoom,
    );
    assert.deepEqual(await ledger.entries(), ['closed', 'ended 1', 'ended 2']);
  });

  test('closing the container rolls back a generator that nobody finished', async () => {
    const app = await open();
    await app.container
      .get(Shapes)
      .each(() => app.write('abandoned'))
      .next();
    assert.equal(checkedOut(), 1);
    await app.container.close();
    assert.equal(checkedOut(), 0);
    assert.deepEqual((await driver.transaction((connection) => connection.query('select * from ledger'))).rows, []);
  });

  test('1,000 overlapping transfers with random failures keep the total, and no connection', async () => {
    await using app = await open();
    const { ledger, options, query } = app;
    await ledger.run(async () => {
      await query('drop table if exists accounts');
      await query('create table accounts as select generate_series(0, 49) as id, 1000 as balance');
    });
    const credit =
      orm?.credit ?? ((id, amount) => query('update accounts set balance = balance + $2 where id = $1', [id, amount]));
    const failures = {
      none() {},
      thrown: fail,
      statement: () => query('select 1/0'),
      caught: () => ledger.run(fail).catch(() => {}),
    };
    const transfers = fc.sample(
      fc.record({
        // In the order of their ids, so that transfers wait for each other but never deadlock.
        pair: fc.uniqueArray(fc.nat(49), { minLength: 2, maxLength: 2 }).map((ids) => ids.sort((a, b) => a - b)),
        amount: fc.integer({ min: -50, max: 50 }),
        failure: fc.constantFrom('none', 'none', ...Object.keys(failures)),
        nested: fc.constantFrom(true, false, false, false),
      }),
      { seed: 14, numRuns: 1000 },
    );
    const results = await Promise.allSettled(
      transfers.map(({ pair, amount, failure, nested }) => {
        const transfer = async () => {
          await credit(pair[0], -amount);
          await failures[failure]();
          await credit(pair[1], amount);
        };
        return ledger.run(nested ? () => options.nested(transfer) : transfer);
      }),
    );

    const expected = Array.from({ length: 50 }, () => 1000);
    transfers.forEach(({ pair, amount, failure }, index) => {
      assert.equal(results[index].status, failure === 'none' ? 'fulfilled' : 'rejected');
      if (failure !== 'none') return;
      expected[pair[0]] -= amount;
      expected[pair[1]] += amount;
    });
    const balances = (await ledger.run(() => query('select * from accounts order by id'))).rows.map(
      (row) => row.balance,
    );
    assert.deepEqual(balances, expected);
    assert.equal(
      balances.reduce((sum, balance) => sum + balance),
      50_000,
    );
    assert.equal(checkedOut(), 0);
  });

  if (!orm) return;

  test('the client goes to the transaction inside one, and to the plain database outside and after it', async () => {
    await using app = await open();
    const { ledger } = app;
    await orm.insert('plain');
    const work = async () => {
      await orm.insert('lost');
      await ledger.add('raw');
      assert.deepEqual(await orm.entries(), ['lost', 'plain', 'raw']);
      throw boom;
    };
    await assert.rejects(ledger.run(work), isBoom);
    const committed = gate();
    let late;
    await ledger.run(() => void (late = committed.opened.then(() => orm.insert('late'))));
    committed.open();
    await late;
    await assert.rejects(
      driver.transaction(async () => orm.insert('direct').then(fail)),
      isBoom,
    );
    assert.deepEqual(await orm.entries(), ['late', 'plain']);
  });

  test("a caught failure of the client's statement is not taken for a commit", async () => {
    await using app = await open();
    const work = () =>
      orm
        .insert('lost')
        .then(() => orm.credit(0, 2 ** 31 - 1))
        .then(assert.fail, () => {});
    await app.ledger.run(async () => {
      await app.query('drop table if exists accounts');
      await app.query('create table accounts as select 0 as id, 1 as balance');
    });
    await assert.rejects(app.ledger.run(work), { code: 'ROLLED_BACK' });
    assert.deepEqual(await orm.entries(), []);
  });

  test("the ORM's own transaction() is a savepoint inside a transaction, and itself outside", async () => {
    await using app = await open();
    const { ledger } = app;
    await orm.transaction((insert) => insert('outside'), 'serializable');
    await assert.rejects(
      orm.transaction((insert) => insert('lost').then(fail)),
      isBoom,
    );
    await assert.rejects(
      ledger.run(() => orm.transaction((insert) => insert('lost')).then(fail)),
      isBoom,
    );
    await ledger.run(async () => {
      await assert.rejects(
        orm.transaction((insert) =>
          insert('lost')
            .then(() => orm.insert('too'))
            .then(fail),
        ),
        isBoom,
      );
      await assert.rejects(orm.transaction(assert.fail, 'repeatable read'), /asks for isolation 'repeatable read'/);
      await orm.transaction((insert) => insert('inside'));
    });
    assert.deepEqual(await orm.entries(), ['inside', 'outside']);
  });

  test('the client follows a transaction through a driver that wraps its own', async () => {
    const wrapper = {
      transaction: (work) =>
        driver.transaction((connection) => work({ query: (...args) => connection.query(...args) })),
    };
    await using app = await openLedger(wrapper, Shapes);
    const work = () => orm.insert('lost').then(fail);
    await assert.rejects(app.container.get(Shapes).wrapped(work), isBoom);
    await assert.rejects(app.ledger.run(work), isBoom);
    assert.deepEqual(await orm.entries(), []);
  });
}
