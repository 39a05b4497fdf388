import assert from 'node:assert/strict';
import { Singleton } from 'sinter';
import { Transactional } from 'sinter/transactions';
import { gate, settle } from '../support/gate.js';
import { Saved, fail, isBoom, openLedger, phaseObservers } from './transaction-cases.js';
import type { Subject } from './transaction-subjects.js';

@Singleton()
@Transactional({ isolation: 'serializable', retries: 2 })
export class Options {
  async serializable(work) {
    return work();
  }
  @Transactional({ propagation: 'nested' }) async nested(work) {
    return work();
  }
  @Transactional({ propagation: 'requiresNew' }) async requiresNew(work) {
    return work();
  }
  @Transactional({ propagation: 'mandatory' }) async mandatory(work) {
    return work();
  }
  @Transactional({ readOnly: true }) async readOnly(work) {
    return work();
  }
}

/** Opens a ledger whose `write` goes through the ORM's client, if the subject has one. */
export async function openSubject({ driver, orm }: Subject, ...classes) {
  const app = await openLedger(driver, Options, ...classes);
  const query = (sql, parameters?) => app.ledger.transaction.query(sql, parameters);
  const write = async (entry) => (orm ? orm.insert(entry) : query('insert into ledger values ($1)', [entry]));
  return { ...app, query, write, options: app.container.get(Options) };
}

/** Matches the message of an error or of one of its causes, as ORMs wrap errors. */
export const causedBy = (pattern) => (error) =>
  pattern.test(error.message) || (!!error.cause && causedBy(pattern)(error.cause));

/** Propagation, isolation, readOnly and retries. */
export function optionCases(test, subject: Subject) {
  const open = (...classes) => openSubject(subject, ...classes);
  const raise = (state) => `do $$ begin raise exception 'clash' using errcode = '${state}'; end $$`;

  test("a 'nested' failure loses only its own writes and events", async () => {
    const log = [];
    await using app = await open(phaseObservers(log));
    const { ledger, options, write, saved } = app;
    await ledger.run(async () => {
      await write('before');
      const lost = async () => {
        await options.nested(() => write('lost within'));
        await saved.fireAsync(new Saved());
        await ledger.run(() => write('lost').then(fail));
      };
      await assert.rejects(options.nested(lost), isBoom);
      await assert.rejects(
        options.nested(() => app.query('select 1/0')),
        /division by zero/,
      );
      const swallowing = () => write('swallowed').then(() => app.query('select 1/0').catch(() => {}));
      await assert.rejects(options.nested(swallowing), { code: 'ROLLED_BACK' });
      await options.nested(() => (saved.fire(new Saved()), write('kept')));
    });
    assert.deepEqual(await ledger.entries(), ['before', 'kept']);
    assert.deepEqual(log, ['beforeCompletion', 'afterSuccess', 'afterCompletion']);
  });

  test("overlapping 'nested' calls and their caller do not undo each other", async () => {
    await using app = await open();
    const { ledger, options, write } = app;
    const twice = async (entry) => {
      await write(`${entry}1`);
      await settle();
      await write(`${entry}2`);
    };
    await ledger.run(() =>
      Promise.allSettled([
        options.nested(() => twice('a').then(fail)),
        options.nested(() => twice('b')),
        twice('c'),
        options.nested(() => twice('d').then(fail)),
      ]),
    );
    assert.deepEqual(await ledger.entries(), ['b1', 'b2', 'c1', 'c2']);
  });

  test("a 'nested' call goes down with its caller, and does not hold up the caller's end", async () => {
    await using app = await open();
    const { ledger, options, write } = app;
    await assert.rejects(
      ledger.run(() => options.nested(() => write('released')).then(fail)),
      isBoom,
    );
    for (const ending of [fail, () => {}]) {
      const written = gate();
      let refused;
      const forever = () =>
        write('half')
          .then(written.open)
          .then(() => gate().opened);
      const work = async () => {
        await write('outer');
        refused = assert.rejects(options.nested(forever), /Options\.nested\(\) was rolled back.*without awaiting it/);
        await written.opened;
        return ending();
      };
      await (ending === fail ? assert.rejects(ledger.run(work), isBoom) : ledger.run(work));
      await refused;
    }
    await options.nested(() => write('alone'));
    assert.deepEqual(await ledger.entries(), ['alone', 'outer']);
  });

  test("'mandatory' joins a transaction, and is refused without one", async () => {
    await using app = await open();
    const { ledger, options } = app;
    await assert.rejects(
      options.mandatory(assert.fail),
      /Options\.mandatory\(\) is 'mandatory'.*outside a transaction/,
    );
    await ledger.run(async () => assert.equal(await options.mandatory(() => ledger.id()), await ledger.id()));
  });

  test("'requiresNew' commits by itself, or is refused on a single connection", async () => {
    await using app = await open();
    const { ledger, options, write } = app;
    await options.requiresNew(() => write('alone'));
    const call = ledger.run(() =>
      write('lost')
        .then(() => options.requiresNew(() => write('audit')))
        .then(fail),
    );
    const single = subject.driver.capabilities.connections === 1;
    await assert.rejects(call, single ? /Options\.requiresNew\(\).*Ledger\.run\(\).*single connection/ : isBoom);
    assert.deepEqual(await ledger.entries(), single ? ['alone'] : ['alone', 'audit']);
  });

  test('isolation and readOnly are set for one transaction, and a joined call cannot ask for more', async () => {
    await using app = await open();
    const { ledger, options, manager, write } = app;
    const level = async () =>
      (await app.query("select current_setting('transaction_isolation') as level")).rows[0].level;
    assert.equal(await options.serializable(level), 'serializable');
    assert.equal(await manager.run(level, { isolation: 'repeatable read', readOnly: true }), 'repeatable read');
    assert.equal(await options.serializable(() => manager.run(level, { isolation: 'read committed' })), 'serializable');
    assert.equal(await ledger.run(() => options.readOnly(level)), 'read committed');
    await assert.rejects(
      options.readOnly(() => write('lost')),
      causedBy(/read-only transaction/),
    );
    await assert.rejects(
      ledger.run(() => options.serializable(assert.fail)),
      /Options\.serializable\(\) asks for isolation 'serializable'.*Ledger\.run\(\)/,
    );
    await assert.rejects(
      options.readOnly(() => manager.run(assert.fail, { readOnly: false })),
      /asks for readOnly: false/,
    );
    await ledger.add('writable again');
  });

  test('retries run the outermost call again after a conflict, without the events of the failed tries', async () => {
    const log = [];
    await using app = await open(phaseObservers(log));
    const { ledger, options, write, saved } = app;
    const clashes = [
      () => ledger.run(() => app.query(raise('40001'))).catch(() => {}),
      () => app.query(raise('40P01')),
      () => {},
    ];
    await options.serializable(async () => {
      await write(`${clashes.length} left`);
      await saved.fireAsync(new Saved());
      await clashes.shift()();
    });
    assert.deepEqual(await ledger.entries(), ['1 left']);
    assert.deepEqual(log, ['beforeCompletion', 'afterSuccess', 'async afterSuccess', 'afterCompletion']);
  });

  test('retries end at their number, and repeat neither other failures nor a joined call', async () => {
    const log = [];
    await using app = await open(phaseObservers(log));
    const { options, manager, saved } = app;
    let tries = 0;
    const clash = () => (tries++, saved.fire(new Saved()), app.query(raise('40001')));
    await assert.rejects(options.serializable(clash), /clash/);
    assert.deepEqual([tries, log], [3, ['afterFailure', 'afterCompletion']]);
    await assert.rejects(
      options.serializable(() => (tries++, fail())),
      isBoom,
    );
    await assert.rejects(
      manager.run(() => options.serializable(clash), { isolation: 'serializable' }),
      /clash/,
    );
    assert.equal(tries, 5);
  });
}
