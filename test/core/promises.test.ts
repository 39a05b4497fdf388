// Promises of another realm, as Jest has them, and thenables.
import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import {
  ActivateRequestContext,
  annotate,
  AsyncBeanError,
  AutoClose,
  Bootstrap,
  Disposes,
  Inject,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Produces,
  RequestScoped,
  Shutdown,
  Singleton,
  Startup,
  token,
} from 'sinter';
import { test } from 'uvu';
import { onEachPath } from '../support/paths.js';
import { beans, boot, rejection } from '../support/problems.js';

class Ping {}
const Product = token<any>('Product');
const ForeignPromise = runInNewContext('Promise');

// Bluebird generates code as it loads, so it takes part only where that is allowed.
const Bluebird = process.execArgv.includes('--disallow-code-generation-from-strings')
  ? undefined
  : (await import('bluebird')).default;

let log: string[] = [];
test.before.each(() => void (log = []));

const nextTurn = (resolve: () => void) => setImmediate(resolve);

/** Each kind runs `work` on a later turn of the event loop, and settles as that does. */
const kinds: Record<string, (work: () => unknown) => any> = {
  'a promise of another realm': (work) => new ForeignPromise(nextTurn).then(work),
  ...(Bluebird && { 'a Bluebird promise': (work) => new Bluebird(nextTurn).then(work) }),
  // Like a query builder, it starts its work anew for each call of `then`, and not before.
  'a lazy thenable': (work) => ({ then: (...handlers) => new Promise(setImmediate).then(work).then(...handlers) }),
};

for (const [kind, later] of Object.entries(kinds)) {
  const step = (name: string) => later(() => log.push(name));
  const failure = new Error('failed later');
  const fail = () => later(() => Promise.reject(failure));

  onEachPath(`ASYNC-07 ${kind} from a destruction hook is awaited`, async (path) => {
    class Part {
      @PreDestroy() end() {
        log.push('part');
      }
    }
    @AutoClose()
    @Inject(Part, Product)
    class Journal {
      @PreDestroy() flush() {
        return step('flushed');
      }
      close() {
        return step('closed');
      }
    }
    class Maker {
      @Produces(Product) make() {
        return {};
      }
      @Disposes(Product) drop(_product) {
        return step('disposed');
      }
    }
    const Owner = annotate(class {}, [Singleton(), Inject(Journal)]);
    const container = await boot(Part, Journal, Maker, Owner);
    const expected = ['flushed', 'closed', 'disposed', 'part'];
    await path.repeat(async () => {
      await container.destroy(await path.get(container, Journal));
      assert.deepEqual(log.splice(0), expected);
    });
    await path.get(container, Owner);
    await container.close();
    assert.deepEqual(log, expected);
  });

  onEachPath(
    `${kind} from an initializer or @PostConstruct is awaited by getAsync, and refused by get`,
    async (path) => {
      class Wired {
        @Inject(Ping) wire(_ping: Ping) {
          return step('wired');
        }
      }
      class Started {
        @PostConstruct() start() {
          return step('started');
        }
      }
      const User = annotate(class {}, [Inject(Wired, Started)]);
      await using container = await boot(Ping, Wired, Started, User);
      await path.repeat(async () => {
        if (path.method === 'get') {
          for (const type of [Wired, Started]) assert.throws(() => container.get(type), AsyncBeanError);
        } else {
          await container.getAsync(User);
          assert.deepEqual(log.splice(0), ['wired', 'started']);
        }
      });
      // Lets the steps that get() gave up on end within this test.
      await later(() => {});
    },
  );

  onEachPath(`ASYNC-07 ${kind} from a method under @ActivateRequestContext keeps the request open`, async (path) => {
    @RequestScoped()
    class Visit {
      use() {
        return log.push('used');
      }
      @PreDestroy() end() {
        log.push('ended');
      }
    }
    class Batch {
      @Inject(Visit) visit!: Visit;
      @ActivateRequestContext() run() {
        const visit = container.beanManager.unwrap(this.visit);
        return later(() => visit.use());
      }
    }
    await using container = await boot(Visit, Batch);
    await path.repeat(async () => {
      assert.equal(await (await path.get(container, Batch)).run(), 1);
      assert.deepEqual(log.splice(0), ['used', 'ended']);
    });
  });

  onEachPath(`ASYNC-07 ${kind} from an async observer is awaited`, async (path) => {
    class Listener {
      @ObservesAsync(Ping) first() {
        return step('first');
      }
      @PreDestroy() end() {
        log.push('ended');
      }
      @ObservesAsync(Ping) static second() {
        log.push('second');
      }
    }
    await using container = await boot(Listener);
    await path.repeat(async () => {
      await container.emitter().fireAsync(new Ping(), { mode: path.method === 'get' ? 'serial' : 'parallel' });
      assert.deepEqual(
        log.splice(0).filter((entry) => entry !== 'second'),
        ['first', 'ended'],
      );
    });
  });

  test(`${kind} from an observer of Startup or Shutdown is awaited`, async () => {
    class Host {
      @Observes(Startup) start() {
        return step('started');
      }
      @Observes(Shutdown) stop() {
        return step('stopped');
      }
    }
    const container = await boot(Host);
    assert.deepEqual(log, ['started']);
    await container.close();
    assert.deepEqual(log, ['started', 'stopped']);
  });

  test(`the failure of ${kind} reaches the caller`, async () => {
    class Starter {
      @PostConstruct() start() {
        return fail();
      }
    }
    class Stopper {
      @PreDestroy() stop() {
        return fail();
      }
      @ObservesAsync(Ping) static hear() {
        return fail();
      }
    }
    await using container = await boot(Starter, Stopper);
    assert.equal(await rejection(container.getAsync(Starter)), failure);
    assert.deepEqual((await rejection(container.destroy(container.get(Stopper)))).errors, [failure]);
    assert.deepEqual((await rejection(container.emitter().fireAsync(new Ping()))).errors, [failure]);
  });
}

onEachPath('ASYNC-07 a promise of another realm from a producer or a factory stands for its value', async (path) => {
  class Maker {
    @Produces(Product) make() {
      return ForeignPromise.resolve('made');
    }
  }
  class User {
    @Inject(Product) product: unknown;
  }
  for (const bootstrap of [beans(Maker), new Bootstrap().factory(Product, [], new Maker().make)]) {
    await using container = await bootstrap.beanClasses(User).initialize();
    await path.repeat(async () => {
      if (path.method === 'get') assert.throws(() => container.get(User), AsyncBeanError);
      else assert.equal((await container.getAsync(User)).product, 'made');
    });
  }
});

test('an async function of another realm makes a singleton asynchronous', async () => {
  const produce = runInNewContext('async () => "made"');
  await using container = await new Bootstrap().factory(Product, [], produce, { scope: Singleton }).initialize();
  assert.equal(container.get(Product), 'made');
});

onEachPath('a bean or a product that merely has a then is handed over untouched', async (path) => {
  class Builder {
    then() {
      log.push('then');
    }
    @PreDestroy() end() {}
  }
  const promise = Bluebird?.resolve('inner') ?? new Builder();
  class User {
    @Inject(Builder) builder!: Builder;
    @Inject(Product) product: unknown;
    @Inject(Ping) ping: unknown;
  }
  await using container = await beans(Builder, User)
    .factory(Product, [], () => promise)
    .factory(Ping, [], () => new Builder(), { scope: Singleton })
    .initialize();
  await path.repeat(async () => {
    const user = await path.get(container, User);
    assert.ok(user.builder instanceof Builder && user.ping instanceof Builder);
    assert.equal(user.product, promise);
    assert.equal(container.get(Product), promise);
    await container.destroy(user);
  });
  assert.deepEqual(log, []);
});

test.run();
