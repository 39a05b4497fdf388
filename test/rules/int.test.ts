import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  annotate,
  ApplicationScoped,
  AroundConstruct,
  AroundInvoke,
  Decorator,
  Delegate,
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
  Singleton,
  stereotype,
} from 'sinter';
import type { InvocationContext } from 'sinter';
import { AfterTypeDiscovery } from 'sinter/spi';
import { extended, kindsOf } from '../support/extended.js';
import { settle } from '../support/gate.js';
import { beans, boot, onlyProblem, problemsOf, thrown } from '../support/problems.js';

type Annotations = Parameters<typeof annotate>[1];

const Traced = interceptorBinding('Traced');
const Secured = interceptorBinding('Secured');
const Cached = interceptorBinding<{ region: string; note?: string }>('Cached', { nonbinding: ['note'] });

/** An interceptor class whose around-invoke method is `around`. */
function intercepting(around: (context: InvocationContext) => unknown, ...annotations: Annotations) {
  class Advice {
    around(context: InvocationContext) {
      return around(context);
    }
  }
  return annotate(Advice, [Interceptor(), ...annotations], { around: [AroundInvoke()] });
}

/** An interceptor class that turns the result `x` into `name(x)`. */
function wrapping(name: string, ...annotations: Annotations) {
  return intercepting((context) => `${name}(${String(context.proceed())})`, ...annotations);
}

/** An interceptor class for @Traced that logs the names of the methods called. */
function logging(log: unknown[]) {
  return intercepting(
    (context) => {
      log.push(context.method);
      return context.proceed();
    },
    Traced(),
    Priority(1),
  );
}

@Traced()
class Service {
  run() {
    return 'run';
  }
}

test('INT-01 an interceptor that nothing enables does not act', async () => {
  await using container = await boot(Service, wrapping('off', Traced()));
  assert.equal(container.get(Service).run(), 'run');
});

test('INT-01 smaller priority is outermost, listed ones follow, and none runs twice', async () => {
  const [outer, inner] = [wrapping('10', Traced(), Priority(10)), wrapping('9000', Traced(), Priority(9000))];
  const [first, second] = [wrapping('first', Traced()), wrapping('second', Traced())];
  await using container = await beans(Service, second, inner, outer).interceptors(first, outer, second).initialize();
  assert.equal(container.get(Service).run(), '10(9000(first(second(run))))');
});

test('INT-01 the final AfterTypeDiscovery list enables and disables', async () => {
  const [added, removed] = [wrapping('added', Traced()), wrapping('removed', Traced(), Priority(1))];
  await using container = await extended([Service, added, removed], (on) => {
    on(AfterTypeDiscovery, (event) => {
      event.interceptors.splice(0, 1, added);
    });
  }).initialize();
  assert.equal(container.get(Service).run(), 'added(run)');
});

test('INT-02 an interceptor needs all its bindings, compared without nonbinding members', async () => {
  @Traced()
  class Target {
    traced() {
      return 'x';
    }
    @Secured() secured() {
      return 'x';
    }
    @Cached({ region: 'eu', note: 'mine' }) europe() {
      return 'x';
    }
    @Cached({ region: 'us' }) america() {
      return 'x';
    }
  }
  await using container = await boot(
    Target,
    wrapping('both', Traced(), Secured(), Priority(1)),
    wrapping('eu', Cached({ region: 'eu', note: 'theirs' }), Priority(2)),
  );
  const target = container.get(Target);
  assert.deepEqual(
    [target.traced(), target.secured(), target.europe(), target.america()],
    ['x', 'both(x)', 'eu(x)', 'x'],
  );
});

test('INT-02 bindings come from stereotypes and from other bindings, to any depth', async () => {
  const Audited = interceptorBinding('Audited', { carries: [Secured()] });
  const Critical = interceptorBinding('Critical', { carries: [Audited()] });
  const Facade = stereotype('Facade', stereotype('Inner', Traced())());
  @Facade()
  class Target {
    plain() {
      return 'x';
    }
    @Critical() critical() {
      return 'x';
    }
  }
  await using container = await boot(
    Target,
    wrapping('traced', Traced(), Priority(1)),
    wrapping('secured', Secured(), Priority(2)),
  );
  assert.equal(container.get(Target).plain(), 'traced(x)');
  assert.equal(container.get(Target).critical(), 'traced(secured(x))');
});

test('INT-03 per kind, method overrides class and class overrides stereotype', async () => {
  const Facade = stereotype('Facade', Cached({ region: 'stereotype' }), Traced());
  @Facade()
  @Cached({ region: 'class' })
  class Target {
    plain() {
      return 'x';
    }
    @Cached({ region: 'method' }) special() {
      return 'x';
    }
  }
  const caches = ['stereotype', 'class', 'method'].map((region) => wrapping(region, Cached({ region }), Priority(2)));
  await using container = await boot(Target, wrapping('traced', Traced(), Priority(1)), ...caches);
  assert.equal(container.get(Target).plain(), 'traced(class(x))');
  assert.equal(container.get(Target).special(), 'traced(method(x))');
});

test('INT-04 conflicting values through stereotypes or nested bindings are a problem', async () => {
  const Europe = stereotype('Europe', Cached({ region: 'eu' }));
  const America = stereotype('America', Cached({ region: 'us' }));
  @Europe()
  @America()
  class ByStereotypes {
    one() {}
    two() {}
  }
  await onlyProblem(beans(ByStereotypes), /ByStereotypes/, /Cached/);

  const Near = interceptorBinding('Near', { carries: [Cached({ region: 'eu' })] });
  const Far = interceptorBinding('Far', { carries: [Cached({ region: 'us' })] });
  class ByBindings {
    @Near() @Far() run() {}
  }
  await onlyProblem(beans(ByBindings), /ByBindings/, /Cached/);
});

test('INT-04 values that agree are no conflict', async () => {
  const One = stereotype('One', Cached({ region: 'eu', note: 'one' }));
  const Two = stereotype('Two', Cached({ region: 'eu', note: 'two' }));
  @One()
  @Two()
  class Target {
    run() {
      return 'x';
    }
  }
  await using container = await boot(Target, wrapping('eu', Cached({ region: 'eu' }), Priority(1)));
  assert.equal(container.get(Target).run(), 'eu(x)');
});

test("INT-05 interceptors, the bean's own around-invoke methods, decorators, target; base first", async () => {
  const wrap = (name: string, context: InvocationContext) => `${name}(${String(context.proceed())})`;
  class BaseAdvice {
    @AroundInvoke() base(context: InvocationContext) {
      return wrap('adviceBase', context);
    }
    @AroundInvoke() dropped(context: InvocationContext) {
      return wrap('overridden', context);
    }
  }
  @Interceptor()
  @Traced()
  @Priority(5000)
  class Advice extends BaseAdvice {
    @AroundInvoke() own(context: InvocationContext) {
      return wrap('advice', context);
    }
    override dropped(context: InvocationContext) {
      return wrap('override', context);
    }
  }
  class BaseTarget {
    @AroundInvoke() base(context: InvocationContext) {
      return wrap('beanBase', context);
    }
  }
  @Traced()
  class Target extends BaseTarget {
    @AroundInvoke() own(context: InvocationContext) {
      return wrap('bean', context);
    }
    run() {
      return 'run';
    }
  }
  @Decorator()
  @Priority(1)
  class Wrapper {
    @Inject(Target) @Delegate() inner!: Target;
    run() {
      return `decorator(${this.inner.run()})`;
    }
  }
  await using container = await boot(Target, Wrapper, Advice);
  assert.equal(container.get(Target).run(), 'adviceBase(advice(beanBase(bean(decorator(run)))))');
});

test("INT-05 a bean's own around-invoke method needs no binding", async () => {
  class Target {
    @AroundInvoke() double(context: InvocationContext) {
      return (context.proceed() as number) * 2;
    }
    answer() {
      return 21;
    }
  }
  await using container = await boot(Target);
  assert.equal(container.get(Target).answer(), 42);
});

test('INT-06 calls on this are intercepted, stay sync and keep #private state', async () => {
  const log: unknown[] = [];
  class Base {
    inherited() {
      return 1;
    }
  }
  @ApplicationScoped()
  @Traced()
  class Counter extends Base {
    #count = 0;
    twice() {
      this.once();
      return this.once();
    }
    once() {
      return (this.#count += this.inherited());
    }
  }
  await using container = await boot(Counter, logging(log));
  assert.equal(container.get(Counter).twice(), 2);
  assert.deepEqual(log.splice(0), ['twice', 'once', 'inherited', 'once', 'inherited']);
  assert.ok(container.get(Counter) instanceof Counter);
  assert.deepEqual(Object.keys(container.get(Counter)), []);
  new Counter().twice();
  assert.deepEqual(log, [], 'the class itself is left as it was');
});

test("INT-06 the container's calls to producers, disposers and observers are intercepted", async () => {
  const log: unknown[] = [];
  @Singleton()
  @Traced()
  class Clocks {
    @Produces(Date) make() {
      return new Date();
    }
    @Disposes(Date) drop(_date: Date) {}
    @Observes(String) hear(_text: string) {}
    @ObservesAsync(String) async hearLater(_text: string) {}
  }
  await using container = await boot(Clocks, logging(log));
  await container.destroy(container.get(Date));
  await container.emitter(String).fireAsync('tick');
  assert.deepEqual(log, ['make', 'drop', 'hear', 'hearLater']);
});

test('INT-06 initializers, callbacks, accessors, function fields and calls in the constructor are not', async () => {
  const log: unknown[] = [];
  class Part {}
  @Traced()
  class Target {
    #size = 0;
    arrow = () => this.#size;
    constructor() {
      this.work();
    }
    @Inject(Part) initialize(_part: Part) {}
    @PostConstruct() start() {}
    @PreDestroy() stop() {}
    get size() {
      return this.#size;
    }
    set size(size) {
      this.#size = size;
    }
    work() {}
  }
  await using container = await boot(Part, Target, logging(log));
  const target = container.get(Target);
  target.size += 1;
  assert.equal(target.arrow(), 1);
  target.work();
  await container.destroy(target);
  assert.deepEqual(log, ['work']);
});

test("INT-06 a post-construct callback's calls on this are intercepted", async () => {
  const log: unknown[] = [];
  @Traced()
  class Target {
    @PostConstruct() start() {
      this.work();
    }
    work() {}
  }
  await using container = await boot(Target, logging(log));
  container.get(Target);
  assert.deepEqual(log, ['work']);
});

test('INT-06 a binding on a static method, an accessor or a callback is a problem', async () => {
  class Static {
    @Traced() static run() {}
  }
  class Accessor {
    @Traced() get size() {
      return 1;
    }
  }
  class Callback {
    @Traced() @PostConstruct() start() {}
  }
  for (const misuse of [Static, Accessor, Callback])
    await onlyProblem(beans(misuse), new RegExp(misuse.name), /Traced/);
});

test('INT-06 a binding on a #private method or a field is a problem', async () => {
  class Hidden {
    @Traced() #secret() {}
    run() {
      this.#secret();
    }
  }
  await onlyProblem(beans(Hidden), /#secret/, /Traced/);
  class Arrow {
    run = () => {};
  }
  await onlyProblem(beans(annotate(Arrow, [], { run: [Traced()] })), /Arrow\.run/, /Traced/);
});

test('INT-07 skipping proceed skips the rest, and repeating it runs the rest again', async () => {
  const log: unknown[] = [];
  @Traced()
  class Target {
    run(times: number) {
      log.push(`target ${times}`);
    }
  }
  const repeat = intercepting(
    (context) => {
      for (let round = 0; round < (context.args[0] as number); round++) context.proceed();
      return 'mine';
    },
    Traced(),
    Priority(0),
  );
  await using container = await boot(Target, repeat, logging(log));
  assert.equal(container.get(Target).run(0), 'mine');
  container.get(Target).run(2);
  assert.deepEqual(log, ['run', 'target 2', 'run', 'target 2']);
});

test('INT-07 errors travel outward, and each level may swap or catch them', async () => {
  const failure = new Error('root');
  @Traced()
  class Target {
    swapped(): unknown {
      throw failure;
    }
    @Secured() caught(): unknown {
      throw failure;
    }
  }
  const catching = intercepting((context) => thrown(() => context.proceed()).message, Secured(), Priority(1));
  const swapping = intercepting(
    (context) => {
      throw new Error('swapped', { cause: thrown(() => context.proceed()) });
    },
    Traced(),
    Priority(2),
  );
  await using container = await boot(Target, catching, swapping);
  assert.equal(thrown(() => container.get(Target).swapped()).cause, failure);
  assert.equal(container.get(Target).caught(), 'swapped');
});

test("INT-08 one call's interceptors share data, read the bindings and replace the arguments", async () => {
  @Traced()
  class Target {
    @Cached({ region: 'eu' }) add(a: number, b: number) {
      return a + b;
    }
  }
  const seen: InvocationContext[] = [];
  const outer = intercepting(
    (context) => {
      assert.equal(context.data.size, 0);
      context.data.set('original', context.args);
      context.args = context.args.map((value) => (value as number) * 10);
      return context.proceed();
    },
    Traced(),
    Priority(1),
  );
  const inner = intercepting(
    (context) => {
      seen.push(context);
      return [context.data.get('original'), context.args, context.proceed()];
    },
    Traced(),
    Priority(2),
  );
  await using container = await boot(Target, outer, inner);
  const target = container.get(Target);
  assert.deepEqual(target.add(1, 2), [[1, 2], [10, 20], 30]);
  assert.deepEqual(target.add(3, 4), [[3, 4], [30, 40], 70]);
  assert.equal(seen[0]!.target, target);
  assert.deepEqual(kindsOf(seen[0]!.bindings), ['Cached', 'Traced']);
  assert.deepEqual(seen[0]!.bindings.find(({ type }) => type === Cached)?.value, { region: 'eu' });
});

test('INT-08 overlapping async calls keep their own context, and proceed works after an await', async () => {
  @Traced()
  class Target {
    async echo(text: string) {
      await settle();
      return text;
    }
  }
  const outer = intercepting(
    async (context) => {
      context.data.set('text', context.args[0]);
      await settle();
      return [await context.proceed(), await context.proceed()].join();
    },
    Traced(),
    Priority(1),
  );
  const inner = intercepting(
    async (context) => {
      await settle();
      return `${String(context.data.get('text'))}=${String(await context.proceed())}`;
    },
    Traced(),
    Priority(2),
  );
  await using container = await boot(Target, outer, inner);
  const target = container.get(Target);
  assert.deepEqual(await Promise.all([target.echo('a'), target.echo('b')]), ['a=a,a=a', 'b=b,b=b']);
});

test('INT-09 an around-construct interceptor wraps the constructor and may swap its arguments', async () => {
  const log: unknown[] = [];
  @Traced()
  @Inject(String)
  class Target {
    constructor(readonly text: string) {
      log.push('constructor');
    }
  }
  @Interceptor()
  @Traced()
  @Priority(1)
  class Shout {
    @AroundConstruct() around(context: InvocationContext) {
      log.push(context.target);
      context.args = [(context.args[0] as string).toUpperCase()];
      context.proceed();
      log.push(context.target);
    }
  }
  await using container = await beans(Target, Shout).value(String, 'quiet').initialize();
  const target = container.get(Target);
  assert.equal(target.text, 'QUIET');
  assert.deepEqual(log, [undefined, 'constructor', target]);
});

test("INT-09 lifecycle interceptors wrap the bean's callbacks, and run when it has none", async () => {
  const log: string[] = [];
  @Interceptor()
  @Traced()
  @Priority(1)
  class Watch {
    @PostConstruct() started(context: InvocationContext) {
      log.push('<start');
      context.proceed();
      log.push('start>');
    }
    @PreDestroy() stopped(context: InvocationContext) {
      log.push('<stop');
      context.proceed();
      log.push('stop>');
    }
  }
  @Traced()
  class Target {
    @PostConstruct() start() {
      log.push('start');
    }
    @PreDestroy() stop() {
      log.push('stop');
    }
  }
  await using container = await boot(Target, Service, Watch);
  await container.destroy(container.get(Target));
  assert.equal(log.splice(0).join(' '), '<start start start> <stop stop stop>');
  await container.destroy(container.get(Service));
  assert.equal(log.join(' '), '<start start> <stop stop>');
});

test('INT-09 an around-construct interceptor that skips proceed fails the creation', async () => {
  @Interceptor()
  @Traced()
  @Priority(1)
  class Forgetful {
    @AroundConstruct() around() {}
  }
  await using container = await boot(Service, Forgetful);
  assert.throws(() => container.get(Service), /Service.*proceed/);
});

test('INT-09 an async post-construct interceptor makes its target asynchronous', async () => {
  @Interceptor()
  @Traced()
  @Priority(1)
  class Patient {
    @PostConstruct() async started(context: InvocationContext) {
      await settle();
      await context.proceed();
    }
  }
  @Singleton()
  @Traced()
  class Target {
    ready = false;
    @PostConstruct() start() {
      this.ready = true;
    }
  }
  await using container = await boot(Target, Patient);
  assert.equal(container.get(Target).ready, true);
});

test('INT-10 each target has one injected instance of an interceptor, made with it', async () => {
  let made = 0;
  @Interceptor()
  @Traced()
  @Priority(1)
  @Inject(String)
  class Counting {
    id = ++made;
    calls = 0;
    constructor(readonly label: string) {}
    @AroundInvoke() around() {
      return `${this.label} ${this.id}, call ${++this.calls}`;
    }
  }
  @Traced()
  class Target {
    one() {
      return '';
    }
    two() {
      return '';
    }
  }
  await using container = await beans(Target, Counting).value(String, 'interceptor').initialize();
  const [first, second] = [container.get(Target), container.get(Target)];
  assert.equal(made, 2);
  assert.deepEqual(
    [first.one(), first.two(), second.one()],
    ['interceptor 1, call 1', 'interceptor 1, call 2', 'interceptor 2, call 1'],
  );
});

const misuses = {
  'has a scope': [[Singleton()], []],
  'declares a producer': [[], [Produces(Date)]],
  'declares a disposer': [[], [Disposes(Date)]],
  'declares an observer': [[], [Observes(Date)]],
} as const;

for (const [misuse, [onClass, onMethod]] of Object.entries(misuses)) {
  test(`INT-11 an interceptor that ${misuse} is a problem`, async () => {
    class Misused {
      around(context: InvocationContext) {
        return context.proceed();
      }
      member() {}
    }
    annotate(Misused, [Interceptor(), Traced(), Priority(1), ...onClass], {
      around: [AroundInvoke()],
      member: [...onMethod],
    });
    const problems = await problemsOf(beans(Misused));
    assert.ok(problems.some(({ message }) => /Misused/.test(message) && /interceptor/i.test(message)));
  });

  test(`INT-11 a decorator that ${misuse} is a problem`, async () => {
    class Misused {
      inner!: Service;
      member() {}
    }
    annotate(Misused, [Decorator(), Priority(1), ...onClass], {
      inner: [Inject(Service), Delegate()],
      member: [...onMethod],
    });
    const problems = await problemsOf(beans(Misused));
    assert.ok(problems.some(({ message }) => /Misused/.test(message) && /decorator/i.test(message)));
  });
}

test('INT-11 a class that is both interceptor and decorator is a problem', async () => {
  @Interceptor()
  @Decorator()
  @Traced()
  @Priority(1)
  class Both {
    @Inject(Service) @Delegate() inner!: Service;
    @AroundInvoke() around(context: InvocationContext) {
      return context.proceed();
    }
  }
  await onlyProblem(beans(Both, Service), /Both/, /interceptor/i, /decorator/i);
});

test('INT-12 a binding on a producer intercepts the producer, not its product', async () => {
  const log: unknown[] = [];
  class Product {
    use() {
      return 'used';
    }
  }
  class Maker {
    @Produces(Product) @Traced() make() {
      return new Product();
    }
  }
  await using container = await boot(Maker, logging(log));
  assert.equal(container.get(Product).use(), 'used');
  assert.deepEqual(log, ['make']);
});

test.run();
