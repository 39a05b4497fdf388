import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { test } from 'uvu';
import {
  ApplicationScoped,
  AroundInvoke,
  Disposes,
  Inject,
  Interceptor,
  interceptorBinding,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  Shutdown,
  Singleton,
  token,
} from 'sinter';
import type { InvocationContext } from 'sinter';
import { gate, settle } from '../support/gate.js';
import { beans, boot } from '../support/problems.js';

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

test('a hot bean gets the new instance of a singleton that was destroyed', async () => {
  @Singleton()
  class Cache {}
  @Inject(Cache)
  class Page {
    constructor(readonly cache: Cache) {}
  }
  await using container = await boot(Cache, Page);
  const stale = container.get(Cache);
  for (let count = 0; count < 5000; count++) container.get(Page);
  await container.beanManager.getContext(Singleton).destroy(container.beanManager.getBeans(Cache)[0]!);
  assert.notEqual(container.get(Page).cache, stale);
  assert.equal(container.get(Page).cache, container.get(Cache));
});

test('a constructor gets its arguments in order, however many, cold and hot', async () => {
  const types = ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => token<string>(name));
  for (let count = 0; count <= types.length; count++) {
    const wanted = types.slice(0, count);
    @Inject(...wanted)
    class Wide {
      args: string[];
      constructor(...args: string[]) {
        this.args = args;
      }
    }
    const bootstrap = beans(Wide);
    for (const type of types) bootstrap.value(type, type.name);
    await using container = await bootstrap.initialize();
    const expected = wanted.map(({ name }) => name);
    assert.deepEqual(container.get(Wide).args, expected);
    for (let call = 0; call < 5000; call++) container.get(Wide);
    assert.deepEqual(container.get(Wide).args, expected);
  }
});

function slowBean() {
  const ready = gate();
  const log: string[] = [];
  class Slow {
    @PostConstruct() async open() {
      await ready.opened;
      log.push('opened');
    }
    @PreDestroy() close() {
      log.push('closed');
    }
  }
  return { Slow, ready, log };
}

test('overlapping calls of getAsync on a handle share one instance', async () => {
  const { Slow, ready, log } = slowBean();
  await using container = await boot(Slow);
  const handle = container.select(Slow).handle();
  const both = Promise.all([handle.getAsync(), handle.getAsync()]);
  ready.open();
  const [first, second] = await both;
  assert.equal(first, second);
  assert.equal(handle.get(), first);
  assert.deepEqual(log, ['opened']);
});

test('a handle that is destroyed while its instance is made destroys it once it is ready', async () => {
  const { Slow, ready, log } = slowBean();
  await using container = await boot(Slow);
  const handle = container.select(Slow).handle();
  const both = Promise.all([handle.getAsync(), handle.destroy()]);
  await settle();
  ready.open();
  await both;
  assert.deepEqual(log, ['opened', 'closed']);
});

@ApplicationScoped()
class Counter {
  count = 0;
  format = (count: number) => `#${count}`;
}

test('destroying the handle of a proxied bean makes the proxy start afresh', async () => {
  await using container = await boot(Counter);
  const handle = container.select(Counter).handle();
  const counter = handle.get();
  counter.count = 3;
  await handle.destroy();
  assert.equal(counter.count, 0);
});

test('a function in a field keeps its identity through a proxy', async () => {
  await using container = await boot(Counter);
  const counter = container.get(Counter);
  assert.equal(counter.format, container.beanManager.unwrap(counter).format);
});

test('a delivery that has ended no longer listens to its signal', async () => {
  class Listener {
    @ObservesAsync(String) hear() {}
  }
  await using container = await boot(Listener);
  const { signal } = new AbortController();
  const delivered = container.emitter(String).fireAsync('news', { signal });
  assert.equal(getEventListeners(signal, 'abort').length, 1);
  await delivered;
  assert.equal(getEventListeners(signal, 'abort').length, 0);
});

test('the monitor reports the error of a synchronous delivery, which still reaches the caller', async () => {
  const failure = new Error('deaf');
  class Listener {
    @Observes(String) hear() {
      throw failure;
    }
  }
  await using container = await boot(Listener);
  const reported: unknown[] = [];
  container.monitor.on('delivered', ({ errors }) => reported.push(...errors));
  assert.throws(() => container.emitter(String).fire('news'), failure);
  assert.deepEqual(reported, [failure]);
});

test('attached observers hear the events of another container until the undo, but not its Shutdown', async () => {
  @Singleton()
  class Listener {
    heard: unknown[] = [];
    @Observes([String, Shutdown]) hear(event: unknown) {
      this.heard.push(event);
    }
  }
  await using home = await boot(Listener);
  await using other = await boot();
  const emitter = other.emitter(String);
  emitter.fire('before');
  const undo = other.beanManager.attachObservers(home.beanManager.observers);
  emitter.fire('during');
  undo();
  emitter.fire('after');
  other.beanManager.attachObservers(home.beanManager.observers);
  await other.close();
  assert.deepEqual(home.get(Listener).heard, ['during']);
});

test('close waits for background work that its scheduler still holds back', async () => {
  await using container = await boot();
  const turn = gate();
  const result = container.beanManager.runInBackground(
    () => container.running,
    (start) => turn.opened.then(start),
  );
  const closed = container.close();
  await settle();
  assert.equal(container.closing, true);
  turn.open();
  await closed;
  assert.equal(await result, true);
});

test('the BeanManager refuses a bean of another container', async () => {
  await using home = await boot(Counter);
  await using other = await boot(Counter);
  const [foreign] = other.beanManager.getBeans(Counter);
  assert.throws(() => home.beanManager.getReference(foreign!), /an enabled bean of this container/);
});

const Guarded = interceptorBinding('Guarded');

@Interceptor()
@Guarded()
@Priority(1)
class Guard {
  @AroundInvoke() refuse({ bean, async }: InvocationContext) {
    throw new Error(`${bean.beanClass.name} refused, async: ${async}`);
  }
}

test('an interceptor that throws makes an async method reject, and any other throw', async () => {
  @Guarded()
  class Vault {
    open() {}
    async audit() {}
  }
  await using container = await boot(Guard, Vault);
  const vault = container.get(Vault);
  assert.throws(() => vault.open(), /Vault refused, async: false/);
  await assert.rejects(vault.audit(), /Vault refused, async: true/);
});

test('an instance that freezes itself cannot be intercepted, and the error says so', async () => {
  @Guarded()
  class Vault {
    constructor() {
      Object.freeze(this);
    }
    open() {}
  }
  await using container = await boot(Guard, Vault);
  assert.throws(() => container.get(Vault), /Vault\.open\(\) cannot be intercepted, because its instance is frozen/);
});

test.run();
