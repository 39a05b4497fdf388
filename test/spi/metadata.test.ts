import assert from 'node:assert/strict';
import {
  Alternative,
  annotate,
  annotation,
  Any,
  ApplicationScoped,
  AroundInvoke,
  Decorator,
  Delegate,
  dep,
  DeploymentError,
  Disposes,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  Interceptors,
  Named,
  Observes,
  ObservesAsync,
  PostConstruct,
  Priority,
  Produces,
  qualifier,
  Singleton,
  Specializes,
  stereotype,
  token,
  Vetoed,
} from 'sinter';
import {
  AfterBeanDiscovery,
  AfterTypeDiscovery,
  BeforeBeanDiscovery,
  ProcessAnnotatedType,
  ProcessBean,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
  ProcessObserverMethod,
} from 'sinter/spi';
import { During, TransactionManager, transactions } from 'sinter/transactions';
import { test } from 'uvu';
import { bootAndClose, extended, kindsOf, namesOf } from '../support/extended.js';
import { beans, boot, onlyProblem, thrown } from '../support/problems.js';

const Fast = qualifier('Fast');
const Tagged = interceptorBinding('Tagged');
class Ping {}
class Wheel {}
@Fast()
class RacingWheel extends Wheel {}

class Voice {
  say(): string {
    return 'hi';
  }
}
@Tagged()
class TaggedVoice extends Voice {}

function tagging(tag, ...annotations) {
  return annotate(
    class {
      around(call) {
        return `${tag}(${call.proceed()})`;
      }
    },
    annotations,
    { around: [AroundInvoke()] },
  );
}

/** An element written by hand. */
function element(annotations, rest = {}): any {
  const getAll = (type) => annotations.filter((annotation) => annotation.type === type);
  return { annotations, getAll, get: (type) => getAll(type)[0], has: (type) => getAll(type).length > 0, ...rest };
}

function changing(classes, change) {
  return extended(classes, (on) => on(ProcessAnnotatedType, change, { type: classes[0] }));
}

test('SYN-15 read() of an interceptor or decorator class gives one', async () => {
  const Tagger = tagging('i', Vetoed(), Interceptor(), Tagged(), Priority(1));
  @Vetoed()
  @Decorator()
  @Priority(1)
  class Loud {
    @Inject(dep(Voice, Delegate())) voice;
    say() {
      return `${this.voice.say()}!`;
    }
  }
  await using container = await extended([TaggedVoice], (on) =>
    on(AfterBeanDiscovery, (event, manager) => {
      event.addBean().read(manager.createAnnotatedType(Tagger));
      event
        .addBean()
        .read(manager.createAnnotatedType(Tagger))
        .priority(0)
        .produceWith(() => new (tagging('made'))());
      event.addBean().read(manager.createAnnotatedType(Loud));
    }),
  ).initialize();
  assert.equal(container.get(Voice).say(), 'made(i(hi!))');
  assert.deepEqual(container.beanManager.getBeans(Loud), []);
});

test('SYN-16 addDecorator makes a decorator of a function, with dependencies that boot validates', async () => {
  const Suffix = token<string>('Suffix');
  const decorating = () =>
    extended([Voice], (on) =>
      on(AfterBeanDiscovery, (event) => {
        event
          .addDecorator()
          .delegate(Voice)
          .decorate([Suffix], (voice, suffix) => ({ say: () => voice.say() + suffix }));
        event
          .addDecorator()
          .delegate(Voice)
          .priority(1)
          .decorate((voice) => ({ say: () => `<${voice.say()}>` }));
        event
          .addDecorator()
          .delegate(Voice, Fast())
          .decorate(() => assert.fail('no such bean'));
      }),
    );
  await using container = await decorating().value(Suffix, '?').initialize();
  assert.equal(container.get(Voice).say(), '<hi?>');
  await onlyProblem(decorating(), /UNSATISFIED/, /decorator of Voice/);
});

test('SYN-16 an incomplete decorator fails boot, and one that gives no object fails its bean', async () => {
  const adding = (add) => extended([Voice], (on) => on(AfterBeanDiscovery, (event) => void add(event.addDecorator())));
  await onlyProblem(
    adding((decorator) => decorator),
    /lacks delegate\(\)/,
  );
  await onlyProblem(
    adding((decorator) => decorator.delegate(Voice)),
    /lacks decorate\(\)/,
  );
  await using container = await adding((decorator) => decorator.delegate(Voice).decorate(() => {})).initialize();
  assert.throws(() => container.get(Voice), /gave undefined, not an object/);
});

test('SYN-17 the lists select and order synthetic beans by their class', async () => {
  class Spare {}
  class Outer {}
  const Inner = tagging('inner', Interceptor(), Tagged());
  const setup = (on) => {
    on(AfterTypeDiscovery, (event) => {
      event.alternatives.push(Spare);
      event.interceptors.push(Outer, Inner);
    });
    on(AfterBeanDiscovery, (event, manager) => {
      event
        .addBean()
        .beanClass(Spare)
        .addType(Wheel)
        .alternative()
        .produceWith(() => 'spare');
      event.addBean().read(manager.createAnnotatedType(Inner));
      event
        .addInterceptor()
        .beanClass(Outer)
        .addBinding(Tagged())
        .intercept((call) => `outer(${call.proceed()})`);
    });
  };
  await using container = await extended([Wheel, TaggedVoice], setup).initialize();
  assert.deepEqual([container.get(Wheel), container.get(Voice).say()], ['spare', 'outer(inner(hi))']);
  await onlyProblem(
    extended([], (on) => on(AfterTypeDiscovery, (event) => void event.alternatives.push(Spare))),
    /Spare is listed among the alternatives/,
  );
});

test('INT-14 @Interceptors names classes that run first, those of the class before those of the method', async () => {
  const [A, B, C] = ['a', 'b', 'c'].map((tag) => tagging(tag));
  const Bound = tagging('bound', Interceptor(), Tagged(), Priority(-5));
  @Interceptors(B, A)
  @Tagged()
  class Speaker {
    @Interceptors(C) say() {
      return 'hi';
    }
    hum() {
      return 'mm';
    }
  }
  await using container = await extended([Speaker, Voice, Bound], (on) =>
    on(ProcessAnnotatedType, (event) => void event.configureAnnotatedType().add(Interceptors(A, Bound)), {
      type: Voice,
    }),
  ).initialize();
  const speaker = container.get(Speaker);
  assert.deepEqual([speaker.say(), speaker.hum()], ['b(a(c(bound(hi))))', 'b(a(bound(mm)))']);
  assert.equal(container.get(Voice).say(), 'a(bound(hi))');
  assert.equal(container.beanManager.intercept(new Voice(), Interceptors(tagging('late'), A)).say(), 'late(a(hi))');
});

test('INT-14 a named interceptor is validated at boot', async () => {
  const naming = (type) => beans(annotate(class extends Voice {}, [Interceptors(type)]));
  await onlyProblem(naming(class Idle {}), /names Idle, which intercepts nothing/);
  await onlyProblem(naming(annotate(tagging('a'), [], { wheel: [Inject(Wheel)] })), /UNSATISFIED/);
  assert.throws(() => Interceptors('A' as never), /needs a class/);
});

test('LIFE-26 a type that is written by hand is honoured in full', async () => {
  class Car {
    front;
    calls = [];
    constructor(readonly rear) {}
    @PostConstruct() omitted() {
      this.calls.push('omitted');
      return 'plain';
    }
    fit(wheel) {
      this.calls.push(wheel.constructor.name);
    }
    hear(_wheel, _ping) {
      this.calls.push('heard');
    }
    horn() {
      return 'toot';
    }
  }
  const member = (name, annotations, rest?) =>
    element(annotations, { name, static: false, declaringClass: Car, ...rest });
  const parameter = (position, ...annotations) => element(annotations, { position });
  const written = element([Singleton(), Tagged()], {
    class: Car,
    parameters: [parameter(0, Inject(Wheel), Fast())],
    fields: [member('front', [Inject(dep(Wheel, Fast()))])],
    methods: [
      member('fit', [Inject(Wheel)], { parameters: [parameter(0)] }),
      member('hear', [], { parameters: [parameter(0, Inject(Wheel)), parameter(1, Observes(Ping))] }),
      member('horn', [], { parameters: [] }),
    ],
  });
  const others = [Wheel, RacingWheel, tagging('t', Interceptor(), Tagged(), Priority(1))];
  for (const bootstrap of [
    changing([Car, ...others], (event) => event.setAnnotatedType(written)),
    extended(others, (on) => on(BeforeBeanDiscovery, (event) => void event.addAnnotatedType(written))),
    extended(others, (on) => on(AfterBeanDiscovery, (event) => void event.addBean().read(written))),
  ]) {
    await using container = await bootstrap.initialize();
    const car = container.get(Car);
    assert.ok(car.rear instanceof RacingWheel && car.front instanceof RacingWheel);
    assert.deepEqual(car.calls, ['Wheel']);
    assert.deepEqual([car.horn(), car.omitted()], ['t(toot)', 'plain']);
    if (container.emitter().fire(new Ping()) > 0) assert.equal(car.calls.at(-1), 'heard');
    else assert.equal(container.beanManager.getBeans(Car)[0].kind, 'synthetic');
  }
});

test('LIFE-26 a spread type takes new fields, methods and dependency lists, and keeps the rest', async () => {
  @Inject(Wheel)
  class Car {
    @Inject(Wheel) front;
    started = false;
    constructor(readonly rear) {}
    start() {
      this.started = true;
      return Promise.resolve();
    }
  }
  await using container = await changing([Car, Wheel, RacingWheel], (event) => {
    const type = event.annotatedType;
    const methods = type.methods.map((method) => ({ ...method, annotations: [PostConstruct()], async: true }));
    event.setAnnotatedType({ ...type, annotations: [Inject(dep(Wheel, Fast()))], methods });
  }).initialize();
  const car = await container.getAsync(Car);
  assert.deepEqual([car.rear.constructor, car.front.constructor, car.started], [RacingWheel, Wheel, true]);
  assert.equal(container.beanManager.getBeans(Car)[0].async, true);
});

test('LIFE-26 a member that the class contradicts fails boot', async () => {
  const setting = (changes) =>
    changing([Voice], (event) => event.setAnnotatedType({ ...event.annotatedType, ...changes }));
  await onlyProblem(setting({ methods: [element([], { name: 'sing' })] }), /Voice\.sing among the methods/);
  await onlyProblem(setting({ fields: [element([], { name: 'say' })] }), /Voice\.say\(\) among the fields/);
  await onlyProblem(setting({ fields: [element([], { name: '#pitch' })] }), /is private/);
  await onlyProblem(setting({ fields: ['pitch'] }), /needs a field or a method/);
});

test('MGR-09 points are made from fields and parameters, validated, and filled', async () => {
  @Inject(Ping)
  class Garage {
    @Inject(dep(Wheel, Fast())) wheel;
    constructor(readonly ping) {}
    park(_car) {}
  }
  await using container = await boot(Wheel, RacingWheel);
  const manager = container.beanManager;
  const type = manager.createAnnotatedType(Garage);
  const point = manager.createInjectionPoint(type.fields[0]);
  assert.deepEqual([point.type, kindsOf(point.qualifiers), String(point)], [Wheel, ['Fast'], 'Garage.wheel']);
  manager.validate(point);
  assert.ok(manager.getInjectableReference(point) instanceof RacingWheel);
  assert.throws(
    () => manager.validate(manager.createInjectionPoint(type, 0)),
    /UNSATISFIED.*Garage, constructor parameter 1/s,
  );
  assert.equal(thrown(() => manager.validate({ type: Wheel, qualifiers: [Any()] })).problems[0].code, 'AMBIGUOUS');
  assert.throws(() => manager.createInjectionPoint(type.methods[0], 0), /UNKNOWN_TYPE.*Garage\.park\(\), parameter 1/s);
  assert.throws(() => manager.createInjectionPoint(type.methods[0], 1), /no parameter at position 1/);
  await onlyProblem(
    extended([], (on) => on(AfterBeanDiscovery, (_, early) => early.validate({ type: Wheel, qualifiers: [] }))),
    /UNSATISFIED/,
  );
});

test('MGR-10 attributes are read from a type or a member, and a synthetic bean can take them', async () => {
  const Part = token('Part');
  @Singleton()
  @Named()
  @Implements(Part)
  class Spoke {
    @Produces(RacingWheel) @Fast() @Alternative() @Priority(3) build() {}
    other() {}
  }
  await using container = await extended([], (on) =>
    on(AfterBeanDiscovery, (event, manager) => {
      event
        .addBean()
        .read(manager.createBeanAttributes(manager.createAnnotatedType(Spoke)))
        .produceWith(() => 'spoke');
    }),
  ).initialize();
  const manager = container.beanManager;
  assert.equal(container.get(Part, Named('spoke')), 'spoke');
  assert.equal(manager.getBeans(Part)[0].scope, Singleton);
  const [build, other] = manager.createAnnotatedType(Spoke).methods;
  const { types, qualifiers, alternative, priority } = manager.createBeanAttributes(build);
  assert.deepEqual(
    [namesOf(types), kindsOf(qualifiers), alternative, priority],
    [['Object', 'RacingWheel', 'Wheel'], ['Any', 'Fast'], true, 3],
  );
  assert.throws(() => manager.createBeanAttributes(other), DeploymentError);
  assert.throws(
    () =>
      manager.createBeanAttributes(manager.createAnnotatedType(annotate(class {}, [Singleton(), ApplicationScoped()]))),
    /more than one scope/,
  );
});

test('MGR-11 the manager knows what annotation types mean in its container', async () => {
  const [Tenant, Audited] = [annotation('Tenant'), annotation('Audited')];
  await using container = await extended([], (on) =>
    on(BeforeBeanDiscovery, (event) => {
      event.addScope(Tenant, { normal: true });
      event.addInterceptorBinding(Audited, { carries: [Tagged] });
    }),
  ).initialize();
  const manager = container.beanManager;
  assert.deepEqual(
    [Tenant, Audited, Fast].map((type) => manager.kindOf(type)),
    ['scope', 'interceptorBinding', 'qualifier'],
  );
  assert.deepEqual(
    [Tenant, ApplicationScoped, Singleton, Fast].map((type) => manager.isNormalScope(type)),
    [true, true, false, false],
  );
  assert.deepEqual(manager.getInterceptorBindingDefinition(Audited), [Tagged()]);
  assert.deepEqual(manager.getStereotypeDefinition(stereotype('Service', Singleton, Tagged)), [Singleton(), Tagged()]);
  assert.throws(() => manager.getStereotypeDefinition(Fast), /needs a stereotype/);
});

test('LIFE-27 AfterBeanDiscovery shows the types as extensions left them, and ProcessBean a disposer', async () => {
  class Shop {
    @Produces(Ping) make() {}
    @Disposes(Ping) drop(_ping) {}
  }
  const seen = [];
  await bootAndClose(
    extended([Shop, Voice], (on) => {
      on(BeforeBeanDiscovery, (event) => void event.addAnnotatedType(Voice, 'second').add(Fast()));
      on(ProcessBean, (event) => seen.push(event.disposer?.name, event.annotatedType), { type: Ping });
      on(AfterBeanDiscovery, (event) => {
        seen.push(
          event.getAnnotatedTypes(Voice).map(({ id }) => id),
          event.getAnnotatedTypes().length,
        );
        seen.push(
          event.getAnnotatedType(Voice).has(Fast),
          event.getAnnotatedType(Voice, 'second').has(Fast),
          event.getAnnotatedType(Wheel),
        );
      });
    }),
  );
  assert.deepEqual(seen, ['drop', undefined, [undefined, 'second'], 3, false, true, undefined]);
});

test('LIFE-28 nonbinding members that an extension names are ignored in its container alone', async () => {
  const Region = annotation<{ name: string; note?: string }>('Region');
  const Limit = annotation<{ rate: number }>('Limit');
  const wheels = Array.from({ length: 20 }, (_, i) =>
    annotate(class extends Wheel {}, [Region({ name: `r${i}`, note: 'bean' })]),
  );
  @Limit({ rate: 5 })
  class Car {
    @Inject(dep(Wheel, Region({ name: 'r7', note: 'point' }))) wheel;
    @Observes(Ping) @Region({ name: 'r1', note: 'observer' }) hear(_ping) {}
    rate() {}
  }
  const booting = (options) =>
    extended([Car, ...wheels], (on) => {
      on(BeforeBeanDiscovery, (event) => {
        event.addQualifier(Region, options);
        event.addInterceptorBinding(Limit, { nonbinding: ['rate'] });
      });
      on(
        AfterBeanDiscovery,
        (event) =>
          void event
            .addInterceptor()
            .addBinding(Limit({ rate: 0 }))
            .intercept((_, { rate }) => rate),
      );
    }).value(Ping, new Ping(), Region({ name: 'r1', note: 'value' }));
  await using container = await booting({ nonbinding: ['note'] }).initialize();
  assert.ok(container.get(Car).wheel instanceof wheels[7]);
  assert.ok(container.get(Ping, Region({ name: 'r1' })) instanceof Ping);
  assert.equal(container.emitter(Region({ name: 'r1' })).fire(new Ping()), 1);
  assert.equal(container.get(Car).rate(), 5);
  await onlyProblem(booting({}), /UNSATISFIED/);
});

test('CONF-13 an observer configurator reads a method or an observer, and takes a class and annotations', async () => {
  const Note = annotation('Note');
  class Ear {
    @ObservesAsync(Ping, { reception: 'ifExists' }) @Fast() @Priority(7) hear(_ping) {}
    idle() {}
  }
  const heard = [];
  await using container = await extended([], (on) => {
    on(AfterBeanDiscovery, (event, manager) => {
      const [hear, idle] = manager.createAnnotatedType(Ear).methods;
      const observer = event.addObserverMethod();
      assert.throws(() => observer.read(idle), /bears @Observes/);
      observer.read(hear).notifyWith(() => heard.push('heard'));
    });
    on(
      AfterBeanDiscovery,
      (event, manager) =>
        void event.addObserverMethod().read(manager.observers[0]).beanClass(Voice).add(Note(), Priority(8)),
    );
  }).initialize();
  const summary = ({ observedType, qualifiers, priority, async, reception, beanClass, annotations }: any) => [
    observedType,
    kindsOf(qualifiers),
    priority,
    async,
    reception,
    beanClass,
    annotations.includes(Note()),
  ];
  assert.deepEqual(container.beanManager.observers.map(summary), [
    [Ping, ['Fast'], 7, true, 'ifExists', Ear, false],
    [Ping, ['Fast'], 8, true, 'ifExists', Voice, true],
  ]);
  await container.emitter(Fast()).fireAsync(new Ping());
  assert.deepEqual(heard, ['heard', 'heard']);
  const Needy = annotation('Needy', { requires: 'absent' });
  await onlyProblem(
    extended([Ear], (on) => on(ProcessObserverMethod, (event) => void event.configureObserverMethod().add(Needy()))),
    /"absent" was not added/,
  );
});

test('CONF-13 During, added to a synthetic observer, holds its events until that phase', async () => {
  const log = [];
  const driver = { transaction: (work) => work({}).finally(() => log.push('committed')) };
  await using container = await extended([], (on) =>
    on(AfterBeanDiscovery, (event) => {
      event
        .addObserverMethod()
        .observedType(Ping)
        .add(During('afterSuccess'))
        .notifyWith(() => log.push('heard'));
    }),
  )
    .extensions(transactions(driver))
    .initialize();
  await container.get(TransactionManager).run(async () => container.emitter().fire(new Ping()));
  assert.deepEqual(log, ['committed', 'heard']);
});

test('CONF-14 a point can be made a delegate, but only in a decorator', async () => {
  @Inject(Voice)
  class Wrapper {
    constructor(readonly voice) {}
    say() {
      return `[${this.voice.say()}]`;
    }
  }
  const Wrapping = annotate(class extends Wrapper {}, [Decorator(), Priority(1)]);
  for (const change of [
    (event) => event.configureInjectionPoint().delegate(),
    (event) => event.setInjectionPoint({ ...event.injectionPoint, delegate: true }),
  ]) {
    await using container = await extended([Voice, Wrapping], (on) => on(ProcessInjectionPoint, change)).initialize();
    assert.equal(container.get(Voice).say(), '[hi]');
    await onlyProblem(
      extended([Voice, Wrapper], (on) => on(ProcessInjectionPoint, change)),
      /is no decorator/,
    );
  }
});

test('CONF-15 a qualifier added to the parameter of an event or of a disposed value takes effect', async () => {
  const dropped = [];
  class Shop {
    @Produces(Wheel) @Fast() make() {
      return new Wheel();
    }
    @Disposes(Wheel) drop(wheel) {
      dropped.push(wheel);
    }
    @Observes(Ping) hear(_ping) {}
  }
  await using container = await changing([Shop], (event) => {
    for (const name of ['drop', 'hear']) event.configureAnnotatedType().method(name).parameters()[0].add(Fast());
  }).initialize();
  assert.deepEqual([container.emitter().fire(new Ping()), container.emitter(Fast()).fire(new Ping())], [0, 1]);
  await container.destroy(container.get(Wheel, Fast()));
  assert.equal(dropped.length, 1);
});

test('CONF-16 taking the type of its parent from a specializer fails boot, unless a later observer gives it back', async () => {
  @Specializes()
  class Singer extends Voice {}
  const stripping = () =>
    extended([Voice, Singer], (on) =>
      on(ProcessBeanAttributes, (event) => void event.configureBeanAttributes().types(Singer)),
    );
  await onlyProblem(stripping(), /INVALID_SPECIALIZATION/, /lacks types of Voice: Voice/, /extension "tweak"/);
  await bootAndClose(
    stripping().observe(ProcessBeanAttributes, (event) => void event.configureBeanAttributes().addType(Voice), {
      priority: 9000,
    }),
  );
});

test.run();
