import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import {
  ApplicationScoped,
  ContextNotActiveError,
  IllegalStateError,
  Inject,
  ObservesAsync,
  PreDestroy,
  RequestScoped,
  scope,
  Singleton,
} from 'sinter';
import { AfterBeanDiscovery, keyedContext } from 'sinter/spi';
import type { KeyedContextOptions } from 'sinter/spi';
import { gate, pendingTimers, settle } from '../support/gate.js';
import { beans, onlyProblem, rejection, thrown } from '../support/problems.js';

const TenantScoped = scope('TenantScoped', { normal: true });

/** A container with a keyed context, and a cart that is labelled with its key on first use. */
async function shop(options?: KeyedContextOptions, ...classes: Parameters<typeof beans>) {
  const destroyed: string[] = [];
  const errors: AggregateError[] = [];
  @TenantScoped()
  class Cart {
    owner = '';
    visits = 0;
    @PreDestroy() empty() {
      destroyed.push(this.owner);
      if (this.owner === 'broken') throw new Error('cannot empty');
    }
  }
  const tenants = keyedContext<string>(TenantScoped, options);
  const container = await beans(Cart, ...classes)
    .observe(AfterBeanDiscovery, (event) => event.addContext(tenants))
    .onError((error) => errors.push(error as AggregateError))
    .initialize();
  const cart = container.get(Cart);
  const visit = (key: string) => tenants.run(key, () => ((cart.owner = key), ++cart.visits));
  /** Keeps the key in use until the returned function is called, which gives the cart's owner at that time. */
  const occupy = (key: string) => {
    const release = gate();
    const work = tenants.run(key, () => (visit(key), release.opened.then(() => cart.owner)));
    return () => (release.open(), work);
  };
  return { container, tenants, cart, visit, occupy, destroyed, errors, [Symbol.asyncDispose]: () => container.close() };
}

test('each key has its own beans, which last from one run to the next', async () => {
  await using app = await shop();
  assert.deepEqual(['a', 'b', 'a', 'a', 'b'].map(app.visit), [1, 1, 2, 3, 2]);
  assert.equal(app.tenants.size, 2);
});

test('overlapping and nested runs each see their own key', async () => {
  await using app = await shop();
  const [finishA, finishB] = [app.occupy('a'), app.occupy('b')];
  assert.deepEqual([await finishB(), await finishA()], ['b', 'a']);
  assert.deepEqual(
    app.tenants.run('a', () => [app.tenants.run('b', () => app.cart.owner), app.cart.owner]),
    ['b', 'a'],
  );
});

test('outside every key the error names the bean and the call that fixes it', async () => {
  await using app = await shop();
  const error = thrown(() => app.cart.owner);
  assert.ok(error instanceof ContextNotActiveError);
  for (const pattern of [/Cart/, /TenantScoped/, /run\(key/]) assert.match(error.message, pattern);
  await using hinted = await shop({ activationHint: 'log in first' });
  assert.throws(() => hinted.cart.owner, /log in first/);
});

test("end destroys one key's beans, once, and the next run starts afresh", async () => {
  await using app = await shop();
  ['a', 'b'].forEach(app.visit);
  await Promise.all(['a', 'a', 'unknown'].map((key) => app.tenants.end(key)));
  assert.deepEqual(app.destroyed, ['a']);
  assert.deepEqual(['a', 'b'].map(app.visit), [1, 2]);
});

test('end leaves running work its beans until that work is done', async () => {
  await using app = await shop();
  const finish = app.occupy('a');
  await app.tenants.end('a');
  assert.deepEqual(app.destroyed, []);
  assert.equal(app.visit('a'), 1);
  assert.equal(await finish(), 'a');
  assert.deepEqual(app.destroyed, ['a']);
  assert.equal(app.visit('a'), 2);
});

test('work that outlives its ended key gets ContextNotActiveError', async () => {
  await using app = await shop();
  const release = gate();
  const { stray } = app.tenants.run('a', () => ({ stray: release.opened.then(() => app.cart.owner) }));
  await app.tenants.end('a');
  release.open();
  await assert.rejects(stray, ContextNotActiveError);
});

test('a failing hook rejects end, and goes to onError on eviction', async () => {
  await using app = await shop({ maxKeys: 1 });
  app.visit('broken');
  const error = await rejection(app.tenants.end('broken'));
  assert.ok(error instanceof AggregateError);
  assert.equal(error.errors[0].message, 'cannot empty');
  ['broken', 'other'].forEach(app.visit);
  await settle();
  assert.equal(app.errors.length, 1);
  assert.match(app.errors[0]!.message, /cannot empty/);
});

test('maxKeys evicts the least recently used key', async () => {
  await using app = await shop({ maxKeys: 2 });
  ['a', 'b', 'a', 'c', 'd'].forEach(app.visit);
  assert.deepEqual([app.destroyed, app.tenants.size], [['b', 'a'], 2]);
});

test('maxKeys never evicts a key in use, and catches up afterwards', async () => {
  await using app = await shop({ maxKeys: 1 });
  const [finishA, finishB] = [app.occupy('a'), app.occupy('b')];
  assert.deepEqual([app.destroyed, app.tenants.size], [[], 2]);
  assert.equal(await finishA(), 'a');
  assert.deepEqual([app.destroyed, app.tenants.size], [['a'], 1]);
  assert.equal(await finishB(), 'b');
});

test('a run that throws or rejects passes its error on, and frees its key', async () => {
  await using app = await shop({ maxKeys: 1 });
  const failure = new Error('failed');
  assert.equal(
    thrown(() =>
      app.tenants.run('a', () => {
        throw failure;
      }),
    ),
    failure,
  );
  assert.equal(await rejection(app.tenants.run('b', () => Promise.reject(failure))), failure);
  app.visit('c');
  assert.deepEqual([app.tenants.size, app.destroyed], [1, []]);
});

test('idleTimeout ends an idle key but not a busy one, with timers that let the process exit', async () => {
  await using app = await shop({ idleTimeout: 5 });
  const timers = pendingTimers();
  const finish = app.occupy('busy');
  app.visit('idle');
  assert.equal(pendingTimers(), timers);
  await sleep(30);
  assert.deepEqual(app.destroyed, ['idle']);
  assert.equal(await finish(), 'busy');
  await sleep(30);
  assert.deepEqual([app.destroyed, app.tenants.size], [['idle', 'busy'], 0]);
});

test("async observers keep the caller's key, which stays in use until they end", async () => {
  const [release, seen] = [gate(), [] as string[]];
  class Listener {
    @ObservesAsync(Date) async on() {
      await release.opened;
      seen.push(app.cart.owner);
    }
  }
  await using app = await shop({ maxKeys: 1 }, Listener);
  app.visit('a');
  app.tenants.run('a', () => app.container.emitter().post(new Date()));
  app.visit('b');
  await app.tenants.end('a');
  assert.ok(!app.destroyed.includes('a'));
  release.open();
  await app.container.beanManager.idle();
  assert.deepEqual(seen, ['a']);
  assert.ok(app.destroyed.includes('a'));
});

for (const Scope of [Singleton, ApplicationScoped]) {
  test(`SCOPE-11 a @${Scope.name} bean is created outside the key that triggers it`, async () => {
    @Scope()
    class Poller {
      later = settle().then(() => thrown(() => app.cart.owner));
    }
    await using app = await shop({}, Poller);
    assert.ok((await app.tenants.run('a', () => app.container.get(Poller).later)) instanceof ContextNotActiveError);
  });
}

test("a key's bean sees each request's own beans through a proxy", async () => {
  @RequestScoped()
  class User {
    name = 'first visitor';
  }
  @TenantScoped()
  class Greeting {
    @Inject(User) user!: User;
    text() {
      return this.user.name;
    }
  }
  await using app = await shop({}, User, Greeting);
  const greet = (name: string) =>
    app.container.runInRequest(() => {
      app.container.get(User).name = name;
      return app.tenants.run('a', () => app.container.get(Greeting).text());
    });
  assert.deepEqual([await greet('one'), await greet('two')], ['one', 'two']);
});

test('close ends every key before the singletons, and hooks still reach their neighbours', async () => {
  const log: string[] = [];
  @Singleton()
  class Database {
    @PreDestroy() stop() {
      log.push('database');
    }
  }
  @TenantScoped()
  class Journal {
    write(text: string) {
      log.push(text);
    }
    @PreDestroy() stop() {
      log.push('journal');
    }
  }
  @TenantScoped()
  class Account {
    @Inject(Database) database!: Database;
    @Inject(Journal) journal!: Journal;
    @PreDestroy() async stop() {
      await settle();
      this.journal.write('account');
    }
  }
  const app = await shop({}, Database, Journal, Account);
  app.tenants.run('a', () => app.container.get(Account).journal.write('opened'));
  app.visit('b');
  await app.container.close();
  assert.deepEqual([log, app.destroyed, app.tenants.size], [['opened', 'account', 'journal', 'database'], ['b'], 0]);
  assert.throws(() => app.visit('a'), IllegalStateError);
});

test('a context serves one container at a time, and is free again after a close, a validation or a failed boot', async () => {
  const tenants = keyedContext(TenantScoped);
  const bootstrap = beans().observe(AfterBeanDiscovery, (event) => event.addContext(tenants));
  assert.throws(() => tenants.run('a', () => {}), /addContext/);
  await bootstrap.validate();
  await onlyProblem(
    bootstrap.copy().observe(AfterBeanDiscovery, (event) => event.addProblem('house rule')),
    /house rule/,
  );
  const first = await bootstrap.initialize();
  await onlyProblem(bootstrap, /already serves/);
  assert.equal(
    tenants.run('a', () => 'still served'),
    'still served',
  );
  await first.close();
  await using _ = await bootstrap.initialize();
  assert.equal(
    tenants.run('a', () => 'served again'),
    'served again',
  );
});

test('bad options, keys and functions are a TypeError', async () => {
  for (const options of [
    { idleTimeout: 0 },
    { idleTimeout: 2 ** 31 },
    { idleTimeout: '5' },
    { maxKeys: 0 },
    { maxKeys: 1.5 },
    { maxkeys: 1 },
  ]) {
    assert.throws(() => keyedContext(TenantScoped, options as never), {
      name: 'TypeError',
      message: new RegExp(Object.keys(options)[0]!),
    });
  }
  assert.throws(() => keyedContext('TenantScoped' as never), TypeError);
  await using app = await shop();
  assert.throws(() => app.visit(undefined as never), TypeError);
  assert.throws(() => app.tenants.run('a', undefined as never), TypeError);
});

test.run();
