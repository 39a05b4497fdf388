import assert from 'node:assert/strict';
import {
  annotate,
  ApplicationScoped,
  AroundConstruct,
  AroundInvoke,
  assisted,
  AsyncBeanError,
  Decorator,
  Delegate,
  dep,
  DeploymentError,
  IllegalStateError,
  Inject,
  Instance,
  Interceptor,
  interceptorBinding,
  Interceptors,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  Disposes,
  Singleton,
  token,
  Vetoed,
} from 'sinter';
import {
  AfterBeanDiscovery,
  BeforeShutdown,
  InjectionPoint,
  ProcessBeanAttributes,
  ProcessInjectionTarget,
  ProcessProducer,
} from 'sinter/spi';
import { test } from 'uvu';
import { collected } from '../support/collected.js';
import { extended } from '../support/extended.js';
import { beans, boot, onlyProblem, thrown } from '../support/problems.js';

let log = [];
test.before.each(() => void (log = []));

const Logged = interceptorBinding('Logged');
const Doubled = interceptorBinding('Doubled');
const Missing = token('Missing');

@Interceptor()
@Logged()
@Priority(1)
class Logger {
  @AroundInvoke() around(call) {
    log.push(`call ${call.method}`);
    return call.proceed();
  }
  @PreDestroy() end() {
    log.push('logger destroyed');
  }
}

@Interceptor()
@Doubled()
@Priority(2)
class Doubler {
  @AroundInvoke() around(call) {
    return call.proceed() * 2;
  }
}

class Bowl {
  @PreDestroy() end() {
    log.push('bowl destroyed');
  }
}

class Milk {
  fresh = false;
  @PostConstruct() async fetch() {
    this.fresh = true;
  }
}

@Singleton()
@Inject(Bowl)
class Cat {
  @Inject(Bowl) spare;
  constructor(readonly bowl) {}
  @PostConstruct() wake() {
    log.push(`awake with ${this.spare.constructor.name}`);
  }
  @PreDestroy() sleep() {
    log.push('asleep');
  }
  @Logged() lives() {
    return 9;
  }
}

class Counter {
  #count = 0;
  next() {
    return ++this.#count;
  }
  skip() {
    this.next();
    return this;
  }
  equals(other) {
    return this.#count === other.#count;
  }
}

test('OBJ-01 an unmanaged instance is injected, intercepted, started and destroyed, whatever its scope', async () => {
  await using container = await boot(Bowl, Logger);
  const handle = container.beanManager.unmanaged(Cat);
  const cat = handle.get();
  assert.equal(handle.get(), cat);
  assert.equal(cat.lives(), 9);
  await handle.destroy();
  assert.deepEqual(log, [
    'awake with Bowl',
    'call lives',
    'asleep',
    'logger destroyed',
    'bowl destroyed',
    'bowl destroyed',
  ]);
  assert.throws(() => handle.get(), IllegalStateError);
  assert.notEqual(container.beanManager.unmanaged(Cat).get(), cat);
  assert.deepEqual(container.beanManager.getBeans(Cat), []);
});

test('OBJ-01 an unmanaged instance with an asynchronous dependency needs getAsync', async () => {
  class Kitten {
    @Inject(Milk) milk;
  }
  await using container = await boot(Milk);
  assert.throws(() => container.beanManager.unmanaged(Kitten).get(), AsyncBeanError);
  assert.equal((await container.beanManager.unmanaged(Kitten).getAsync()).milk.fresh, true);
});

test('the monitor hears of the beans that an unmanaged instance uses, and not of the instance', async () => {
  await using container = await boot(Bowl);
  const heard = [];
  for (const name of ['created', 'destroyed'] as const)
    container.monitor.on(name, ({ bean }) => heard.push(String(bean)));
  const handle = container.beanManager.unmanaged(Cat);
  handle.get();
  await handle.destroy();
  assert.deepEqual(heard, ['Bowl', 'Bowl', 'Bowl', 'Bowl']);
});

test('OBJ-02 inject fills fields and initializers, private ones too, and leaves the constructor and callbacks alone', async () => {
  class Place {
    @Inject(InjectionPoint) point;
  }
  class Entity {
    @Inject(Bowl) #bowl;
    constructor(readonly id) {}
    @Inject(Place) settle(place) {
      log.push(`${this.#bowl.constructor.name} at ${place.point}`);
    }
    @PostConstruct() start() {
      log.push('started');
    }
  }
  await using container = await boot(Bowl, Place);
  const entity = new Entity(7);
  assert.equal(container.beanManager.inject(entity), entity);
  container.beanManager.inject(entity);
  await container.destroy(entity);
  const settled = 'Bowl at Entity.settle(), parameter 1';
  assert.deepEqual(log, [settled, settled, 'bowl destroyed', 'bowl destroyed']);
});

test('OBJ-02 inject refuses to wait, and injectAsync waits', async () => {
  class Kitten {
    @Inject(Milk) milk;
  }
  await using container = await boot(Milk);
  assert.throws(() => container.beanManager.inject(new Kitten()), /injectAsync/);
  assert.equal((await container.beanManager.injectAsync(new Kitten())).milk.fresh, true);
});

test('OBJ-03 wiring faults are reported together, in the words of boot, each time', async () => {
  class Stray {
    @Inject(Missing) home;
    @Inject(Bowl) static shared;
  }
  await using container = await boot(Bowl);
  const { beanManager } = container;
  const attempts = [
    () => beanManager.inject(new Stray()),
    () => beanManager.unmanaged(Stray),
    () => beanManager.createInjectionTarget(Stray),
  ];
  for (const attempt of [...attempts, ...attempts]) {
    const error = thrown(attempt);
    assert.ok(error instanceof DeploymentError);
    assert.deepEqual(error.problems.map(({ code }) => code).sort(), ['INVALID_BEAN', 'UNSATISFIED']);
    assert.match(
      error.message,
      /^Sinter could not (inject|make|make an injection target for) Stray: 2 problems.*Stray\.home/s,
    );
  }
});

test('OBJ-03 a target that is made during boot is validated with it', async () => {
  await onlyProblem(
    extended([], (on) => on(AfterBeanDiscovery, (_, manager) => void manager.createInjectionTarget(Cat))),
    /UNSATISFIED/,
    /Cat\.spare/,
  );
});

test('bad arguments and a closed container are refused', async () => {
  const container = await boot(Bowl);
  const { beanManager } = container;
  assert.throws(() => beanManager.unmanaged('Cat' as never), /unmanaged\(\) needs a class or an AnnotatedType/);
  assert.throws(() => beanManager.inject(Cat), /inject\(\) needs an object/);
  assert.throws(() => beanManager.intercept(new Counter(), Singleton()), /needs an interceptor binding/);
  assert.throws(() => beanManager.intercept({ size: 1 }, Logged()), /found no method/);
  assert.throws(
    () =>
      beanManager.unmanaged(
        class Row {
          constructor(readonly id) {}
        },
      ),
    /Row takes constructor parameters that nothing describes/,
  );
  const target = beanManager.createInjectionTarget(Cat);
  await container.close();
  for (const use of [
    () => beanManager.unmanaged(Cat),
    () => beanManager.inject({}),
    () => beanManager.intercept({}),
    () => target.produce(),
  ])
    assert.throws(use, /is closed/);
});

test('a child container serves foreign objects with the beans and interceptors of its parent', async () => {
  await using parent = await boot(Bowl, Logger);
  await using child = await beans().parent(parent).initialize();
  const handle = child.beanManager.unmanaged(Cat);
  handle.get().lives();
  await handle.destroy();
  assert.deepEqual(log.slice(1), ['call lives', 'asleep', 'logger destroyed', 'bowl destroyed', 'bowl destroyed']);
});

test('a class that was used with the manager can be collected', async () => {
  await using container = await boot(Bowl, Logger);
  const use = async () => {
    const Temporary = annotate(
      class {
        bowls;
        run() {}
      },
      [],
      { bowls: [Inject(Instance.of(Bowl))] },
    );
    const handle = container.beanManager.unmanaged(Temporary);
    (await handle.getAsync()).bowls.get();
    await handle.destroy();
    container.beanManager.intercept(container.beanManager.inject(new Temporary()), Logged()).run();
    return new WeakRef(Temporary);
  };
  assert.ok(await collected(await use()));
});

test('OBJ-04 intercept changes the object itself, so private members and calls on this work', async () => {
  await using container = await boot(Logger);
  const counter = new Counter();
  assert.equal(container.beanManager.intercept(counter, Logged()), counter);
  assert.equal(counter.skip().next(), 2);
  assert.equal(new Counter().equals(counter), false);
  assert.deepEqual(log, ['call skip', 'call next', 'call next']);
  assert.deepEqual(Object.keys(counter), []);
});

test('OBJ-04 intercept takes plain objects and built-in ones, and heeds the bindings of the class', async () => {
  await using container = await boot(Logger, Doubler);
  const { beanManager } = container;
  const plain = beanManager.intercept(
    {
      base: 2,
      get() {
        return this.base;
      },
    },
    Doubled(),
  );
  assert.deepEqual([plain.get(), Object.keys(plain)], [4, ['base', 'get']]);
  assert.equal(beanManager.intercept(new Map([['a', 3]]), Doubled()).get('a'), 6);
  assert.equal(beanManager.intercept(new Cat(null), Doubled()).lives(), 18);
  assert.deepEqual(log, ['call lives']);
});

test('OBJ-04 a second intercept adds its bindings, and doubles none', async () => {
  await using container = await boot(Logger, Doubler);
  const counter = new Counter();
  for (const binding of [Doubled(), Doubled(), Logged()]) container.beanManager.intercept(counter, binding);
  assert.deepEqual([counter.next(), log], [2, ['call next']]);
  assert.throws(() => container.beanManager.intercept(counter, Interceptors(class Idle {})), /intercepts nothing/);
  assert.equal(counter.next(), 4, 'a call that fails changes nothing');
});

test('intercept refuses what it cannot change', async () => {
  @ApplicationScoped()
  class Shared {
    run() {}
  }
  @Decorator()
  @Priority(1)
  class Skipping {
    @Inject(dep(Counter, Delegate())) counter;
    next() {
      return this.counter.next() + 1;
    }
  }
  await using container = await boot(Logger, Shared, Cat, Bowl, Counter, Skipping);
  assert.throws(() => container.beanManager.intercept(Object.freeze(new Counter()), Logged()), /frozen/);
  for (const type of [Shared, Cat, Counter])
    assert.throws(
      () => container.beanManager.intercept(container.get(type), Logged()),
      /proxied, intercepted or decorated/,
    );
  container.beanManager.intercept(new Cat(null), Logged());
  container.beanManager.intercept(new Counter(), Logged());
});

test('OBJ-05 what a producer intercepts belongs to its product, however often it is called', async () => {
  let manager;
  class Counters {
    @Produces(Counter) static make() {
      return manager.intercept(new Counter(), Logged());
    }
  }
  class Till {
    @Inject(Counter) counter;
  }
  await using container = await boot(Logger, Counters, Till);
  manager = container.beanManager;
  for (let round = 0; round < 450; round++) {
    log = [];
    const handle = container.select(Till).handle();
    handle.get().counter.next();
    await handle.destroy();
    assert.deepEqual(log, ['call next', 'logger destroyed'], `in round ${round}`);
  }
});

test('OBJ-06 a kept injection target takes each step by itself, with interceptors and decorators', async () => {
  @Decorator()
  @Priority(1)
  class Lucky {
    @Inject(dep(Cat, Delegate())) cat;
    lives() {
      return this.cat.lives() + 1;
    }
  }
  let target;
  await using container = await extended([Cat, Bowl, Logger, Lucky], (on) =>
    on(ProcessInjectionTarget, (event) => void (target = event.injectionTarget), { type: Cat }),
  ).initialize();
  const cat = target.produce();
  assert.deepEqual([cat.bowl instanceof Bowl, cat.spare, log], [true, undefined, []]);
  target.inject(cat);
  target.postConstruct(cat);
  assert.equal(cat.lives(), 10);
  target.preDestroy(cat);
  assert.deepEqual(log, [
    'awake with Bowl',
    'call lives',
    'asleep',
    'bowl destroyed',
    'logger destroyed',
    'bowl destroyed',
  ]);
  assert.deepEqual(target.injectionPoints.map(String), ['Cat, constructor parameter 1', 'Cat.spare']);
  assert.notEqual(container.get(Cat), cat);
});

test('OBJ-06 a wrapped target serves both the container and its keeper, and one of a vetoed bean still works', async () => {
  const targets = new Map();
  class Dog {
    @Inject(Bowl) bowl;
  }
  await using container = await extended([Cat, Dog, Bowl], (on) => {
    on(ProcessInjectionTarget, (event) => {
      const original = event.injectionTarget;
      assert.throws(() => original.produce(), /AfterDeploymentValidation/);
      event.setInjectionTarget({ ...original, produce: () => Object.assign(original.produce(), { tagged: true }) });
      targets.set(event.annotatedType.class, event.injectionTarget);
    });
    on(ProcessBeanAttributes, (event) => event.veto(), { type: Dog });
  }).initialize();
  const managed = container.get(Cat);
  const { spare } = managed;
  targets.get(Cat).inject(managed);
  assert.ok(managed.spare instanceof Bowl && managed.spare !== spare);
  const dog = targets.get(Dog).produce();
  targets.get(Dog).inject(dog);
  assert.deepEqual([dog.tagged, dog.bowl.tagged], [true, true]);
});

test('OBJ-06 a made target injects and calls back an object that it could not construct', async () => {
  class Row {
    @Inject(Milk) milk;
    @Inject(Bowl) bowl;
    constructor(readonly id) {}
    @PostConstruct() async load() {
      log.push(`loaded ${this.id}, ${this.milk.fresh}`);
    }
  }
  await using container = await boot(Milk, Bowl);
  const target = container.beanManager.createInjectionTarget(Row);
  const row = new Row(3);
  await target.inject(row);
  await target.postConstruct(row);
  await target.preDestroy(row);
  assert.deepEqual(log, ['loaded 3, true', 'bowl destroyed']);
  assert.throws(() => target.produce(), /nothing describes/);
});

test('OBJ-06 a made target runs lifecycle interceptors, and constructs a class whose callback is async', async () => {
  class Watcher {
    @AroundConstruct() construct(call) {
      log.push('construct');
      return call.proceed();
    }
    @PostConstruct() start(call) {
      log.push('start');
      return call.proceed();
    }
  }
  @Interceptors(Watcher)
  class Cream extends Milk {}
  await using container = await boot();
  const target = container.beanManager.createInjectionTarget(Cream);
  const cream = target.produce();
  assert.equal(cream.fresh, false);
  await target.postConstruct(cream);
  assert.deepEqual([cream.fresh, log], [true, ['construct', 'start']]);
});

const Meal = token<string>('Meal');

@Singleton()
class Kitchen {
  @Produces(Meal, { inject: [Bowl] }) cook(bowl) {
    return `soup in a ${bowl.constructor.name}`;
  }
  @Disposes(Meal) clear(meal) {
    log.push(`cleared ${meal}`);
  }
  async order() {
    return 'pizza';
  }
}

test('OBJ-07 a kept producer makes and disposes of products, even once it has been replaced', async () => {
  let producer;
  await using container = await extended([Kitchen, Bowl], (on) =>
    on(ProcessProducer, (event) => {
      producer = event.producer;
      assert.equal(event.disposer.name, 'clear');
      event
        .configureProducer()
        .produceWith(() => `${producer.produce()}, to go`)
        .disposeWith(() => {});
    }),
  ).initialize();
  producer.dispose(producer.produce());
  assert.deepEqual(log, ['cleared soup in a Bowl', 'bowl destroyed']);
  assert.equal(container.get(Meal), 'soup in a Bowl, to go');
});

test('OBJ-07 a producer can be made for any member', async () => {
  @Vetoed()
  class Pantry {
    static stock() {
      return 'rice';
    }
    open() {}
  }
  await using container = await boot(Kitchen, Bowl);
  const { beanManager } = container;
  const producerOf = (type, name, bean?) =>
    beanManager.createProducer(
      beanManager.createAnnotatedType(type).methods.find((method) => method.name === name),
      bean,
    );
  assert.equal(await producerOf(Kitchen, 'order').produce(), 'pizza');
  assert.equal(producerOf(Pantry, 'stock').produce(), 'rice');
  const cook = producerOf(Kitchen, 'cook', beanManager.getBeans(Kitchen)[0]);
  cook.dispose(cook.produce());
  assert.deepEqual(log, ['cleared soup in a Bowl', 'bowl destroyed']);
  assert.throws(() => producerOf(Pantry, 'open'), /Pantry\.open\(\) has no enabled bean/);
  assert.throws(() => producerOf(Pantry, 'open', beanManager.getBeans(Kitchen)[0]), /needs a bean of the class/);
});

test('OBJ-02 inject leaves an assisted field as it is', async () => {
  class Tray {
    @Inject(assisted()) label = 'mine';
    @Inject(Bowl) bowl;
    @Inject(Bowl) fill(spare) {
      log.push(spare);
    }
  }
  await using container = await boot(Bowl);
  const manager = container.beanManager;
  const [injected, targeted] = [manager.inject(new Tray()), new Tray()];
  manager.createInjectionTarget(Tray).inject(targeted);

  for (const tray of [injected, targeted]) assert.deepEqual({ ...tray }, { label: 'mine', bowl: new Bowl() });
  assert.deepEqual(log, [new Bowl(), new Bowl()]);
});

test('a proxy is not injected, and a decorator is not made without its bean', async () => {
  @ApplicationScoped()
  class Shelf {}
  @Decorator()
  class Lid {
    @Inject(Bowl) @Delegate() bowl;
  }
  await using container = await boot(Bowl, Shelf);
  const manager = container.beanManager;

  assert.throws(() => manager.inject(container.get(Shelf)), /got the proxy of a bean/);
  assert.throws(() => manager.unmanaged(Lid), /Lid is a decorator, and has no delegate/);
  assert.throws(() => manager.inject(new Lid()), /Lid is a decorator, and has no delegate/);
});

test('OBJ-04 intercept covers the functions that a plain object inherits', async () => {
  await using container = await boot(Doubler);
  const base = { one: () => 1, two: () => 2 };
  const heir = container.beanManager.intercept(Object.assign(Object.create(base), { two: () => 20 }), Doubled());

  assert.deepEqual([heir.one(), heir.two(), base.one(), heir.toString()], [2, 40, 1, '[object Object]']);
});

test('intercept says that it cannot wait for an interceptor, and leaves the object alone', async () => {
  @Interceptor()
  @Doubled()
  @Priority(1)
  class Slow extends Doubler {
    @Inject(Milk) milk;
  }
  await using container = await boot(Slow, Milk);
  const counter = { count: () => 1 };

  assert.throws(() => container.beanManager.intercept(counter, Doubled()), /intercept\(\) cannot wait/);
  assert.equal(counter.count(), 1);
});

test('OBJ-06 a target can destroy its instances as late as BeforeShutdown', async () => {
  class Tray {
    @Inject(Bowl) bowl;
    @PreDestroy() end() {
      log.push('tray destroyed');
    }
  }
  const container = await beans(Bowl)
    .observe(BeforeShutdown, () => target.preDestroy(tray))
    .onError((error) => log.push(error))
    .initialize();
  const target = container.beanManager.createInjectionTarget(Tray);
  const tray = target.produce();
  target.inject(tray);

  await container.close();
  assert.deepEqual(log, ['tray destroyed', 'bowl destroyed']);
});

test('INT-14 an interceptor that is both named and bound runs once', async () => {
  @Doubled()
  class Counter {
    @Interceptors(Doubler) named() {
      return 1;
    }
    bound() {
      return 1;
    }
  }
  await using container = await boot(Counter, Doubler);

  for (const counter of [container.get(Counter), container.beanManager.unmanaged(Counter).get()])
    assert.deepEqual([counter.named(), counter.bound()], [2, 2]);
});

test.run();
