import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import {
  all,
  AroundInvoke,
  assisted,
  Bootstrap,
  Disposes,
  Eager,
  Emitter,
  Factory,
  Implements,
  Inject,
  Instance,
  Interceptor,
  interceptorBinding,
  Interceptors,
  Observes,
  ObservesAsync,
  optional,
  Priority,
  Produces,
  qualifier,
  Singleton,
  Startup,
  token,
} from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';
import { Logger, logging } from 'sinter/logging';
import { TestBed } from 'sinter/testing';
import { test } from 'uvu';

const Mailer = token<object>('Mailer');
const Missing = token<object>('Missing');
const Bulk = qualifier('Bulk');
@Implements(Mailer)
class Smtp {}
@Inject(Mailer)
class Signup {
  constructor(readonly mailer: object) {}
}
@Singleton()
@Eager()
@Implements(Mailer)
@Inject(Missing)
class Unbootable {
  constructor(readonly missing: object) {}
}
const app = (...classes) => new Bootstrap().beanClasses(...classes);

test('replace swaps in a value, and leaves the Bootstrap untouched', async () => {
  const stub = {};
  const bootstrap = app(Smtp, Signup);
  await using tested = await new TestBed(bootstrap).replace(Mailer, stub).start();
  await using original = await bootstrap.initialize();
  assert.equal(tested.get(Signup).mailer, stub);
  assert.deepEqual([...tested.container.select(Mailer)], [stub]);
  assert.match(tested.container.explain(Mailer), /replaced in tests/);
  assert.ok(original.get(Signup).mailer instanceof Smtp);
});

test('a replaced bean is not validated, whatever kind it is, and the last replacement wins', async () => {
  @DefaultBean()
  @Implements(Mailer)
  class Fallback {}
  const stub = {};
  const bootstrap = app(Unbootable, Fallback).value(Mailer, {}).extensions(defaults());
  await using tested = await new TestBed(bootstrap).replace(Mailer, {}).replace(Mailer, stub).start();
  assert.equal(await tested.getAsync(Mailer), stub);
});

test('a replacement touches only its qualifiers, and spares the producers of what it replaces', async () => {
  @Implements(Mailer)
  class Kit {
    @Produces(Mailer) @Bulk() bulk() {
      return new Map();
    }
  }
  const stub = {};
  await using plain = await new TestBed(app(Kit)).replace(Mailer, stub).start();
  await using bulk = await new TestBed(app(Kit)).replace(Mailer, stub, Bulk).start();
  assert.ok(plain.get(Mailer, Bulk) instanceof Map);
  assert.equal(bulk.get(Mailer, Bulk), stub);
  assert.ok(bulk.get(Mailer) instanceof Kit);
});

test('replaceWithClass makes a full bean of a class that need not declare the type', async () => {
  @Singleton()
  @Inject(Logger)
  class Fake {
    started = false;
    constructor(readonly log: Logger) {}
    @Observes(Startup) start(_event: Startup) {
      this.started = true;
    }
  }
  await using tested = await new TestBed(app(Unbootable, Signup).extensions(logging()))
    .replaceWithClass(Mailer, Fake)
    .start();
  assert.equal(tested.get(Signup).mailer, tested.get(Fake));
  assert.ok(tested.get(Fake).started);
});

test('only keeps what a class needs, through every kind of dependency', async () => {
  const Traced = interceptorBinding('Traced');
  class ForInterceptor {}
  class ForDisposer {}
  class ForObserver {}
  class ForFactory {}
  @Bulk()
  class Lazy {}
  @Bulk()
  class Listed {}
  @Inject(assisted(), ForFactory)
  class Made {
    constructor(
      readonly id: unknown,
      readonly part: ForFactory,
    ) {}
  }
  @Interceptor()
  @Traced()
  @Priority(1)
  @Inject(ForInterceptor)
  class Tracer {
    constructor(_needed: ForInterceptor) {}
    @AroundInvoke() around(call) {
      return `traced ${call.proceed()}`;
    }
  }
  class Dates {
    @Produces(Date) make() {
      return new Date(0);
    }
    @Produces(Map, { inject: [Missing] }) unused(_missing: object) {
      return new Map();
    }
    @Disposes(Date, { inject: [ForDisposer] }) drop(_date: Date, _needed: ForDisposer) {}
  }
  class Subject {
    @Inject(Date) date!: Date;
    @Inject(Instance.of(Lazy)) lazy!: Instance<Lazy>;
    @Inject(all(Listed)) listed!: Listed[];
    @Inject(optional(Missing)) missing?: object;
    @Inject(Factory.of(Made, assisted())) factory!: Factory<Made, [unknown]>;
    @Observes(Error, { inject: [ForObserver] }) seen(_event: Error, _needed: ForObserver) {}
    @Traced() run() {
      return this.date.getTime();
    }
  }
  const bootstrap = app(
    Unbootable,
    Subject,
    Dates,
    Tracer,
    Lazy,
    Listed,
    Made,
    ForInterceptor,
    ForDisposer,
    ForObserver,
    ForFactory,
  );
  await using tested = await new TestBed(bootstrap).only(Subject).start();
  const subject = tested.get(Subject);
  assert.equal(subject.run(), 'traced 0');
  assert.ok(subject.lazy.select(Bulk).get() instanceof Lazy);
  assert.ok(subject.factory.create(1).part instanceof ForFactory);
  assert.equal(subject.listed.length, 1);
  assert.match(tested.container.explain(Unbootable), /not needed by Subject/);
});

test('without a Bootstrap, only finds the classes that are injected, and reports the rest', async () => {
  @Inject(Signup)
  class Page {
    constructor(readonly signup: Signup) {}
  }
  const stub = {};
  await using tested = await new TestBed().only(Page).replace(Mailer, stub).start();
  assert.equal(tested.get(Page).signup.mailer, stub);
  await assert.rejects(new TestBed().only(Page).start(), /UNSATISFIED.*Mailer/);
  await using shallow = await new TestBed().only(Page).replace(Signup, { mailer: stub }).start();
  assert.equal(shallow.get(Page).signup.mailer, stub);
});

test('events are recorded by class or token, from Startup on, without adding an observer', async () => {
  const Note = token<object>('Note');
  class Starter {
    @Observes(Startup, { inject: [Emitter.of(Date)] }) start(_event: Startup, dates: Emitter<Date>) {
      dates.fire(new Date(1));
    }
  }
  await using tested = await new TestBed(app(Starter)).start();
  assert.equal(tested.container.emitter(Note).fire({ text: 'hi' }), 0);
  await tested.container.emitter(Date, Bulk).fireAsync(new Date(2));
  assert.deepEqual(tested.events(Date), [new Date(1), new Date(2)]);
  assert.deepEqual(tested.events(Date, Bulk), [new Date(2)]);
  assert.deepEqual(tested.events(Note), [{ text: 'hi' }]);
  assert.equal(tested.events().length, 3);
  tested.clearEvents();
  assert.deepEqual(tested.events(), []);
});

test('idle waits for deliveries that other deliveries start', async () => {
  let done = false;
  class Chain {
    @ObservesAsync(Date, { inject: [Emitter.of(Error)] })
    async first(_event: Date, next: Emitter<Error>) {
      await setImmediate();
      next.post(new Error('next'));
    }
    @ObservesAsync(Error) async second(_event: Error) {
      await setImmediate();
      done = true;
    }
  }
  await using tested = await new TestBed(app(Chain)).start();
  tested.container.emitter().post(new Date());
  await tested.idle();
  assert.ok(done);
});

test('bad arguments are refused', () => {
  assert.throws(() => new TestBed(app), /Bootstrap/);
  assert.throws(() => new TestBed().replace(undefined, {}), /class or a token/);
  assert.throws(() => new TestBed().replaceWithClass(Mailer, {}), /replace\(\)/);
  assert.throws(() => new TestBed().only(), /at least one/);
});

test('without a Bootstrap, the classes that a named interceptor injects are added too', async () => {
  class Stamp {
    text = 'stamped';
  }
  class Stamping {
    @Inject(Stamp) stamp!: Stamp;
    @AroundInvoke() around() {
      return this.stamp.text;
    }
  }
  class Letter {
    @Interceptors(Stamping) read() {
      return 'plain';
    }
  }
  await using app = await new TestBed().only(Letter).start();
  assert.equal(app.get(Letter).read(), 'stamped');
});

test.run();
