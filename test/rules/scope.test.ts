import assert from 'node:assert/strict';
import { setImmediate as tick } from 'node:timers/promises';
import { test } from 'uvu';
import {
  ActivateRequestContext,
  ApplicationScoped,
  AroundInvoke,
  BeforeDestroyed,
  ContextNotActiveError,
  Decorator,
  Delegate,
  Dependent,
  Destroyed,
  Eager,
  IllegalStateError,
  Initialized,
  Inject,
  Interceptor,
  Observes,
  PreDestroy,
  Priority,
  Produces,
  RequestScoped,
  ScopeEvent,
  Singleton,
  annotate,
  interceptorBinding,
  scope,
} from 'sinter';
import { AfterBeanDiscovery, keyedContext } from 'sinter/spi';
import { collected } from '../support/collected.js';
import { beans, boot, onlyProblem, rejection } from '../support/problems.js';

let log = [];
test.before.each(() => {
  log = [];
});

const Tenant = scope('Tenant', { normal: true });

/** A class that logs its destruction under this name. */
function logged(name, ...annotations) {
  class Logged {
    count = 0;
    touch() {
      return ++this.count;
    }
    @PreDestroy() stop() {
      log.push(name);
    }
  }
  return annotate(Logged, annotations);
}

function withContexts(bootstrap, ...contexts) {
  return bootstrap
    .observe(AfterBeanDiscovery, (event) => contexts.forEach((context) => event.addContext(context)))
    .initialize();
}

test('SCOPE-01 two scopes on a class or a producer are a problem', async () => {
  @Singleton()
  @RequestScoped()
  class Torn {}
  await onlyProblem(beans(Torn), /Torn/, /Singleton/, /RequestScoped/);
  class Maker {
    @Produces(Map) @Dependent() @ApplicationScoped() make() {
      return new Map();
    }
  }
  await onlyProblem(beans(Maker), /Maker\.make/, /Dependent/, /ApplicationScoped/);
});

test('SCOPE-05 a scope uses whichever of its contexts is active, and needs exactly one', async () => {
  const Cart = logged('cart', Tenant());
  const [first, second] = [keyedContext(Tenant), keyedContext(Tenant)];
  await using container = await withContexts(beans(Cart), first, second);
  const cart = container.get(Cart);
  const touch = () => cart.touch();
  assert.deepEqual([first.run('a', touch), first.run('a', touch), second.run('a', touch)], [1, 2, 1]);
  assert.throws(touch, ContextNotActiveError);
  assert.throws(() => container.beanManager.getContext(Tenant), ContextNotActiveError);
  first.run('a', () =>
    second.run('a', () => {
      assert.throws(touch, IllegalStateError);
      assert.throws(() => container.beanManager.getContext(Tenant), IllegalStateError);
    }),
  );
});

for (const Scope of [RequestScoped, Tenant]) {
  test(`SCOPE-06 a ${Scope.name} context tells of an instance without creating it, while it is active`, async () => {
    const Cart = logged('cart', Scope());
    const tenants = keyedContext(Tenant);
    await using container = await withContexts(beans(Cart), tenants);
    const manager = container.beanManager;
    const [bean] = manager.getBeans(Cart);
    let context;
    await tenants.run('a', () =>
      container.runInRequest(() => {
        context = manager.getContext(Scope);
        assert.equal(context.get(bean), undefined);
        assert.equal(context.get(bean), undefined);
        container.get(Cart).touch();
        assert.equal(context.get(bean), manager.unwrap(container.get(Cart)));
      }),
    );
    assert.throws(() => context.get(bean), ContextNotActiveError);
  });
}

for (const Scope of [Singleton, ApplicationScoped, RequestScoped, Tenant]) {
  /** Uses these beans in this order, then ends the scope. */
  async function useAndEnd(order, others = []) {
    const tenants = keyedContext(Tenant);
    await using container = await withContexts(beans(...order, ...others), tenants);
    await tenants.run('a', () =>
      container.runInRequest(() => order.forEach((type) => container.get<any>(type).touch())),
    );
  }

  test(`SCOPE-07 unrelated ${Scope.name} beans are destroyed once each, the newest first`, async () => {
    await useAndEnd(['a', 'b', 'c'].map((name) => logged(name, Scope())));
    assert.deepEqual(log, ['c', 'b', 'a']);
  });

  test(`SCOPE-07 a ${Scope.name} bean is destroyed before what it depends on, though that is newer`, async () => {
    const Database = logged('database', Scope());
    const Link = logged('link', Inject(Database));
    const Repository = logged('repository', Scope(), Inject(Link));
    const Service = logged('service', Scope(), Inject(Repository));
    await useAndEnd([Service, Database, Repository], [Link]);
    assert.deepEqual(log, ['service', 'repository', 'link', 'database']);
  });
}

test('SCOPE-07 the order holds through a bean in between that was never created', async () => {
  const Database = logged('database', ApplicationScoped());
  const Repository = logged('repository', ApplicationScoped(), Inject(Database));
  const Service = logged('service', ApplicationScoped(), Inject(Repository));
  await using container = await boot(Service, Repository, Database);
  container.get(Service).touch();
  container.get(Database).touch();
  await container.close();
  assert.deepEqual(log, ['service', 'database']);
});

test('SCOPE-07 a destroyed context never creates again', async () => {
  const Cart = logged('cart', RequestScoped());
  await using container = await boot(Cart);
  let late!: Promise<unknown>;
  await container.runInRequest(() => {
    late = rejection(tick().then(() => container.get(Cart).touch()));
  });
  assert.ok((await late) instanceof ContextNotActiveError);
  await container.close();
  assert.deepEqual(log, []);
});

test('SCOPE-08 pseudo-scoped beans come unproxied: one per injection point, or one per container', async () => {
  const [Own, Shared] = [logged('own'), logged('shared', Singleton())];
  @Inject(Own, Own, Shared)
  class Client {
    constructor(
      readonly a,
      readonly b,
      readonly shared,
    ) {}
  }
  await using container = await boot(Own, Shared, Client);
  await using other = await boot(Shared);
  const { a, b, shared } = container.get(Client);
  assert.notEqual(a, b);
  assert.equal(shared, container.get(Client).shared);
  assert.notEqual(shared, other.get(Shared));
  for (const instance of [a, shared]) assert.equal(container.beanManager.unwrap(instance), instance);
});

test('SCOPE-09 dependents die after their owner, recursively, and shared beans live on', async () => {
  const Shared = logged('shared', Singleton());
  const Leaf = logged('leaf', Inject(Shared));
  const Branch = annotate(class Branch {}, [Inject(Leaf)]);
  const Root = logged('root', Inject(Branch, Shared));
  await using container = await boot(Shared, Leaf, Branch, Root);
  await container.destroy(container.get(Root));
  assert.deepEqual(log, ['root', 'leaf']);
});

test('SCOPE-09 interceptor and decorator instances die after their bean', async () => {
  const Traced = interceptorBinding('Traced');
  const Target = logged('target', Traced());
  const Tracer = annotate(
    class Tracer {
      trace(context) {
        return context.proceed();
      }
    },
    [Interceptor(), Traced(), Priority(1)],
    { trace: [AroundInvoke()] },
  );
  const Wrapper = annotate(class Wrapper {}, [Decorator(), Priority(1)], { next: [Inject(Target), Delegate()] });
  const helpers = [Tracer, Wrapper].map((Owner) => {
    const Helper = logged(`helper of ${Owner.name}`);
    annotate(Owner, [], { helper: [Inject(Helper)] });
    return Helper;
  });
  await using container = await boot(Target, Tracer, Wrapper, ...helpers);
  const target = container.get(Target);
  target.touch();
  await container.destroy(target);
  assert.equal(log[0], 'target');
  assert.deepEqual(new Set(log.slice(1)), new Set(['helper of Tracer', 'helper of Wrapper']));
});

test('SCOPE-09 a dependent with nothing to destroy is not retained', async () => {
  class Scratch {}
  @Singleton()
  @Inject(Scratch)
  class Owner {
    used: WeakRef<Scratch>;
    constructor(scratch: Scratch) {
      this.used = new WeakRef(scratch);
    }
    @PreDestroy() stop() {}
  }
  await using container = await boot(Scratch, Owner);
  assert.ok(await collected(container.get(Owner).used));
});

for (const Scope of [Singleton, ApplicationScoped]) {
  for (const Inner of [RequestScoped, Tenant]) {
    test(`SCOPE-11 a timer started by a ${Scope.name} bean cannot see ${Inner.name} beans`, async () => {
      const User = logged('user', Inner());
      @Scope()
      @Inject(User)
      class Poller {
        outcome: Promise<unknown>;
        constructor(user) {
          this.outcome = rejection(tick().then(() => user.touch()));
        }
      }
      const tenants = keyedContext(Tenant);
      await using container = await withContexts(beans(User, Poller), tenants);
      await tenants.run('a', () =>
        container.runInRequest(async () => {
          assert.ok((await container.get(Poller).outcome) instanceof ContextNotActiveError);
          assert.equal(container.get(User).touch(), 1);
        }),
      );
    });
  }
}

const Visit = logged('visit ended', RequestScoped());
@Singleton()
@Inject(Visit)
class Job {
  constructor(readonly visit) {}
  @ActivateRequestContext() now() {
    this.visit.touch();
    return this.visit.touch();
  }
  @ActivateRequestContext() async later() {
    this.visit.touch();
    await tick();
    log.push('working');
    return this.visit.touch();
  }
  @ActivateRequestContext() fail() {
    this.visit.touch();
    throw new RangeError('failed');
  }
}

test('SCOPE-13 @ActivateRequestContext opens a request that ends with the call', async () => {
  await using container = await boot(Visit, Job);
  const job = container.get(Job);
  assert.deepEqual([job.now(), job.now()], [2, 2]);
  assert.throws(() => job.fail(), RangeError);
  assert.deepEqual(log, ['visit ended', 'visit ended', 'visit ended']);
});

test('SCOPE-13 the request of an async call ends with its promise', async () => {
  await using container = await boot(Visit, Job);
  assert.equal(await container.get(Job).later(), 2);
  assert.deepEqual(log, ['working', 'visit ended']);
});

test('SCOPE-13 @ActivateRequestContext joins an active request, runInRequest never does', async () => {
  await using container = await boot(Visit, Job);
  const job = container.get(Job);
  await container.runInRequest(async () => {
    assert.deepEqual([job.now(), job.now()], [2, 4]);
    assert.deepEqual(log, []);
    assert.equal(await container.runInRequest(() => job.now()), 2);
    assert.equal(job.now(), 6);
  });
  assert.deepEqual(log, ['visit ended', 'visit ended']);
});

test('SCOPE-13 work that outlives its request gets ContextNotActiveError', async () => {
  await using container = await boot(Visit, Job);
  const { late } = await container.runInRequest(() => {
    container.get(Visit).touch();
    return { late: rejection(tick().then(() => container.get(Visit).touch())) };
  });
  assert.ok((await late) instanceof ContextNotActiveError);
});

for (const Scope of [RequestScoped, ApplicationScoped]) {
  test(`SCOPE-14 the ${Scope.name} context announces its start and its end`, async () => {
    const State = logged('state destroyed', Scope());
    class Witness {
      @Observes(ScopeEvent, { inject: [State] })
      @Initialized(Scope)
      opened(_event, state) {
        log.push(`initialized ${state.touch()}`);
      }
      @Observes(ScopeEvent, { inject: [State] })
      @BeforeDestroyed(Scope)
      closing(_event, state) {
        log.push(`before destroyed ${state.touch()}`);
      }
      @Observes(ScopeEvent)
      @Destroyed(Scope)
      closed(event) {
        log.push(`destroyed ${event instanceof ScopeEvent}`);
      }
    }
    await using container = await boot(State, Witness);
    await container.runInRequest(() => log.push('work'));
    await container.close();
    assert.deepEqual(log, ['initialized 1', 'work', 'before destroyed 2', 'state destroyed', 'destroyed true']);
  });
}

test('SCOPE-15 eager classes and producers exist before the application context is announced', async () => {
  class Witness {
    @Observes(ScopeEvent) @Initialized(ApplicationScoped) opened(_event) {
      log.push('initialized');
    }
  }
  @ApplicationScoped()
  @Eager()
  class Cache {
    constructor() {
      log.push('class');
    }
    @Produces(Number) @Singleton() @Eager() static size() {
      return log.push('producer');
    }
    @Produces(String) @Singleton() static lazy() {
      return `${log.push('lazy')}`;
    }
  }
  await using _container = await boot(Witness, Cache);
  assert.deepEqual(log, ['class', 'producer', 'initialized']);
});

test('SCOPE-16 @Eager needs a singleton or application-scoped bean', async () => {
  for (const scopes of [[], [Dependent()], [RequestScoped()]]) {
    await onlyProblem(beans(logged('eager', Eager(), ...scopes)), /Logged/, /Eager/);
  }
  @Singleton()
  class Maker {
    @Produces(Map) @Eager() make() {
      return new Map();
    }
  }
  await onlyProblem(beans(Maker), /Maker\.make/, /Eager/);
});

test.run();
