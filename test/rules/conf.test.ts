import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  annotation,
  Any,
  Default,
  dep,
  Dependent,
  Disposes,
  IllegalStateError,
  Inject,
  Named,
  Observes,
  PostConstruct,
  PreDestroy,
  Produces,
  qualifier,
  Singleton,
  stereotype,
} from 'sinter';
import {
  ProcessAnnotatedType,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
  ProcessObserverMethod,
  ProcessProducer,
} from 'sinter/spi';
import { extended, kindsOf, namesOf } from '../support/extended.js';
import { beans, onlyProblem } from '../support/problems.js';

type Attributes = ReturnType<ProcessBeanAttributes['configureBeanAttributes']>;

const Fast = qualifier('Fast');
const Cheap = qualifier('Cheap');
class Part {}
class Gear extends Part {}
@Fast()
class FastPart extends Part {}

class Machine {
  @Inject(Part) part!: Part;
  @Produces(Date) date() {
    return new Date();
  }
  @Observes(Date) on() {}
}

/** The bean that `beanClass` becomes once `configure` has changed its attributes. */
async function configured(beanClass: typeof Part, configure: (attributes: Attributes) => unknown) {
  await using container = await beans(beanClass)
    .observe(ProcessBeanAttributes, (event) => {
      configure(event.configureBeanAttributes());
    })
    .initialize();
  return container.beanManager.beans.find((bean) => bean.beanClass === beanClass)!;
}

const configurable = [
  [ProcessAnnotatedType, 'annotatedType', 'setAnnotatedType', 'configureAnnotatedType'],
  [ProcessInjectionPoint, 'injectionPoint', 'setInjectionPoint', 'configureInjectionPoint'],
  [ProcessBeanAttributes, 'beanAttributes', 'setBeanAttributes', 'configureBeanAttributes'],
  [ProcessProducer, 'producer', 'setProducer', 'configureProducer'],
  [ProcessObserverMethod, 'observerMethod', 'setObserverMethod', 'configureObserverMethod'],
] as const;

for (const [Event, property, setter, configurator] of configurable) {
  const set = (event: any) => event[setter](event[property]);
  const configure = (event: any) => event[configurator]();
  const observing = async (...handlers: ((event: unknown) => unknown)[]) => {
    let calls = 0;
    await extended([Machine, Part], (on) => {
      for (const handler of handlers)
        on(Event as typeof ProcessProducer, (event) => {
          handler(event);
          calls++;
        });
    }).validate();
    assert.ok(calls >= handlers.length);
  };

  test(`CONF-01 one call cannot mix ${setter} and ${configurator}, but two observers can`, () =>
    observing(
      (event) => {
        set(event);
        assert.throws(() => configure(event), IllegalStateError);
      },
      (event) => {
        configure(event);
        assert.throws(() => set(event), IllegalStateError);
      },
      set,
      configure,
    ));

  test(`CONF-02 ${configurator} returns one object within a call`, () =>
    observing((event) => assert.equal(configure(event), configure(event))));
}

test('CONF-03 a configurator is applied when its observer returns, and the next starts from there', async () => {
  const seen: string[][] = [];
  await extended([FastPart], (on) => {
    for (const added of [Cheap(), Singleton()]) {
      on(ProcessAnnotatedType, (event) => {
        event.configureAnnotatedType().add(added);
        seen.push(kindsOf(event.annotatedType.annotations));
      });
    }
    on(ProcessAnnotatedType, (event) => seen.push(kindsOf(event.annotatedType.annotations)));
  }).validate();
  assert.deepEqual(seen, [['Fast'], ['Cheap', 'Fast'], ['Cheap', 'Fast', 'Singleton']]);
});

test('CONF-03 a setter takes effect at once', async () => {
  await using container = await extended([Part], (on) => {
    on(ProcessAnnotatedType, (event) => {
      event.configureAnnotatedType().add(Fast());
    });
    on(ProcessAnnotatedType, (event, manager) => {
      event.setAnnotatedType(manager.createAnnotatedType(Part));
      assert.equal(event.annotatedType.has(Fast), false);
    });
    on(ProcessBeanAttributes, (event) => {
      event.setBeanAttributes({ ...event.beanAttributes, scope: Singleton });
      assert.equal(event.beanAttributes.scope, Singleton);
    });
  }).initialize();
  assert.equal(container.get(Part), container.get(Part));
});

test('CONF-04 added annotations create scopes, injection, producers, disposers, observers and callbacks', async () => {
  const log: string[] = [];
  class Foreign {
    field?: Part;
    constructor(readonly argument: Part) {}
    start() {
      log.push('start');
    }
    make() {
      return new Date();
    }
    drop(_date: Date) {
      log.push('drop');
    }
    hear(text: string) {
      log.push(text);
    }
    stop() {
      log.push('stop');
    }
  }
  const container = await beans(Foreign, Gear, FastPart)
    .observe(
      ProcessAnnotatedType,
      (event) => {
        const type = event.configureAnnotatedType().add(Singleton(), Inject(Part));
        type.field('field').add(Inject(Part), Fast());
        type.method('start').add(PostConstruct());
        type.method('make').add(Produces(Date));
        type.method('drop').add(Disposes(Date));
        type.method('hear').add(Observes(String));
        type.method('stop').add(PreDestroy());
      },
      { type: Foreign },
    )
    .initialize();
  assert.ok(container.get(Foreign).argument instanceof Gear);
  assert.ok(container.get(Foreign).field instanceof FastPart);
  await container.destroy(container.get(Date));
  container.emitter(String).fire('heard');
  await container.close();
  assert.deepEqual(log, ['start', 'drop', 'heard', 'stop']);
});

test('CONF-04 removed annotations cancel them', async () => {
  @Singleton()
  class Busy extends Machine {
    @Produces(Gear) gear() {
      return new Gear();
    }
    @Disposes(Gear) drop(_gear: Gear) {
      assert.fail('no disposer any more');
    }
    @Produces(Error) error() {
      return new Error();
    }
    @PostConstruct() start() {
      assert.fail('no callback any more');
    }
  }
  await using container = await beans(Busy)
    .observe(ProcessAnnotatedType, (event) => {
      const type = event.configureAnnotatedType().remove(Singleton);
      type.field('part').remove(Inject);
      type.method('error').remove(Produces);
      type.method('drop').remove(Disposes);
      type.method('on').remove(Observes);
      type.method('start').remove((annotation) => annotation.type === PostConstruct);
    })
    .initialize();
  assert.notEqual(container.get(Busy), container.get(Busy));
  assert.equal(container.get(Busy).part, undefined);
  assert.ok(container.select(Error).isUnsatisfied());
  assert.equal(container.emitter().fire(new Date()), 0);
  await container.destroy(container.get(Gear));
});

test('CONF-04 parameters are configured one by one', async () => {
  @Inject(Part, dep(Part, Fast()))
  class Pair {
    third?: Part;
    constructor(
      readonly first: Part,
      readonly second: Part,
    ) {}
    @Inject(Part) initialize(third: Part) {
      this.third = third;
    }
  }
  await using container = await beans(Pair, Gear, FastPart)
    .observe(
      ProcessAnnotatedType,
      (event) => {
        const type = event.configureAnnotatedType();
        type.parameters()[0]!.add(Fast());
        type.parameters()[1]!.remove(Fast);
        type.method('initialize').parameters()[0]!.add(Fast());
      },
      { type: Pair },
    )
    .initialize();
  const { first, second, third } = container.get(Pair);
  assert.deepEqual([first.constructor, second.constructor, third?.constructor], [FastPart, Gear, FastPart]);
});

test('CONF-04 field() takes any name but that of a method', async () => {
  await onlyProblem(
    extended([Machine, Part], (on) => {
      on(
        ProcessAnnotatedType,
        (event) => {
          event.configureAnnotatedType().field('date');
        },
        { type: Machine },
      );
    }),
    /date/,
    /method/,
  );
});

test('CONF-05 removeAll spares children, filters see the start, and remove takes all of a type', async () => {
  const Tag = annotation<string>('Tag', { repeatable: true });
  @Tag('class')
  class Tagged {
    @Tag('a') @Tag('b') @Cheap() field = 1;
    @Tag('kept') tagged() {}
    untagged() {}
  }
  let result!: ProcessAnnotatedType['annotatedType'];
  await extended([Tagged], (on) => {
    on(ProcessAnnotatedType, (event) => {
      const type = event.configureAnnotatedType().removeAll();
      type.field('field').remove(Tag);
      type.method('untagged').add(Tag('new'));
      for (const field of type.filterFields((field) => field.has(Tag))) field.add(Fast());
      for (const method of type.filterMethods((method) => method.has(Tag))) method.add(Fast());
    });
    on(ProcessAnnotatedType, (event) => {
      result = event.annotatedType;
    });
  }).validate();
  assert.deepEqual(kindsOf(result.annotations), []);
  assert.deepEqual(
    Object.fromEntries(
      [...result.fields, ...result.methods].map((member) => [member.name, kindsOf(member.annotations)]),
    ),
    { field: ['Cheap', 'Fast'], tagged: ['Fast', 'Tag'], untagged: ['Tag'] },
  );
});

test('CONF-06 add-methods extend a set, the others replace it, and Object stays', async () => {
  const typesAfter = async (change: (attributes: Attributes) => unknown) =>
    namesOf((await configured(FastPart, change)).types);
  assert.deepEqual(await typesAfter((bean) => bean.addType(Date)), ['Date', 'FastPart', 'Object', 'Part']);
  assert.deepEqual(await typesAfter((bean) => bean.types()), ['Object']);
  assert.deepEqual(await typesAfter((bean) => bean.types(Gear)), ['Gear', 'Object']);
  assert.deepEqual(await typesAfter((bean) => bean.types().addType(Gear)), ['Gear', 'Object']);
  assert.deepEqual(await typesAfter((bean) => bean.types().addTypeClosure(Gear)), ['Gear', 'Object', 'Part']);

  assert.deepEqual(kindsOf((await configured(FastPart, (bean) => bean.addQualifier(Cheap()))).qualifiers), [
    'Any',
    'Cheap',
    'Fast',
  ]);
  assert.deepEqual(kindsOf((await configured(FastPart, (bean) => bean.qualifiers(Cheap()))).qualifiers), [
    'Any',
    'Cheap',
  ]);

  const [Old, New] = [stereotype('Old'), stereotype('New')];
  @Old()
  class Styled {}
  assert.deepEqual(namesOf((await configured(Styled, (bean) => bean.addStereotype(New))).stereotypes), ['New', 'Old']);
  assert.deepEqual(namesOf((await configured(Styled, (bean) => bean.stereotypes(New))).stereotypes), ['New']);
});

test('CONF-07 configured qualifiers keep @Any, and @Default comes and goes', async () => {
  const qualifiersAfter = async (beanClass: typeof Part, change: (attributes: Attributes) => unknown) =>
    kindsOf((await configured(beanClass, change)).qualifiers);
  @Default()
  class Explicit {}
  assert.deepEqual(await qualifiersAfter(Part, (bean) => bean.addQualifier(Fast())), ['Any', 'Fast']);
  assert.deepEqual(await qualifiersAfter(Explicit, (bean) => bean.addQualifier(Fast())), ['Any', 'Default', 'Fast']);
  assert.deepEqual(await qualifiersAfter(Part, (bean) => bean.addQualifier(Named('x'))), ['Any', 'Default', 'Named']);
  assert.deepEqual(await qualifiersAfter(FastPart, (bean) => bean.qualifiers()), ['Any', 'Default']);
  assert.deepEqual(await qualifiersAfter(FastPart, (bean) => bean.qualifiers(Any(), Named('x'))), [
    'Any',
    'Default',
    'Named',
  ]);
  const named = await configured(Part, (bean) => bean.name('spare'));
  assert.equal(named.name, 'spare');
  assert.equal(named.qualifiers.find(({ type }) => type === Named)?.value, 'spare');
});

test('CONF-08 a qualifier replaces the @Default of an injection point, and the rest carries over', async () => {
  let point!: ProcessInjectionPoint['injectionPoint'];
  await using container = await extended([Machine, Gear, FastPart], (on) => {
    on(ProcessInjectionPoint, (event) => {
      event.configureInjectionPoint().addQualifier(Fast());
    });
    on(ProcessInjectionPoint, (event) => {
      point = event.injectionPoint;
    });
  }).initialize();
  assert.ok(container.get(Machine).part instanceof FastPart);
  assert.deepEqual(
    [kindsOf(point.qualifiers), point.type, point.member, point.bean?.beanClass],
    [['Fast'], Part, 'part', Machine],
  );
});

test("CONF-08 an injection point's type and qualifiers can be replaced", async () => {
  class Racer {
    @Inject(Date) @Fast() part: unknown;
  }
  await using container = await beans(Racer, Gear)
    .observe(ProcessInjectionPoint, (event) => {
      event.configureInjectionPoint().type(Part).qualifiers();
    })
    .initialize();
  assert.ok(container.get(Racer).part instanceof Gear);
});

test('CONF-09 changed attributes drive resolution, but leave the annotated type alone', async () => {
  await using container = await beans(Gear, FastPart)
    .observe(
      ProcessBeanAttributes,
      (event) => {
        event.configureBeanAttributes().qualifiers().scope(Singleton).alternative(true).priority(1);
      },
      { type: FastPart },
    )
    .initialize();
  assert.ok(container.get(Part) instanceof FastPart);
  assert.equal(container.get(Part), container.get(Part));
  assert.deepEqual(kindsOf(container.beanManager.getBeans(FastPart)[0]!.annotated!.annotations), ['Fast']);
});

const wrongAttributes = { types: [42], scope: Fast, qualifiers: [Singleton()], stereotypes: [Fast] };
for (const [slot, wrong] of Object.entries(wrongAttributes)) {
  test(`CONF-10 a wrong value in ${slot} is a problem that names the extension`, async () => {
    const changes = [
      (event: any) => event.configureBeanAttributes()[slot](...[wrong].flat()),
      (event: any) => event.setBeanAttributes({ ...event.beanAttributes, [slot]: wrong }),
    ];
    for (const change of changes) {
      await onlyProblem(
        extended([Part], (on) => on(ProcessBeanAttributes, change)),
        /tweak/,
        /Part/,
        new RegExp(slot.replace(/s$/, ''), 'i'),
      );
    }
  });
}

test("CONF-11 an observer's type, qualifiers, priority and async flag change, and its method still runs", async () => {
  const log: string[] = [];
  class Listener {
    @Observes(Part) first() {
      log.push('unchanged');
    }
    @Observes(Date) second() {
      log.push('changed');
    }
    @Observes(Error) third() {
      log.push('async');
    }
  }
  await using container = await extended([Listener], (on) => {
    on(
      ProcessObserverMethod,
      (event) => {
        event.configureObserverMethod().observedType(Part).addQualifier(Fast()).priority(1);
      },
      { type: Date },
    );
    on(
      ProcessObserverMethod,
      (event) => {
        event.configureObserverMethod().async(true);
      },
      { type: Error },
    );
  }).initialize();
  assert.deepEqual(
    [new Date(), new Error(), new Part()].map((event) => container.emitter().fire(event)),
    [0, 0, 1],
  );
  container.emitter(Part, Fast()).fire(new Part());
  await container.emitter().fireAsync(new Error());
  assert.deepEqual(log, ['unchanged', 'changed', 'unchanged', 'async']);
});

test('CONF-11 the reception changes, and notifyWith replaces the method', async () => {
  const log: unknown[] = [];
  @Singleton()
  class Listener {
    @Observes(Date) onDate() {
      log.push('date');
    }
    @Observes(String) onText() {
      log.push('original');
    }
  }
  await using container = await extended([Listener], (on) => {
    on(
      ProcessObserverMethod,
      (event) => {
        event.configureObserverMethod().reception('ifExists');
      },
      { type: Date },
    );
    on(
      ProcessObserverMethod,
      (event) => {
        event.configureObserverMethod().notifyWith((text, metadata) => {
          log.push(text, metadata.type);
        });
      },
      { type: String },
    );
  }).initialize();
  assert.equal(container.emitter().fire(new Date()), 0);
  container.get(Listener);
  container.emitter().fire(new Date());
  container.emitter(String).fire('replaced');
  assert.deepEqual(log, ['date', 'replaced', String]);
});

test('CONF-12 produceWith and disposeWith each replace their half of a producer', async () => {
  const log: string[] = [];
  class Maker {
    @Produces(Error) @Fast() make() {
      return new Error('original');
    }
    @Disposes(Error) @Fast() drop(error: Error) {
      log.push(`original disposer of ${error.message}`);
    }
  }
  const changes: ((event: ProcessProducer) => unknown)[] = [
    (event) => event.configureProducer().produceWith(() => new Error('replacement')),
    (event) =>
      event.configureProducer().disposeWith((error) => {
        log.push(`new disposer of ${(error as Error).message}`);
      }),
  ];
  for (const change of changes) {
    await using container = await beans(Maker).observe(ProcessProducer, change).initialize();
    await container.destroy(container.get(Error, Fast()));
    const [bean] = container.beanManager.getBeans(Error, Fast());
    assert.deepEqual([bean?.kind, bean?.scope, kindsOf(bean!.qualifiers)], ['producer', Dependent, ['Any', 'Fast']]);
  }
  assert.deepEqual(log, ['original disposer of replacement', 'new disposer of original']);
});

test.run();
