// Creation, delivery and destruction that overlap each other or fail half-way.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  annotate,
  ApplicationScoped,
  AroundConstruct,
  Container,
  Decorator,
  Delegate,
  DeliveryTimeoutError,
  dep,
  Disposes,
  Emitter,
  Implements,
  Inject,
  Instance,
  Interceptor,
  interceptorBinding,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  RequestScoped,
  scope,
  Shutdown,
  Singleton,
  Startup,
  token,
} from 'sinter';
import { AfterBeanDiscovery, keyedContext } from 'sinter/spi';
import { test } from 'uvu';
import { beans, boot, onlyProblem, rejection } from '../support/problems.js';

class Ready {}
const Product = token<object>('Product');
const Guarded = interceptorBinding('Guarded');
const never = () => new Promise(() => {});

let log: string[] = [];
test.before.each(() => void (log = []));

@Singleton()
@Inject(Emitter.of(Ready))
class Announcer {
  constructor(readonly ready: Emitter<Ready>) {}
}

test('ASYNC-04 awaiting a delivery whose observer needs the bean being created fails instead of hanging', async () => {
  class Db extends Announcer {
    @PostConstruct() async open() {
      await this.ready.fireAsync(new Ready());
    }
  }
  @Singleton()
  @Inject(Db)
  class Cache {
    @ObservesAsync(Ready) warm() {}
  }
  await onlyProblem(beans(Db, Cache), /Db -> Cache -> Db/);
});

test('ASYNC-04 an event posted during creation waits for the bean', async () => {
  class Db extends Announcer {
    @PostConstruct() async open() {
      this.ready.post(new Ready());
      await sleep(5);
      log.push('open');
    }
    @ObservesAsync(Ready) hear() {
      log.push('heard');
    }
  }
  await (await boot(Db)).close();
  assert.deepEqual(log, ['open', 'heard']);
});

test('BOOT-04 the timeout holds while the creation of a request bean is stuck', async () => {
  @RequestScoped()
  class Stuck {
    @PostConstruct() async open() {
      await never();
    }
  }
  const container = await boot(Stuck);
  void container.runInRequest(() => container.getAsync(Stuck));
  await container.close({ timeout: 20 });
  assert.equal(container.running, false);
});

test('BOOT-04 an event that a destruction hook posts is still delivered', async () => {
  class Leaver extends Announcer {
    @PreDestroy() leave() {
      this.ready.post(new Ready());
    }
  }
  @Singleton()
  class Listener {
    @ObservesAsync(Ready) async hear() {
      await sleep(5);
      log.push('heard');
    }
  }
  const container = await boot(Leaver, Listener);
  container.get(Leaver);
  await container.close();
  assert.deepEqual(log, ['heard']);
});

test('SCOPE-11 the hooks of an evicted key do not see the request that evicts it', async () => {
  const SessionScoped = scope('SessionScoped', { normal: true });
  const sessions = keyedContext(SessionScoped, { maxKeys: 1 });
  @RequestScoped()
  class User {
    name = 'bob';
  }
  @SessionScoped()
  @Inject(User)
  class Cart {
    constructor(readonly user: User) {}
    @PreDestroy() end() {
      try {
        log.push(this.user.name);
      } catch (error) {
        log.push(error.name);
      }
    }
  }
  await using container = await beans(User, Cart)
    .observe(AfterBeanDiscovery, (event) => event.addContext(sessions))
    .initialize();
  for (const key of ['alice', 'bob'])
    await container.runInRequest(() => sessions.run(key, () => String(container.get(Cart))));
  assert.deepEqual(log, ['ContextNotActiveError']);
});

test('LOOK-06 a dependent that is finished after its owner has ended is destroyed', async () => {
  class Connection {
    @PostConstruct() async open() {
      await sleep(10);
      log.push('open');
    }
    @PreDestroy() close() {
      log.push('close');
    }
  }
  @RequestScoped()
  @Inject(Instance.of(Connection))
  class Handler {
    constructor(readonly connections: Instance<Connection>) {}
  }
  await using container = await boot(Connection, Handler);
  let late;
  await container.runInRequest(async () => {
    late = rejection(container.get(Handler).connections.getAsync());
    await sleep(0);
  });
  assert.match((await late).message, /owner was destroyed/);
  assert.deepEqual(log, ['open', 'close']);
});

test('LOOK-09 a handle destroys both instances when get() overtakes getAsync()', async () => {
  class Part {
    constructor() {
      log.push('new');
    }
    @PreDestroy() end() {
      log.push('end');
    }
  }
  await using container = await boot(Part);
  const handle = container.select(Part).handle();
  const later = handle.getAsync();
  assert.equal(handle.get(), await later);
  await handle.destroy();
  assert.deepEqual(log, ['new', 'new', 'end', 'end']);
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

test('SCOPE-13 a query builder that a request returns runs before the request ends', async () => {
  @RequestScoped()
  class Orders {
    query() {
      // oxlint-disable-next-line unicorn/no-thenable
      return { then: (resolve) => resolve(log.push('query')) };
    }
    @PreDestroy() end() {
      log.push('end');
    }
  }
  await using container = await boot(Orders);
  await container.runInRequest(() => container.get(Orders).query());
  assert.deepEqual(log, ['query', 'end']);
});

test("INT-07 a post-construct interceptor can catch an async callback's failure", async () => {
  @Interceptor()
  @Guarded()
  @Priority(1)
  class Forgiving {
    @PostConstruct() async around(context) {
      await context.proceed().catch((error) => log.push(error.message));
    }
  }
  @Guarded()
  class Flaky {
    @PostConstruct() async open() {
      throw new Error('flaky');
    }
  }
  await using container = await boot(Forgiving, Flaky);
  assert.ok((await container.getAsync(Flaky)) instanceof Flaky);
  assert.deepEqual(log, ['flaky']);
});

test('BOOT-09 a failure that an async around-construct interceptor hides goes to onError', async () => {
  @Interceptor()
  @Guarded()
  @Priority(1)
  class Hiding {
    @AroundConstruct() async around(context) {
      return context.proceed();
    }
  }
  @Guarded()
  class Broken {
    constructor() {
      throw new Error('broken');
    }
  }
  await using container = await beans(Hiding, Broken)
    .onError((error) => log.push(error.message))
    .initialize();
  await assert.rejects(container.getAsync(Broken), /must not be async/);
  assert.deepEqual(log, ['broken']);
});

test('INJ-06 a bean whose decorator cannot be made is destroyed', async () => {
  @Singleton()
  @Implements(Product)
  class Opened {
    @PreDestroy() close() {
      log.push('close');
    }
  }
  @Decorator()
  @Priority(1)
  @Inject(dep(Product, Delegate))
  class Broken {
    constructor() {
      throw new Error('broken');
    }
  }
  await using container = await boot(Opened, Broken);
  assert.throws(() => container.get(Product), /broken/);
  assert.deepEqual(log, ['close']);
});

test("EVT-13 a failure goes to onError when the timeout strikes as the delivery's request ends", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  @RequestScoped()
  class Slow {
    @ObservesAsync(Ready) hear() {
      throw new Error('observer');
    }
    @PreDestroy() end() {
      return released;
    }
  }
  const container = await beans(Slow)
    .onError((error) => log.push(error.message))
    .initialize();
  await assert.rejects(container.emitter(Ready).fireAsync(new Ready(), { timeout: 5 }), DeliveryTimeoutError);
  release();
  await container.close();
  assert.deepEqual(log, ['observer']);
});

test('EVT-18 a delivery awaits the destruction of a dependent observer before it ends its request', async () => {
  @RequestScoped()
  class Journal {
    write(line: string) {
      log.push(line);
    }
  }
  @Inject(Journal)
  class Clerk {
    constructor(readonly journal: Journal) {}
    @ObservesAsync(Ready) hear() {}
    @PreDestroy() async leave() {
      await sleep(5);
      this.journal.write('left');
    }
  }
  await using container = await boot(Journal, Clerk);
  await container.emitter(Ready).fireAsync(new Ready());
  assert.deepEqual(log, ['left']);
});

test('DEC-05 a class in a field of a decorated bean stays that class', async () => {
  @Implements(Product)
  class Repository {
    Model = Ready;
  }
  @Decorator()
  @Priority(1)
  @Inject(dep(Product, Delegate))
  class Plain {}
  await using container = await boot(Repository, Plain);
  assert.equal(container.get(Product).Model, Ready);
});

test('BOOT-04 closing from a Startup observer still fires Shutdown, and leaves no signal listener', async () => {
  class Command {
    @Observes(Startup, { inject: [Container] }) run(_event, container) {
      return container.close();
    }
    @Observes(Shutdown) end() {
      log.push('shutdown');
    }
  }
  const listeners = process.listenerCount('SIGTERM');
  await beans(Command).closeOnSignals().initialize();
  assert.deepEqual(log, ['shutdown']);
  assert.equal(process.listenerCount('SIGTERM'), listeners);
});

test('EVT-05 a route that has turned hot keeps its order and count, and follows a destroyed instance', async () => {
  @ApplicationScoped()
  class Counter {
    heard = 0;
    @Observes(Ready) @Priority(2) hear() {
      log.push(`counter ${++this.heard}`);
    }
  }
  class Passer {
    @Observes(Ready) @Priority(1) hear() {
      log.push('passer');
    }
  }
  await using container = await boot(Counter, Passer);
  const ready = container.emitter(Ready);
  for (let turn = 0; turn < 500; turn++) assert.equal(ready.fire(new Ready()), 2);
  await container.destroy(container.get(Counter));
  ready.fire(new Ready());
  assert.deepEqual(log.slice(-4), ['passer', 'counter 500', 'passer', 'counter 1']);
});

test.run();
