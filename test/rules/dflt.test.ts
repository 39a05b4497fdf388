import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  Alternative,
  annotate,
  annotation,
  Any,
  AroundInvoke,
  Bootstrap,
  DeploymentError,
  Disposes,
  Eager,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  Observes,
  Priority,
  Produces,
  qualifier,
  Singleton,
  stereotype,
  token,
  Vetoed,
} from 'sinter';
import { ConditionalOnBean, ConditionalOnMissingBean, DefaultBean, defaults } from 'sinter/defaults';
import { AfterBeanDiscovery, defineExtension, ProcessBeanAttributes } from 'sinter/spi';
import { test } from 'uvu';

const Mailer = token<object>('Mailer');
const Clock = token<object>('Clock');
const Fast = qualifier('Fast');

const bean = (name, ...annotations) => annotate({ [name]: class {} }[name], annotations);
const app = (...classes) => new Bootstrap().beanClasses(...classes).extensions(defaults());
const Fallback = bean('Fallback', DefaultBean(), Implements(Mailer));
const Smtp = bean('Smtp', Implements(Mailer));

async function survivors(bootstrap, type = Mailer) {
  await using container = await bootstrap.initialize();
  return [...container.select(type, Any)].map((value) => value.constructor.name).sort((a, b) => a.localeCompare(b));
}

async function problems(bootstrap) {
  const error = await bootstrap.validate().then(
    () => assert.fail('boot should fail'),
    (thrown) => thrown,
  );
  assert.ok(error instanceof DeploymentError, error);
  return error.problems;
}

test('DFLT-01 a default serves alone, and yields to a class in either order', async () => {
  assert.deepEqual(await survivors(app(Fallback)), ['Fallback']);
  assert.deepEqual(await survivors(app(Fallback, Smtp)), ['Smtp']);
  assert.deepEqual(await survivors(app(Smtp, Fallback)), ['Smtp']);
});

test('DFLT-01 a default yields to a producer, a value and a synthetic bean', async () => {
  class Mailers {
    @Produces(Mailer) make() {
      return new Map();
    }
  }
  const synthetic = defineExtension('synthetic', (on) => {
    on(
      AfterBeanDiscovery,
      (event) =>
        void event
          .addBean()
          .addType(Mailer)
          .produceWith(() => new Set()),
      { priority: 99_999 },
    );
  });
  assert.deepEqual(await survivors(app(Fallback, Mailers)), ['Map']);
  assert.deepEqual(await survivors(app(Fallback).value(Mailer, new Date())), ['Date']);
  assert.deepEqual(await survivors(app(Fallback).extensions(synthetic)), ['Set']);
  assert.deepEqual(await survivors(new Bootstrap().beanClasses(Fallback).extensions(synthetic, defaults())), ['Set']);
});

test('DFLT-01 vetoed beans and unselected alternatives displace nothing', async () => {
  const Gone = bean('Gone', Vetoed(), Implements(Mailer));
  const Stub = bean('Stub', Alternative(), Implements(Mailer));
  const vetoed = app(Fallback, Gone, Stub, Smtp).observe(ProcessBeanAttributes, (event) => event.veto(), {
    type: Smtp,
  });
  assert.deepEqual(await survivors(vetoed), ['Fallback']);
  await using container = await app(Fallback).alternatives(Stub).initialize();
  assert.deepEqual(
    container.beanManager.getBeans(Mailer).map((found) => found.beanClass),
    [Stub],
  );
});

test('DFLT-01 only a bean with the qualifiers of the default displaces it', async () => {
  const FastFallback = bean('FastFallback', DefaultBean(), Fast(), Implements(Mailer));
  const FastSmtp = bean('FastSmtp', Fast(), Implements(Mailer));
  assert.deepEqual(await survivors(app(Fallback, FastFallback, Smtp)), ['FastFallback', 'Smtp']);
  assert.deepEqual(await survivors(app(Fallback, FastFallback, FastSmtp)), ['Fallback', 'FastSmtp']);
});

test('DFLT-01 the types are those listed, else those implemented, else the class', async () => {
  const Both = bean('Both', DefaultBean(), Implements(Mailer, Clock));
  const Listed = bean('Listed', DefaultBean(Clock), Implements(Mailer, Clock));
  assert.deepEqual(await survivors(app(Both, Listed, Smtp), Clock), ['Listed']);

  class Base {}
  @DefaultBean()
  class Cache extends Base {}
  class Sibling extends Base {}
  class Redis extends Cache {}
  assert.deepEqual(await survivors(app(Cache, Sibling), Cache), ['Cache']);
  assert.deepEqual(await survivors(app(Cache, Redis), Cache), ['Redis']);
});

test('DFLT-01 a stereotype, a producer and a synthetic bean can be defaults', async () => {
  const Library = stereotype('Library', DefaultBean());
  class Mailers {
    @Produces(Mailer) @DefaultBean() make() {
      return new Map();
    }
  }
  const synthetic = () =>
    app().observe(AfterBeanDiscovery, (event) => {
      event
        .addBean()
        .addType(Mailer)
        .add(DefaultBean())
        .produceWith(() => new Set());
    });
  assert.deepEqual(await survivors(app(bean('Shipped', Library(), Implements(Mailer)), Smtp)), ['Smtp']);
  assert.deepEqual(await survivors(app(Mailers)), ['Map']);
  assert.deepEqual(await survivors(app(Mailers, Smtp)), ['Smtp']);
  assert.deepEqual(await survivors(synthetic()), ['Set']);
  assert.deepEqual(await survivors(synthetic().beanClasses(Smtp)), ['Smtp']);
});

test('DFLT-02 a displaced default is not validated, created or notified, and explain names its rival', async () => {
  const calls = [];
  @Singleton()
  @Eager()
  @DefaultBean()
  @Implements(Mailer)
  @Inject(Clock)
  class Needy {
    constructor(_clock: object) {
      calls.push('created');
    }
    @Observes(Date) seen(_date: Date) {
      calls.push('notified');
    }
  }
  await using container = await app(Needy, Smtp).initialize();
  assert.equal(container.emitter().fire(new Date()), 0);
  assert.deepEqual(calls, []);
  assert.match(container.explain(Mailer), /displaced by Smtp/);
  assert.deepEqual(
    (await problems(app(Needy))).map(({ code }) => code),
    ['UNSATISFIED'],
  );
});

test('DFLT-03 the highest priority wins among defaults, and a tie stays ambiguous', async () => {
  const ranked = (name, priority) => bean(name, DefaultBean(), Priority(priority), Implements(Mailer));
  assert.deepEqual(await survivors(app(ranked('Low', 1), ranked('High', 2), Fallback)), ['High']);
  assert.deepEqual(await survivors(app(ranked('Negative', -1), Fallback)), ['Fallback']);
  assert.deepEqual(await survivors(app(ranked('High', 2), Smtp)), ['Smtp']);
  const tie = app(ranked('Zero', 0), Fallback).factory(Clock, [Mailer], (mailer) => mailer);
  assert.deepEqual(
    (await problems(tie)).map(({ code }) => code),
    ['AMBIGUOUS'],
  );
});

test('DFLT-03 a default that is itself displaced displaces no other', async () => {
  const High = bean('High', DefaultBean(), Priority(9), Implements(Mailer, Clock));
  assert.deepEqual(await survivors(app(High, Fallback).value(Clock, {})), ['Fallback']);
});

test('DFLT-04 producers of a default are judged one by one, and outlive their class', async () => {
  const disposed = [];
  @Singleton()
  @DefaultBean()
  @Implements(Mailer)
  class Kit {
    #now = new Date(0);
    @Produces(Clock) @Singleton() clock() {
      return this.#now;
    }
    @Disposes(Clock) stop(clock: object) {
      disposed.push(clock);
    }
  }
  assert.deepEqual(await survivors(app(Kit).value(Clock, new Map()), Clock), ['Map']);
  assert.deepEqual(await survivors(app(Kit).value(Clock, new Map())), ['Kit']);
  assert.deepEqual(await survivors(app(Kit, Smtp)), ['Smtp']);
  assert.deepEqual(await survivors(app(Kit, Smtp), Clock), ['Date']);
  assert.deepEqual(disposed, [new Date(0)]);
});

test('DFLT-04 a displaced class is validated only while one of its producers stays', async () => {
  @DefaultBean()
  @Implements(Mailer)
  @Inject(String)
  class Kit {
    constructor(_missing: string) {}
    @Produces(Clock) clock() {
      return {};
    }
  }
  assert.deepEqual(
    (await problems(app(Kit, Smtp))).map(({ code }) => code),
    ['UNSATISFIED'],
  );
  assert.deepEqual(await survivors(app(Kit, Smtp).value(Clock, {})), ['Smtp']);
});

test('DFLT-05 conditions name a type and qualifiers, and all must hold', async () => {
  const Picky = bean('Picky', Implements(Clock), ConditionalOnBean(Mailer), ConditionalOnMissingBean(Mailer, Fast));
  assert.deepEqual(await survivors(app(Picky), Clock), []);
  assert.deepEqual(await survivors(app(Picky, Fallback), Clock), ['Picky']);
  assert.deepEqual(await survivors(app(Picky, Smtp).value(Mailer, {}, Fast()), Clock), []);
});

test('DFLT-05 a condition on a class governs its producers, which do not count against it', async () => {
  @ConditionalOnMissingBean(Mailer)
  class MailSetup {
    @Produces(Mailer) mailer() {
      return new Map();
    }
    @Produces(Clock) clock() {
      return new Date();
    }
  }
  assert.deepEqual(await survivors(app(MailSetup)), ['Map']);
  assert.deepEqual(await survivors(app(MailSetup, Smtp)), ['Smtp']);
  assert.deepEqual(await survivors(app(MailSetup, Smtp), Clock), []);
});

test('DFLT-05 contradictory conditions are a problem that names the beans in the circle', async () => {
  const Hen = bean('Hen', Implements(Mailer), ConditionalOnBean(Clock));
  const Egg = bean('Egg', Implements(Clock), ConditionalOnMissingBean(Mailer));
  const [problem, ...others] = await problems(app(Hen, Egg, bean('Bystander', ConditionalOnBean(Hen))));
  assert.deepEqual(others, []);
  assert.match(
    problem.message,
    /contradict.*Hen.*@ConditionalOnBean\(Clock\).*Egg.*@ConditionalOnMissingBean\(Mailer\)/s,
  );
  assert.doesNotMatch(problem.message, /Bystander/);
});

test('DFLT-05 conditions with two outcomes are a problem, until another bean settles them', async () => {
  const rivals = ['Left', 'Right'].map((name) => bean(name, Implements(Mailer), ConditionalOnMissingBean(Mailer)));
  assert.match((await problems(app(...rivals)))[0].message, /more than one outcome.*Left.*Right/s);
  assert.deepEqual(await survivors(app(...rivals, Smtp)), ['Smtp']);
});

test('DFLT-05 in any order, random conditions give the one outcome that brute force finds, or a problem', async () => {
  const indexes = [0, 1, 2, 3, 4];
  const condition = fc.record({ offset: fc.integer({ min: 1, max: 4 }), wanted: fc.boolean() });
  const conditions = fc.array(fc.array(condition, { maxLength: 2 }), { minLength: 5, maxLength: 5 });
  const order = fc.shuffledSubarray(indexes, { minLength: 5 });
  const agrees = fc.asyncProperty(conditions, order, async (rules, shuffled) => {
    const types = indexes.map((i) => token(`T${i}`));
    const classes = rules.map((own, i) =>
      bean(
        `B${i}`,
        Implements(Mailer, types[i]),
        ...own.map(({ offset, wanted }) =>
          (wanted ? ConditionalOnBean : ConditionalOnMissingBean)(types[(i + offset) % 5]),
        ),
      ),
    );
    const outcomes = Array.from({ length: 32 }, (_, bits) => indexes.filter((i) => bits & (1 << i))).filter((present) =>
      rules.every(
        (own, i) =>
          present.includes(i) === own.every(({ offset, wanted }) => present.includes((i + offset) % 5) === wanted),
      ),
    );
    const bootstrap = app(...shuffled.map((i) => classes[i]));
    if (outcomes.length === 1)
      assert.deepEqual(
        await survivors(bootstrap),
        outcomes[0].map((i) => `B${i}`),
      );
    else assert.equal((await problems(bootstrap))[0].code, 'EXTENSION');
  });
  await fc.assert(agrees, { seed: 5, numRuns: 150 });
});

test('DFLT-05 a condition switches an interceptor', async () => {
  const Loud = interceptorBinding('Loud');
  @Interceptor()
  @Loud()
  @Priority(1)
  @ConditionalOnBean(Mailer)
  class Shout {
    @AroundInvoke() around(call) {
      return call.proceed().toUpperCase();
    }
  }
  class Greeter {
    @Loud() greet() {
      return 'hi';
    }
  }
  await using off = await app(Shout, Greeter).initialize();
  await using on = await app(Shout, Greeter, Smtp).initialize();
  assert.deepEqual([off.get(Greeter).greet(), on.get(Greeter).greet()], ['hi', 'HI']);
});

test('DFLT-06 each annotation asks for defaults(), and any annotation type can ask for its extension', async () => {
  for (const used of [DefaultBean(), ConditionalOnBean(Clock), ConditionalOnMissingBean(Clock)]) {
    const [problem] = await problems(new Bootstrap().beanClasses(bean('Lonely', used)));
    assert.match(problem.message, /Lonely/);
    assert.match(problem.message, /defaults/);
  }
  const Audited = annotation('Audited', { requires: 'audit' });
  const bootstrap = new Bootstrap().beanClasses(bean('Ledger', Audited()));
  assert.match((await problems(bootstrap))[0].message, /audit/);
  await bootstrap.extensions(defineExtension('audit', () => {})).validate();
});

test('an undefined type or a non-qualifier in a condition is refused with its cause', async () => {
  assert.throws(() => DefaultBean(undefined), /DefaultBean.*forward/s);
  assert.throws(() => ConditionalOnBean('Mailer'), /ConditionalOnBean/);
  const [problem] = await problems(app(bean('Odd', ConditionalOnBean(Mailer, Singleton))));
  assert.match(problem.message, /Odd.*qualifier/s);
});

test.run();
