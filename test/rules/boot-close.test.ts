import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  ApplicationScoped,
  BeforeDestroyed,
  Container,
  Destroyed,
  Emitter,
  IllegalStateError,
  Inject,
  Observes,
  ObservesAsync,
  PreDestroy,
  RequestScoped,
  ScopeEvent,
  Shutdown,
  Singleton,
} from 'sinter';
import { BeforeShutdown } from 'sinter/spi';
import { gate, pendingTimers, settle } from '../support/gate.js';
import { beans, boot } from '../support/problems.js';

test('BOOT-04 close runs its steps in order', async () => {
  const log: string[] = [];
  @ApplicationScoped()
  class Pool {
    @Observes(ScopeEvent) @Destroyed(ApplicationScoped) static after() {
      log.push('Destroyed');
    }
    @Observes(ScopeEvent) @BeforeDestroyed(ApplicationScoped) before() {
      log.push('BeforeDestroyed');
    }
    @Observes(Shutdown) shutdown() {
      log.push('Shutdown');
    }
    @PreDestroy() async stop() {
      await settle();
      log.push('PreDestroy');
    }
  }
  const container = await beans(Pool)
    .observe(BeforeShutdown, () => log.push('BeforeShutdown'))
    .initialize();
  await container.close();
  assert.deepEqual(log, ['Shutdown', 'BeforeDestroyed', 'PreDestroy', 'Destroyed', 'BeforeShutdown']);
});

test('BOOT-04 close waits for open requests and deliveries, and leaves no timer', async () => {
  const [log, request, delivery] = [[] as string[], gate(), gate()];
  class Listener {
    @ObservesAsync(Date) async on() {
      await delivery.opened;
      log.push('delivery');
    }
    @Observes(Shutdown) shutdown() {
      log.push('Shutdown');
    }
  }
  const timers = pendingTimers();
  const container = await boot(Listener);
  const work = container.runInRequest(async () => {
    await request.opened;
    log.push('request');
  });
  container.emitter().post(new Date());
  const closed = container.close();
  for (const step of [request, delivery]) {
    await settle();
    step.open();
  }
  await Promise.all([work, closed]);
  assert.deepEqual(log, ['request', 'delivery', 'Shutdown']);
  assert.equal(pendingTimers(), timers);
});

test('BOOT-04 while draining, outside requests are refused, and those the work opens are awaited', async () => {
  const [log, outer, inner] = [[] as string[], gate(), gate()];
  class Listener {
    @Observes(Shutdown) shutdown() {
      log.push('Shutdown');
    }
  }
  const container = await boot(Listener);
  let nested: Promise<void> | undefined;
  const work = container.runInRequest(async () => {
    await outer.opened;
    nested = container.runInRequest(async () => {
      await inner.opened;
      log.push('nested');
    });
  });
  const closed = container.close();
  await assert.rejects(
    container.runInRequest(() => log.push('outsider')),
    IllegalStateError,
  );
  outer.open();
  await work;
  await settle();
  inner.open();
  await Promise.all([nested, closed]);
  assert.deepEqual(log, ['nested', 'Shutdown']);
});

test('BOOT-04 a delivery under way may still open a request', async () => {
  const [log, release] = [[] as unknown[], gate()];
  @RequestScoped()
  class Visit {
    name = 'visit';
  }
  class Listener {
    @Inject(Container) container!: Container;
    @ObservesAsync(Date) async on() {
      await release.opened;
      log.push(await this.container.runInRequest(() => this.container.get(Visit).name));
    }
  }
  const container = await boot(Listener, Visit);
  const delivery = container.emitter().fireAsync(new Date());
  const closed = container.close();
  release.open();
  await Promise.all([delivery, closed]);
  assert.deepEqual(log, ['visit']);
});

test('BOOT-04 after the timeout close goes on, and destroys the beans of the stuck request once', async () => {
  const [log, release] = [[] as string[], gate()];
  @Singleton()
  class Pool {
    @PreDestroy() stop() {
      log.push('pool');
    }
  }
  @RequestScoped()
  class Visit {
    @Inject(Pool) pool!: Pool;
    touch() {}
    @PreDestroy() stop() {
      log.push('visit');
    }
  }
  const container = await beans(Pool, Visit)
    .onError(() => {})
    .initialize();
  const stuck = container.runInRequest(() => {
    container.get(Visit).touch();
    return release.opened;
  });
  await container.close({ timeout: 10 });
  assert.deepEqual(log, ['visit', 'pool']);
  release.open();
  await stuck;
  assert.deepEqual(log, ['visit', 'pool']);
});

test('BOOT-04 drain: false lets a request close its own container', async () => {
  const container = await boot();
  const outcome = await container.runInRequest(() =>
    Promise.race([container.close({ drain: false }).then(() => 'closed'), settle().then(() => 'waiting')]),
  );
  assert.equal(outcome, 'closed');
});

test('BOOT-04 singletons and application-scoped beans are destroyed in one dependency order', async () => {
  const log: string[] = [];
  class Logged {
    touch() {}
    @PreDestroy() stop() {
      log.push(this.constructor.name);
    }
  }
  @ApplicationScoped()
  class Disk extends Logged {}
  @Singleton()
  class Database extends Logged {
    @Inject(Disk) disk!: Disk;
  }
  @ApplicationScoped()
  class Orders extends Logged {
    @Inject(Database) database!: Database;
  }
  @Singleton()
  class Server extends Logged {
    @Inject(Orders) orders!: Orders;
  }
  const container = await boot(Disk, Database, Orders, Server);
  for (const type of [Server, Orders, Disk]) container.get<Logged>(type).touch();
  await container.close();
  assert.deepEqual(log, ['Server', 'Orders', 'Database', 'Disk']);
});

test('BOOT-04 a hook may look up, fire and first create a bean, which is then destroyed too', async () => {
  const log: string[] = [];
  @ApplicationScoped()
  class Journal {
    write(text: string) {
      log.push(text);
    }
    @Observes(String) hear(text: string) {
      log.push(text);
    }
    @PreDestroy() stop() {
      log.push('journal destroyed');
    }
  }
  @Singleton()
  class Server {
    @Inject(Journal) journal!: Journal;
    @Inject(Container) container!: Container;
    @Inject(Emitter.of(String)) texts!: Emitter<string>;
    @PreDestroy() async stop() {
      await settle();
      this.journal.write('proxy');
      this.container.get(Journal).write('lookup');
      this.texts.fire('event');
    }
  }
  const container = await boot(Journal, Server);
  container.get(Server);
  await container.close();
  assert.deepEqual(log, ['proxy', 'lookup', 'event', 'journal destroyed']);
});

for (const Scope of [Singleton, ApplicationScoped]) {
  test(`BOOT-04 the last two events never bring a destroyed @${Scope.name} bean back`, async () => {
    let made = 0;
    @Scope()
    class Pool {
      id = ++made;
      @Observes(ScopeEvent) @Destroyed(ApplicationScoped) after() {}
    }
    const errors: unknown[] = [];
    const container = await beans(Pool)
      .observe(BeforeShutdown, (_, manager) => manager.createInstance().select(Pool).get().id)
      .onError((error) => errors.push(error))
      .initialize();
    assert.equal(container.get(Pool).id, 1);
    await container.close();
    assert.equal(made, 1);
    assert.deepEqual(
      errors.map((error) => error instanceof IllegalStateError),
      [true],
    );
  });
}

test('BOOT-05 a closed container refuses lookups, firing and proxies', async () => {
  @ApplicationScoped()
  class Proxied {
    touch() {}
  }
  @Singleton()
  class Shared {}
  class Plain {}
  const container = await boot(Proxied, Shared, Plain);
  const [proxy, instance, emitter] = [container.get(Proxied), container.select(Plain), container.emitter(Date)];
  const uses = [
    () => container.get(Shared),
    () => container.get(Plain),
    () => instance.get(),
    () => emitter.fire(new Date()),
    () => proxy.touch(),
  ];
  for (const use of uses) use();
  assert.equal(container.running, true);
  await container.close();
  assert.equal(container.running, false);
  for (const use of uses) assert.throws(use, IllegalStateError, String(use));
  await assert.rejects(container.getAsync(Plain), IllegalStateError);
  await assert.rejects(emitter.fireAsync(new Date()), IllegalStateError);
  await assert.rejects(
    container.runInRequest(() => {}),
    IllegalStateError,
  );
});

test('BOOT-05 closing again, meanwhile or later, repeats nothing', async () => {
  const log: string[] = [];
  @Singleton()
  class Pool {
    @Observes(Shutdown) shutdown() {
      log.push('Shutdown');
    }
    @PreDestroy() async stop() {
      await settle();
      log.push('PreDestroy');
    }
  }
  const container = await boot(Pool);
  void container.close();
  await container.close();
  assert.deepEqual(log, ['Shutdown', 'PreDestroy']);
  await container[Symbol.asyncDispose]();
  assert.deepEqual(log, ['Shutdown', 'PreDestroy']);
});

test.run();
