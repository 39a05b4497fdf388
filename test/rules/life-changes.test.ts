import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Alternative,
  AroundInvoke,
  Decorator,
  Delegate,
  Disposes,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  Named,
  Observes,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  qualifier,
  Singleton,
  Specializes,
  token,
} from 'sinter';
import type { InvocationContext } from 'sinter';
import {
  AfterBeanDiscovery,
  AfterTypeDiscovery,
  ProcessAnnotatedType,
  ProcessBean,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  ProcessProducer,
} from 'sinter/spi';
import { extended, kindsOf } from '../support/extended.js';
import { beans, onlyProblem } from '../support/problems.js';

class Part {}
const Fast = qualifier('Fast');

class Workshop {
  @Produces(Part) part() {
    return new Part();
  }
  @Observes(Date) onDate() {}
  @Observes(String) onText() {}
}

@Named('engine')
@Fast()
class Engine {}
@Specializes()
class Turbo extends Engine {}

for (const Event of [ProcessAnnotatedType, ProcessBeanAttributes]) {
  test(`LIFE-19 veto at ${Event.name} removes the bean, and later observers are still called`, async () => {
    let laterCalls = 0;
    await using container = await extended([Part, Engine], (on) => {
      on(Event as typeof ProcessAnnotatedType, (event) => event.veto(), { type: Part });
      on(Event as typeof ProcessAnnotatedType, () => laterCalls++, { type: Part });
    }).initialize();
    assert.ok(container.select(Part).isUnsatisfied());
    assert.ok(container.select(Engine, Fast()).isResolvable());
    assert.equal(laterCalls, 1);
  });
}

test('LIFE-19 veto at ProcessObserverMethod removes that one observer', async () => {
  let laterCalls = 0;
  await using container = await extended([Workshop], (on) => {
    on(ProcessObserverMethod, (event) => event.veto(), { type: Date });
    on(ProcessObserverMethod, () => laterCalls++, { type: Date });
  }).initialize();
  assert.deepEqual(
    [container.emitter().fire(new Date()), container.emitter(String).fire('text'), laterCalls],
    [0, 1, 1],
  );
});

test('LIFE-19 a veto at ABD removes a bean with its producers and observers, and keeps the reason', async () => {
  const bootstrap = beans(Workshop).observe(AfterBeanDiscovery, (event, manager) =>
    event.veto(manager.getBeans(Workshop)[0]!, 'closed for repairs'),
  );
  await using container = await bootstrap.initialize();
  assert.ok(container.select(Workshop).isUnsatisfied());
  assert.ok(container.select(Part).isUnsatisfied());
  assert.equal(container.emitter().fire(new Date()), 0);
  class Customer {
    @Inject(Workshop) workshop!: Workshop;
  }
  await onlyProblem(bootstrap.beanClasses(Customer), /closed for repairs/);
});

test('LIFE-19 with keepProducers the class is still validated, but only serves its producers', async () => {
  class Supplier extends Workshop {
    @Inject(String) name!: string;
    @Produces(Error) complaint() {
      return new Error(this.name);
    }
  }
  const bootstrap = beans(Supplier).observe(AfterBeanDiscovery, (event, manager) =>
    event.veto(manager.getBeans(Supplier)[0]!, 'hidden', { keepProducers: true }),
  );
  await onlyProblem(bootstrap, /Supplier\.name/);
  await using container = await bootstrap.value(String, 'injected').initialize();
  assert.equal(container.get(Error).message, 'injected');
  assert.ok(container.select(Supplier).isUnsatisfied());
  assert.equal(container.emitter().fire(new Date()), 0);
});

test("LIFE-20 a class's veto takes its producers, and a producer's leaves its class", async () => {
  const vetoing = (type: typeof Part) =>
    beans(Workshop)
      .observe(ProcessBeanAttributes, (event) => event.veto(), { type })
      .initialize();
  await using noClass = await vetoing(Workshop);
  assert.ok(noClass.select(Part).isUnsatisfied());
  await using noProducer = await vetoing(Part);
  assert.ok(noProducer.select(Part).isUnsatisfied());
  assert.ok(noProducer.get(Workshop) instanceof Workshop);
});

test('LIFE-20 vetoing a specializer revives the specialized bean', async () => {
  for (const classes of [
    [Engine, Turbo],
    [Turbo, Engine],
  ]) {
    await using container = await beans(...classes)
      .observe(ProcessBeanAttributes, (event) => event.veto(), { type: Turbo })
      .initialize();
    assert.equal(container.get(Engine, Fast()).constructor, Engine);
  }
});

test('LIFE-21 PBA skips synthetic, built-in, disabled and specialized beans', async () => {
  @Alternative()
  class Unselected {}
  const seen: ProcessBeanAttributes['beanAttributes'][] = [];
  await extended([Engine, Turbo, Unselected], (on) => {
    on(ProcessBeanAttributes, (event) => seen.push(event.beanAttributes));
    on(AfterBeanDiscovery, (event) => {
      event.addBean().produceWith(() => ({}));
    });
  })
    .value(String, 'value')
    .validate();
  assert.equal(seen.length, 1);
  assert.ok(seen[0]!.types.includes(Turbo));
  assert.equal(seen[0]!.name, 'engine');
  assert.deepEqual(kindsOf(seen[0]!.qualifiers), ['Any', 'Fast', 'Named']);
});

@Alternative()
@Priority(10)
class Low extends Part {}
@Alternative()
@Priority(20)
class High extends Part {}
@Alternative()
@Priority(20)
class AlsoHigh extends Part {}
@Alternative()
class Unranked extends Part {}

/** The class that wins as Part once `edit` has changed the list of alternatives, if any does. */
async function winnerAfter(
  classes: (typeof Part)[],
  edit: (alternatives: AfterTypeDiscovery['alternatives']) => unknown,
) {
  await using container = await beans(Part, ...classes)
    .observe(AfterTypeDiscovery, (event) => edit(event.alternatives))
    .initialize();
  return container.select(Part).isResolvable() ? container.get(Part).constructor : undefined;
}

test('LIFE-22 the list of alternatives is ascending, and its final contents decide', async () => {
  const classes = [High, Unranked, Low];
  assert.equal(await winnerAfter(classes, (list) => assert.deepEqual([...list], [Low, High])), High);
  assert.equal(await winnerAfter(classes, (list) => list.reverse()), Low);
  assert.equal(await winnerAfter(classes, (list) => list.pop()), Low);
  assert.equal(await winnerAfter(classes, (list) => list.splice(0)), Part);
  assert.equal(await winnerAfter(classes, (list) => list.push(Unranked)), Unranked);
});

test('LIFE-22 ties stay ties, and an added entry ranks just above the one before it', async () => {
  const classes = [Low, High, AlsoHigh, Unranked];
  assert.equal(await winnerAfter(classes, () => {}), undefined);
  assert.equal(await winnerAfter(classes, (list) => list.splice(1, 0, Unranked)), undefined);
  assert.equal(await winnerAfter(classes, (list) => list.push(Unranked)), Unranked);
  assert.equal(await winnerAfter([Low, High, Unranked], (list) => list.splice(1, 0, Unranked)), High);
  assert.equal(await winnerAfter([Low, High, Unranked], (list) => list.splice(1, 1, Unranked)), Unranked);
});

test('LIFE-22 the first interceptor and the first decorator of the final lists are outermost', async () => {
  const Traced = interceptorBinding('Traced');
  @Traced()
  class Target {
    run() {
      return 'run';
    }
  }
  const advice = (priority: number) => {
    @Interceptor()
    @Traced()
    @Priority(priority)
    class Advice {
      @AroundInvoke() around(context: InvocationContext) {
        return `i${priority}(${String(context.proceed())})`;
      }
    }
    return Advice;
  };
  const wrapper = (priority: number) => {
    @Decorator()
    @Priority(priority)
    class Wrapper {
      @Inject(Target) @Delegate() inner!: Target;
      run() {
        return `d${priority}(${this.inner.run()})`;
      }
    }
    return Wrapper;
  };
  await using container = await beans(Target, advice(2), advice(1), wrapper(2), wrapper(3), wrapper(1))
    .observe(AfterTypeDiscovery, (event) => {
      event.interceptors.reverse();
      event.decorators.reverse().pop();
    })
    .initialize();
  assert.equal(container.get(Target).run(), 'i2(i1(d3(d2(run))))');
});

test('LIFE-23 PB fires once for each class bean, producer and synthetic bean, which it cannot alter', async () => {
  const seen: ProcessBean['bean'][] = [];
  const bootstrap = extended([Workshop], (on) => {
    on(AfterBeanDiscovery, (event) => {
      event.addBean().produceWith(() => ({}));
    });
    on(ProcessBean, (event) => seen.push(event.bean));
  });
  await bootstrap.validate();
  assert.deepEqual(
    seen.map(({ kind }) => kind),
    ['class', 'producer', 'synthetic'],
  );
  for (const bean of seen) {
    assert.throws(() => Object.assign(bean, { scope: Singleton }), TypeError);
    assert.throws(() => (bean.types as unknown[]).push(Date), TypeError);
  }
  await onlyProblem(
    bootstrap.observe(ProcessBean, (event) => event.addProblem('no parts here'), { type: Part }),
    /no parts here/,
  );
});

test('LIFE-24 the container uses a replacement InjectionTarget', async () => {
  const log: string[] = [];
  class Machine {
    @Inject(Part) part?: Part;
    @PostConstruct() start() {
      log.push('own start');
    }
    @PreDestroy() stop() {
      log.push('own stop');
    }
  }
  await using container = await beans(Machine, Part)
    .observe(
      ProcessInjectionTarget,
      (event) => {
        const original = event.injectionTarget;
        event.setInjectionTarget({
          ...original,
          produce: (...args) => (log.push('produce'), original.produce(...args)),
          inject: (...args) => (log.push(`inject into ${typeof (args[0] as Machine).part}`), original.inject(...args)),
          postConstruct: (...args) => (log.push('postConstruct'), original.postConstruct(...args)),
          preDestroy: (...args) => (log.push('preDestroy'), original.preDestroy(...args)),
        });
      },
      { type: Machine },
    )
    .initialize();
  const machine = container.get(Machine);
  assert.ok(machine.part instanceof Part);
  await container.destroy(machine);
  assert.deepEqual(log, ['produce', 'inject into undefined', 'postConstruct', 'own start', 'preDestroy', 'own stop']);
});

test('LIFE-24 the container uses a replacement Producer', async () => {
  const log: string[] = [];
  class Maker {
    @Produces(Error, { inject: [String] }) make(text: string) {
      return new Error(text);
    }
    @Disposes(Error) drop(error: Error) {
      log.push(`own disposer: ${error.message}`);
    }
  }
  await using container = await beans(Maker)
    .value(String, 'made')
    .observe(ProcessProducer, (event) => {
      const original = event.producer;
      event.setProducer({
        ...original,
        produce: (...args) => new Error(`wrapped ${(original.produce(...args) as Error).message}`),
        dispose: (...args) => (log.push('dispose'), original.dispose(...args)),
      });
    })
    .initialize();
  await container.destroy(container.get(Error));
  assert.deepEqual(log, ['dispose', 'own disposer: wrapped made']);
});

test('LIFE-25 the type option passes the events about that type and its subtypes', async () => {
  const Vehicle = token<object>('Vehicle');
  @Implements(Vehicle)
  class Car {
    @Produces(Date) built() {
      return new Date();
    }
  }
  class Van extends Car {}
  class Garage {
    @Inject(Van) van!: Van;
    @Inject(Date) date!: Date;
    @Produces(Car) @Fast() racer() {
      return new Car();
    }
    @Observes(Van) arrived() {}
    @Observes(Date) tick() {}
  }
  for (const type of [Vehicle, Car]) {
    const log: string[] = [];
    const nameOf = (annotated: any): string => annotated.class?.name ?? annotated.name;
    await extended([Car, Van, Garage], (on) => {
      on(ProcessAnnotatedType, (event) => log.push(`PAT ${nameOf(event.annotatedType)}`), { type });
      on(ProcessInjectionTarget, (event) => log.push(`PIT ${nameOf(event.annotatedType)}`), { type });
      on(ProcessInjectionPoint, (event) => log.push(`PIP ${String(event.injectionPoint.member)}`), { type });
      on(ProcessProducer, (event) => log.push(`PP ${nameOf(event.annotated)}`), { type });
      on(ProcessBeanAttributes, (event) => log.push(`PBA ${nameOf(event.annotated)}`), { type });
      on(ProcessBean, (event) => log.push(`PB ${nameOf(event.bean.annotated)}`), { type });
      on(ProcessObserverMethod, (event) => log.push(`POM ${event.observerMethod.observedType.name}`), { type });
    }).validate();
    assert.equal(
      log.sort().join(', '),
      'PAT Car, PAT Van, PB Car, PB Van, PB racer, PBA Car, PBA Van, PBA racer, PIP van, PIT Car, PIT Van, POM Van, PP racer',
    );
  }
});

test('LIFE-25 a class extension takes the same option', async () => {
  class Audit {
    seen: unknown[] = [];
    @Observes(ProcessBean, { type: Engine }) on(event: ProcessBean) {
      this.seen.push(event.bean.beanClass);
    }
  }
  await using container = await beans(Part, Engine).extensions(Audit).initialize();
  assert.deepEqual(container.get(Audit).seen, [Engine]);
});

test.run();
