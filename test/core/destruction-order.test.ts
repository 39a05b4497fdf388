import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  annotate,
  ApplicationScoped,
  Dependent,
  Disposes,
  Emitter,
  Inject,
  Instance,
  Observes,
  ObservesAsync,
  PreDestroy,
  Produces,
  RequestScoped,
  Singleton,
  token,
} from 'sinter';
import { test } from 'uvu';
import { settle } from '../support/gate.js';
import { onEachPath } from '../support/paths.js';
import { beans, boot } from '../support/problems.js';

const Product = token<object>('Product');

let log: string[] = [];
test.before.each(() => void (log = []));

test('a singleton outlives the product whose disposer needs it, even if it was created later', async () => {
  const log: string[] = [];
  class Connection {}
  @Singleton()
  class Audit {
    @PreDestroy() close() {
      log.push('audit');
    }
  }
  class Pool {
    @Produces(Connection) @Singleton() static open() {
      return new Connection();
    }
    @Disposes(Connection, { inject: [Audit] }) static close(_connection: Connection, _audit: Audit) {
      log.push('connection');
    }
  }
  await using container = await boot(Audit, Pool);
  container.get(Connection);
  container.get(Audit);
  await container.close();
  assert.deepEqual(log, ['connection', 'audit']);
});

test('the dependents of a bean are destroyed after it, the newest first', async () => {
  const log: string[] = [];
  class Older {
    @PreDestroy() close() {
      log.push('older');
    }
  }
  class Newer {
    @PreDestroy() close() {
      log.push('newer');
    }
  }
  class Owner {
    @Inject(Older) older!: Older;
    @Inject(Newer) newer!: Newer;
    @PreDestroy() close() {
      log.push('owner');
    }
  }
  await using container = await boot(Older, Newer, Owner);
  await container.destroy(container.get(Owner));
  assert.deepEqual(log, ['owner', 'newer', 'older']);
});

test("ASYNC-06 a disposer's dependents are destroyed before what they depend on", async () => {
  @Singleton()
  class Pool {
    @PreDestroy() close() {
      log.push('pool');
    }
  }
  @Inject(Pool)
  class Writer {
    @PreDestroy() async flush() {
      await sleep(5);
      log.push('writer');
    }
  }
  @RequestScoped()
  class User {}
  class Maker {
    @Produces(Product) @Singleton() static make() {
      return {};
    }
    @Disposes(Product, { inject: [Writer, User] }) static dispose() {
      log.push('disposer');
    }
  }
  const container = await boot(Pool, Writer, User, Maker);
  container.get(Product);
  await container.close();
  assert.deepEqual(log, ['disposer', 'writer', 'pool']);
});

test('SCOPE-07 a bean outlives the beans that it looks up and that inject it', async () => {
  class Plugin {
    @PreDestroy() end() {
      log.push('plugin');
    }
  }
  @Singleton()
  @Inject(Instance.of(Plugin))
  class Registry {
    @PreDestroy() end() {
      log.push('registry');
    }
  }
  const container = await boot(Registry, annotate(Plugin, [Singleton, Inject(Registry)]));
  container.get(Plugin);
  await container.close();
  assert.deepEqual(log, ['plugin', 'registry']);
});

class Farewell {}

function named(name: string) {
  return class {
    use() {}
    @PreDestroy() end() {
      log.push(name);
    }
  };
}

for (const between of ['directly', 'through a dependent', 'through a singleton']) {
  onEachPath(
    `in a cycle through a proxy, a bean goes before the one that it was built from ${between}`,
    async (path) => {
      for (const first of ['pool', 'statistics']) {
        const [Pool, Statistics, Link] = ['pool', 'statistics', 'link'].map(named);
        annotate(Pool, [Singleton(), Inject(Statistics)]);
        annotate(Link, [between === 'through a singleton' ? Singleton() : Dependent(), Inject(Pool)]);
        annotate(Statistics, [ApplicationScoped(), Inject(between === 'directly' ? Pool : Link)]);
        const container = await boot(...(first === 'pool' ? [Pool, Link, Statistics] : [Statistics, Link, Pool]));
        await path.warm(container, Statistics);
        if (first === 'pool') await path.get(container, Pool);
        (await path.get(container, Statistics)).use();
        log = [];
        await container.close();
        assert.deepEqual(log, between === 'directly' ? ['statistics', 'pool'] : ['statistics', 'link', 'pool']);
      }
    },
  );
}

const listeners = [
  [Singleton, 'always'],
  [Singleton, 'ifExists'],
  [ApplicationScoped, 'always'],
  [RequestScoped, 'always'],
  [Dependent, 'ifExists'],
] as const;

for (const [scope, reception] of listeners) {
  for (const method of ['fire', 'post']) {
    const title = `${method}() from a hook reaches no destroyed @${scope.name} observer with reception ${reception}`;
    onEachPath(title, async (path) => {
      const instances = [];
      class Listener {
        state = 'alive';
        constructor() {
          instances.push(this);
        }
        hear() {
          log.push(`heard while ${this.state}`);
        }
        @PreDestroy() async end() {
          await settle();
          this.state = 'destroyed';
        }
      }
      const observes = method === 'fire' ? Observes : ObservesAsync;
      annotate(Listener, [scope()], { hear: [observes(Farewell, { reception })] });
      class Speaker {
        @PreDestroy() end() {
          container.emitter()[method](new Farewell());
        }
      }
      const outer = scope === RequestScoped ? RequestScoped : Singleton;
      const Room = annotate(class {}, [outer(), Inject(Listener)]);
      const container = await beans(annotate(Speaker, [outer()]), Listener, Room)
        .onError((error) => log.push(String(error)))
        .initialize();
      await container.runInRequest(async () => {
        // The listener is the newer bean, so by age alone it would be destroyed first.
        for (const type of [Speaker, Room, ...(scope === Dependent ? [] : [Listener])]) {
          container.beanManager.unwrap(await path.get(container, type));
        }
        await path.repeat(() => container.emitter().fire(new Farewell()));
      });
      await container.close();
      assert.deepEqual(
        log.filter((entry) => entry !== 'heard while alive'),
        [],
      );
      assert.deepEqual(new Set(instances.map(({ state }) => state)), new Set(['destroyed']));
    });
  }
}

/** Each gives the injection through which a user reaches a `Used` lazily, and how the user's hook does so. */
const lazyUses = {
  'that injects an emitter of its event': [() => Emitter.of(Farewell), (emitter) => emitter.fire(new Farewell())],
  'that looks it up': [(Used) => Instance.of(Used), (lookup) => lookup.get().hear()],
} as const;

for (const [how, [injection, use]] of Object.entries(lazyUses)) {
  onEachPath(`a bean outlives an older one ${how}`, async (path) => {
    @Singleton()
    class Used extends named('used') {
      @Observes(Farewell) hear() {
        log.push('heard');
      }
    }
    @Singleton()
    class User {
      @Inject(injection(Used)) way;
      @PreDestroy() end() {
        use(this.way);
      }
    }
    const container = await boot(Used, User);
    await path.warm(container, User, Used);
    await container.beanManager.getContext(Singleton).destroy(container.beanManager.getBeans(Used)[0]);
    for (const type of [User, Used]) await path.get(container, type);
    log = [];
    await container.close();
    assert.deepEqual(log, ['heard', 'used']);
  });
}

test('where hooks use each other in a circle, the later one still reaches the earlier, with a warning', async () => {
  class Peer {
    peer;
    greet() {
      log.push('greeted');
    }
    @PreDestroy() end() {
      this.peer.greet();
    }
  }
  const [Left, Right] = [class Left extends Peer {}, class Right extends Peer {}];
  annotate(Left, [ApplicationScoped()], { peer: [Inject(Right)] });
  annotate(Right, [ApplicationScoped()], { peer: [Inject(Left)] });
  const container = await boot(Left, Right);
  for (const type of [Left, Right]) container.beanManager.unwrap(container.get(type));
  const { warn } = console;
  console.warn = (message) => log.push(message);
  await container.close().finally(() => (console.warn = warn));
  assert.match(log.join('\n'), /^greeted\n.*Right[^]*\ngreeted$/);
});

@RequestScoped()
class Journal {
  readonly lines: string[] = [];
  @PreDestroy() flush() {
    log.push(`flushed ${this.lines.join()}`);
  }
}

@Inject(Journal)
class Clerk {
  constructor(readonly journal: Journal) {}
  @Observes(Date) note() {}
  @Produces(Product) make() {
    return {};
  }
  @PreDestroy() async leave() {
    await new Promise(setImmediate);
    this.journal.lines.push('left');
  }
}

@Inject(Clerk)
class Office {
  constructor(_clerk: Clerk) {
    throw new Error('locked');
  }
}

onEachPath('a request outlasts the hooks of the dependents that the container discards in it', async (path) => {
  await using parent = await boot(Journal, Clerk, Office);
  await using child = await beans().parent(parent).initialize();
  for (const container of [parent, child]) {
    const uses = [
      () => container.emitter().fire(new Date()),
      () => path.get(container, Product),
      () => assert.rejects(path.get(container, Office), /locked/),
    ];
    await path.repeat(async () => {
      log = [];
      for (const use of uses) await container.runInRequest<unknown>(use);
      assert.deepEqual(log, ['flushed left', 'flushed left', 'flushed left']);
    });
  }
});

test('the timeout of close() holds for an open request in which a discarded dependent is stuck', async () => {
  class Stuck {
    @Observes(Date) note() {}
    @PreDestroy() leave() {
      return new Promise(() => {});
    }
  }
  const container = await boot(Journal, Stuck);
  void container.runInRequest(() => {
    container.get(Journal).lines.push('open');
    container.emitter().fire(new Date());
    return new Promise(() => {});
  });
  await container.close({ timeout: 0 });
  assert.deepEqual(log, ['flushed open']);
});

test.run();
