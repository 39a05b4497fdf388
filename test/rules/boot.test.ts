import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Alternative,
  ApplicationScoped,
  AroundInvoke,
  Container,
  Decorator,
  Delegate,
  Dependent,
  Eager,
  EventMetadata,
  IllegalStateError,
  Initialized,
  Inject,
  Interceptor,
  interceptorBinding,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  qualifier,
  RequestScoped,
  ScopeEvent,
  Singleton,
  Startup,
} from 'sinter';
import type { InvocationContext } from 'sinter';
import { AfterBeanDiscovery, AfterDeploymentValidation, BeforeBeanDiscovery, ProcessBean } from 'sinter/spi';
import { bootAndClose, extended, kindsOf } from '../support/extended.js';
import { settle } from '../support/gate.js';
import { beans, boot, onlyProblem, rejection } from '../support/problems.js';

class Part {
  name() {
    return 'part';
  }
}
const Fast = qualifier('Fast');

test('BOOT-01 listed classes need no annotation, and enablement lists add their classes', async () => {
  const Traced = interceptorBinding('Traced');
  @Alternative()
  @Traced()
  class Stub extends Part {
    override name() {
      return 'stub';
    }
  }
  @Interceptor()
  @Traced()
  class Advice {
    @AroundInvoke() around(context: InvocationContext) {
      return `advice(${String(context.proceed())})`;
    }
  }
  @Decorator()
  class Wrapper {
    @Inject(Part) @Delegate() inner!: Part;
    name() {
      return `wrapper(${this.inner.name()})`;
    }
  }
  await using plain = await boot(Part);
  assert.equal(plain.get(Part).name(), 'part');
  await using listed = await beans(Part).alternatives(Stub).interceptors(Advice).decorators(Wrapper).initialize();
  assert.equal(listed.get(Part).name(), 'advice(wrapper(stub))');
});

test('BOOT-02 containers of one bootstrap share nothing', async () => {
  @ApplicationScoped()
  class Counter {
    count = 0;
    @Observes(Date) on() {
      this.count++;
    }
  }
  @RequestScoped()
  class Visit {
    id = 1;
  }
  const bootstrap = beans(Counter, Visit);
  await using first = await bootstrap.initialize();
  await using second = await bootstrap.initialize();
  first.emitter().fire(new Date());
  assert.deepEqual([first.get(Counter).count, second.get(Counter).count], [1, 0]);
  await first.runInRequest(() => assert.throws(() => second.get(Visit).id, { name: 'ContextNotActiveError' }));
  assert.notEqual(first.id, second.id);
  await first.close();
  assert.equal(second.get(Counter).count, 0);
});

test('BOOT-02 a copy of a bootstrap is independent', async () => {
  const original = beans();
  const copy = original.copy().beanClasses(Part);
  original.value(String, 'text');
  await using fromOriginal = await original.initialize();
  await using fromCopy = await copy.initialize();
  assert.ok(fromOriginal.select(Part).isUnsatisfied() && fromOriginal.select(String).isResolvable());
  assert.ok(fromCopy.select(String).isUnsatisfied() && fromCopy.select(Part).isResolvable());
});

test('BOOT-02 byId gives the newer of two running containers, and current needs exactly one', async () => {
  assert.throws(() => Container.current(), IllegalStateError);
  const bootstrap = beans().containerId('shop');
  await using older = await bootstrap.initialize();
  await using newer = await bootstrap.initialize();
  assert.equal(Container.byId('shop'), newer);
  assert.throws(() => Container.current(), IllegalStateError);
  await newer.close();
  assert.equal(Container.byId('shop'), older);
  assert.equal(Container.current(), older);
});

test('BOOT-02 a boot that fails late destroys what it made before it rejects', async () => {
  const [failure, log] = [new Error('no luck'), [] as string[]];
  @Singleton()
  @Eager()
  class Pool {
    @PreDestroy() async stop() {
      await settle();
      log.push('destroyed');
    }
  }
  @Singleton()
  @Eager()
  class BadEager {
    @Inject(Pool) pool!: Pool;
    @PostConstruct() start() {
      throw failure;
    }
  }
  class BadStartup {
    @Observes(Startup) start() {
      throw failure;
    }
  }
  const badExtension = beans(Pool).observe(AfterDeploymentValidation, (event, manager) => {
    manager.createInstance().select(Pool).get();
    event.addProblem(failure);
  });
  for (const bootstrap of [beans(Pool, BadEager), beans(Pool, BadStartup), badExtension]) {
    assert.match((await rejection(bootstrap.initialize())).message, /no luck/);
    assert.deepEqual(log.splice(0), ['destroyed']);
    assert.throws(() => Container.current(), IllegalStateError);
  }
});

test('BOOT-03 beans hear @Initialized(ApplicationScoped) and then Startup, after ADV', async () => {
  const log: unknown[] = [];
  class Listener {
    @Observes(Startup, { inject: [EventMetadata] }) started(_: Startup, metadata: EventMetadata) {
      log.push('Startup', kindsOf(metadata.qualifiers).includes('Any'));
    }
    @Observes(ScopeEvent) @Initialized(ApplicationScoped) initialized() {
      log.push('Initialized');
    }
  }
  await using _ = await beans(Listener)
    .observe(AfterDeploymentValidation, () => log.push('ADV'))
    .initialize();
  assert.deepEqual(log, ['ADV', 'Initialized', 'Startup', true]);
});

test('BOOT-06 an enablement list that names the wrong kind of class is a problem', async () => {
  await onlyProblem(beans().alternatives(Part), /Part/, /@Alternative/);
  await onlyProblem(beans().interceptors(Part), /Part/, /@Interceptor/);
  await onlyProblem(beans().decorators(Part), /Part/, /@Decorator/);
});

test('BOOT-07 validate fires every boot event and creates no bean', async () => {
  const log: string[] = [];
  @Singleton()
  @Eager()
  class Pool {
    constructor() {
      log.push('created');
    }
    @Observes(Startup) static started() {
      log.push('Startup');
    }
  }
  const bootstrap = extended([Pool], (on) => {
    on(BeforeBeanDiscovery, () => log.push('BBD'));
    on(ProcessBean, () => log.push('PB'));
    on(AfterBeanDiscovery, () => log.push('ABD'));
    on(AfterDeploymentValidation, (_, manager) => {
      log.push(`ADV, validating: ${manager.validating}`);
      if (!manager.validating) return;
      assert.throws(() => manager.getReference(manager.getBeans(Pool)[0]!), IllegalStateError);
      assert.throws(() => manager.createInstance().select(Pool).get(), IllegalStateError);
    });
  });
  await bootstrap.validate();
  assert.deepEqual(log.splice(0), ['BBD', 'PB', 'ABD', 'ADV, validating: true']);
  await bootAndClose(bootstrap);
  assert.deepEqual(log.slice(3), ['ADV, validating: false', 'created', 'Startup']);
  class Needy {
    @Inject(Part) part!: Part;
  }
  await assert.rejects(beans(Needy).validate(), { name: 'DeploymentError' });
});

test('BOOT-08 value adds an unproxied singleton that is never destroyed', async () => {
  class Pool {
    closed = false;
    @PreDestroy() close() {
      this.closed = true;
    }
    [Symbol.dispose]() {
      this.closed = true;
    }
  }
  const pool = new Pool();
  const container = await beans().value(Pool, pool, Fast()).initialize();
  assert.equal(container.get(Pool, Fast()), pool);
  assert.ok(container.select(Pool).isUnsatisfied());
  assert.equal(container.beanManager.getBeans(Pool, Fast())[0]?.scope, Singleton);
  await container.close();
  assert.equal(pool.closed, false);
});

test('BOOT-08 factory adds a validated bean, dependent unless a scope is given', async () => {
  const disposed: unknown[] = [];
  const make = (part: Part) => new Error(part.name());
  const bootstrap = beans()
    .factory(Error, [Part], make)
    .factory(Error, [], () => new Error('shared'), {
      scope: Singleton,
      qualifiers: [Fast()],
      dispose: (error) => {
        disposed.push(error);
      },
    });
  assert.equal((await onlyProblem(bootstrap, /Part/)).code, 'UNSATISFIED');
  const container = await bootstrap.beanClasses(Part).initialize();
  assert.equal(container.get(Error).message, 'part');
  assert.notEqual(container.get(Error), container.get(Error));
  assert.equal(container.beanManager.getBeans(Error)[0]?.scope, Dependent);
  const shared = container.get(Error, Fast());
  assert.equal(container.get(Error, Fast()), shared);
  await container.close();
  assert.deepEqual(disposed, [shared]);
});

const failure = new Error('nobody is waiting');
class Faulty {
  @ObservesAsync(Date) on() {
    throw failure;
  }
}
const causesOf = (errors: unknown[]) =>
  errors.flatMap((error) => (error instanceof AggregateError ? error.errors : [error]));

/** What reaches console.error during `action`. Fails on an unhandled rejection. */
async function consoleErrorsDuring(action: () => Promise<void>): Promise<unknown[]> {
  const [logged, unhandled, original] = [[] as unknown[], [] as unknown[], console.error];
  const record = (reason: unknown) => unhandled.push(reason);
  console.error = (...args) => logged.push(...args);
  process.on('unhandledRejection', record);
  try {
    await action();
    await settle();
  } finally {
    console.error = original;
    process.off('unhandledRejection', record);
  }
  assert.deepEqual(unhandled, []);
  return causesOf(logged);
}

test('BOOT-09 an error that no caller can receive goes to onError', async () => {
  const errors: unknown[] = [];
  class Brittle {
    @Observes(String) on() {}
    @PreDestroy() async stop() {
      throw failure;
    }
  }
  const logged = await consoleErrorsDuring(async () => {
    await using container = await beans(Faulty, Brittle)
      .onError((error) => errors.push(error))
      .initialize();
    container.emitter().post(new Date());
    container.emitter(String).fire('destroys its observer');
  });
  assert.deepEqual(causesOf(errors), [failure, failure]);
  assert.deepEqual(logged, []);
});

test('BOOT-09 the default is console.error, which also gets the failure of an onError handler', async () => {
  const broken = new Error('the handler is broken');
  const post = (bootstrap: ReturnType<typeof beans>) =>
    consoleErrorsDuring(async () => {
      await using container = await bootstrap.initialize();
      container.emitter().post(new Date());
    });
  assert.ok((await post(beans(Faulty))).includes(failure));
  assert.ok(
    (
      await post(
        beans(Faulty).onError(() => {
          throw broken;
        }),
      )
    ).includes(broken),
  );
  assert.ok((await post(beans(Faulty).onError(() => Promise.reject(broken)))).includes(broken));
});

test('BOOT-10 the monitor reports creations, destructions and contexts', async () => {
  @RequestScoped()
  class Visit {
    touch() {}
  }
  class Pen {
    @PreDestroy() gone() {}
  }
  await using container = await boot(Visit, Pen);
  await container.destroy(container.get(Pen));
  const log: string[] = [];
  container.monitor.on('created', ({ bean }) => log.push(`created ${bean.beanClass?.name}`));
  container.monitor.on('destroyed', ({ bean }) => log.push(`destroyed ${bean.beanClass?.name}`));
  container.monitor.on('contextOpened', ({ scope }) => log.push(`opened ${scope.name}`));
  container.monitor.on('contextClosed', ({ scope }) => log.push(`closed ${scope.name}`));
  await container.runInRequest(() => container.get(Visit).touch());
  await container.destroy(container.get(Pen));
  assert.deepEqual(log, [
    'opened RequestScoped',
    'created Visit',
    'destroyed Visit',
    'closed RequestScoped',
    'created Pen',
    'destroyed Pen',
  ]);
});

test('BOOT-10 the monitor sees a hot bean from on() until off(), or once', async () => {
  await using container = await boot(Part);
  for (let round = 0; round < 20_000; round++) container.get(Part);
  const counts = { on: 0, once: 0 };
  const listener = () => counts.on++;
  container.monitor.on('created', listener);
  container.monitor.once('created', () => counts.once++);
  container.get(Part);
  container.get(Part);
  container.monitor.off('created', listener);
  container.get(Part);
  assert.deepEqual(counts, { on: 2, once: 1 });
});

test('BOOT-10 the monitor reports firing and delivery, with observers, duration and errors', async () => {
  class Listener {
    @Observes(String) on() {}
  }
  await using container = await boot(Listener, Faulty);
  const [log, date] = [[] as unknown[], new Date()];
  container.monitor.on('fired', ({ event }) => log.push(['fired', event]));
  container.monitor.on('delivered', ({ event, observers, errors, duration }) =>
    log.push(['delivered', event, observers.length, errors, duration >= 0]),
  );
  container.emitter(String).fire('text');
  assert.deepEqual(log.splice(0), [
    ['fired', 'text'],
    ['delivered', 'text', 1, [], true],
  ]);
  const delivery = container.emitter().fireAsync(date);
  assert.deepEqual(log.splice(0), [['fired', date]]);
  await rejection(delivery);
  assert.deepEqual(log.splice(0), [['delivered', date, 1, [failure], true]]);
});

test('BOOT-10 a monitor listener that throws goes to onError, and disturbs nothing', async () => {
  const log: unknown[] = [];
  await using container = await beans(Part)
    .onError((error) => log.push(error))
    .initialize();
  container.monitor.on('created', () => {
    throw failure;
  });
  container.monitor.on('created', () => log.push('next listener'));
  assert.ok(container.get(Part) instanceof Part);
  assert.deepEqual(log, [failure, 'next listener']);
});

test.run();
