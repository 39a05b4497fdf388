import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Alternative,
  annotation,
  ApplicationScoped,
  AroundInvoke,
  BeanManager,
  Decorator,
  Delegate,
  dep,
  Disposes,
  IllegalStateError,
  Initialized,
  Inject,
  Interceptor,
  interceptorBinding,
  Observes,
  Priority,
  Produces,
  qualifier,
  ScopeEvent,
  Shutdown,
  Singleton,
  Startup,
  stereotype,
  Vetoed,
} from 'sinter';
import type { Bootstrap, InvocationContext } from 'sinter';
import {
  AfterBeanDiscovery,
  AfterDeploymentValidation,
  AfterTypeDiscovery,
  BeforeBeanDiscovery,
  BeforeShutdown,
  defineExtension,
  keyedContext,
  ProcessAnnotatedType,
  ProcessBean,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  ProcessProducer,
} from 'sinter/spi';
import { bootAndClose, extended } from '../support/extended.js';
import { settle } from '../support/gate.js';
import { beans, boot, onlyProblem, problemsOf } from '../support/problems.js';

class Part {}
class Tool {}

/** Every lifecycle event of one boot and shutdown, each with what it is about. */
async function traceOf(bootstrap: Bootstrap, log: string[] = []): Promise<string[]> {
  const nameOf = (annotated: any): string => annotated?.class?.name ?? annotated?.name ?? 'synthetic';
  const tracer = defineExtension('tracer', (on) => {
    on(BeforeBeanDiscovery, () => log.push('BBD'));
    on(ProcessAnnotatedType, (event) => log.push(`PAT ${event.annotatedType.class.name}`));
    on(AfterTypeDiscovery, () => log.push('ATD'));
    on(ProcessInjectionPoint, (event) => log.push(`PIP ${event.injectionPoint.type.name}`));
    on(ProcessInjectionTarget, (event) => log.push(`PIT ${event.annotatedType.class.name}`));
    on(ProcessProducer, (event) => log.push(`PP ${nameOf(event.annotated)}`));
    on(ProcessBeanAttributes, (event) => log.push(`PBA ${nameOf(event.annotated)}`));
    on(ProcessBean, (event) => log.push(`PB ${nameOf(event.bean.annotated)}`));
    on(ProcessObserverMethod, (event) => log.push(`POM ${event.observerMethod.observedType.name}`));
    on(AfterBeanDiscovery, () => log.push('ABD'), { priority: 0 });
    on(AfterDeploymentValidation, () => log.push('ADV'));
    on(BeforeShutdown, () => log.push('BeforeShutdown'));
  });
  await bootAndClose(bootstrap.copy().extensions(tracer));
  return log;
}

/** The events of bean discovery alone. */
async function discoveryOf(bootstrap: Bootstrap): Promise<string[]> {
  const trace = await traceOf(bootstrap);
  return trace.slice(trace.indexOf('ATD') + 1, trace.indexOf('ABD'));
}

test('LIFE-01 the phases come in order, each once', async () => {
  const log: string[] = [];
  class Additions {
    constructor() {
      log.push('construct');
    }
    @Observes(AfterTypeDiscovery) addType(event: AfterTypeDiscovery) {
      event.addAnnotatedType(Tool);
    }
    @Observes(AfterBeanDiscovery) addBeans(event: AfterBeanDiscovery) {
      event
        .addBean()
        .addType(Date)
        .produceWith(() => new Date());
      event
        .addObserverMethod()
        .observedType(Date)
        .notifyWith(() => {});
    }
    @Observes(ScopeEvent) @Initialized(ApplicationScoped) initialized() {
      log.push('Initialized');
    }
    @Observes(Startup) started() {
      log.push('Startup');
    }
    @Observes(Shutdown) stopped() {
      log.push('Shutdown');
    }
  }
  const trace = await traceOf(beans(Part).extensions(Additions), log);
  const withoutOwnObservers = trace.filter((entry) => !/^POM (?!Date)/.test(entry));
  assert.equal(
    withoutOwnObservers.join(', '),
    'construct, BBD, PAT Part, ATD, PAT Tool, PIT Part, PBA Part, PB Part, PIT Tool, PBA Tool, PB Tool, ' +
      'ABD, PB synthetic, POM Date, ADV, Initialized, Startup, Shutdown, BeforeShutdown',
  );
});

test('LIFE-02 a class bean gets PIP for each point, PIT, PBA and PB', async () => {
  @Inject(Part)
  class Machine {
    constructor(_part: Part) {}
    @Inject(Tool) tool!: Tool;
    @Inject(BeanManager) initialize(_manager: BeanManager) {}
  }
  const events = await discoveryOf(beans(Machine, Part, Tool));
  assert.deepEqual(events.slice(0, 6), [
    'PIP Part',
    'PIP Tool',
    'PIP BeanManager',
    'PIT Machine',
    'PBA Machine',
    'PB Machine',
  ]);
});

test('LIFE-02 so do interceptors and decorators', async () => {
  const Traced = interceptorBinding('Traced');
  @Interceptor()
  @Traced()
  @Priority(1)
  class Advice {
    @Inject(BeanManager) manager!: BeanManager;
    @AroundInvoke() around(context: InvocationContext) {
      return context.proceed();
    }
  }
  @Decorator()
  @Priority(1)
  class Wrapper {
    @Inject(Part) @Delegate() inner!: Part;
  }
  assert.deepEqual(await discoveryOf(beans(Advice)), ['PIP BeanManager', 'PIT Advice', 'PBA Advice', 'PB Advice']);
  assert.deepEqual(await discoveryOf(beans(Wrapper)), ['PIP Part', 'PIT Wrapper', 'PBA Wrapper', 'PB Wrapper']);
});

test('LIFE-02 a disabled bean stops after PIT, a vetoed one after PBA', async () => {
  @Alternative()
  class Unselected {
    @Inject(Part) part!: Part;
    @Produces(Date) date() {
      return new Date();
    }
    @Observes(Date) on() {}
  }
  assert.deepEqual(await discoveryOf(beans(Unselected)), ['PIP Part', 'PIT Unselected']);
  assert.deepEqual(await discoveryOf(beans(Part).observe(ProcessBeanAttributes, (event) => event.veto())), [
    'PIT Part',
    'PBA Part',
  ]);
});

test('LIFE-03 a producer gets PIP for each parameter, PP, PBA if enabled and PB if not vetoed', async () => {
  class Maker {
    @Produces(Part, { inject: [BeanManager] }) part(_manager: BeanManager) {
      return new Part();
    }
    @Produces(Tool) @Alternative() unselected() {
      return new Tool();
    }
    @Produces(Date) vetoed() {
      return new Date();
    }
  }
  const events = await discoveryOf(
    beans(Maker).observe(ProcessBeanAttributes, (event) => event.veto(), { type: Date }),
  );
  const about = (pattern: RegExp) => events.filter((entry) => pattern.test(entry));
  assert.deepEqual(about(/ (BeanManager|part)$/), ['PIP BeanManager', 'PP part', 'PBA part', 'PB part']);
  assert.deepEqual(about(/ unselected$/), ['PP unselected']);
  assert.deepEqual(about(/ vetoed$/), ['PP vetoed', 'PBA vetoed']);
});

test('LIFE-04 disposers and observers get PIP for injected parameters only, observers then POM', async () => {
  class Maker {
    @Produces(Date) date() {
      return new Date();
    }
    @Disposes(Date, { inject: [Part] }) drop(_date: Date, _part: Part) {}
    @Observes(String, { inject: [Tool] }) on(_text: string, _tool: Tool) {}
  }
  const events = await discoveryOf(beans(Maker, Part, Tool));
  assert.deepEqual(
    events.filter((entry) => /^(PIP|POM)/.test(entry)),
    ['PIP Part', 'PIP Tool', 'POM String'],
  );
});

test('LIFE-05 events follow the order in which classes were added, on every boot', async () => {
  const bootstrap = beans(Tool).beanClasses(Part);
  const trace = await traceOf(bootstrap);
  assert.deepEqual(await traceOf(bootstrap), trace);
  assert.deepEqual(
    trace.filter((entry) => /^(PAT|PB) /.test(entry)),
    ['PAT Tool', 'PAT Part', 'PB Tool', 'PB Part'],
  );
});

test('LIFE-06 a class extension has one instance per container, injectable with its state', async () => {
  class Census {
    seen: unknown[] = [];
    @Observes(ProcessAnnotatedType) count(event: ProcessAnnotatedType) {
      this.seen.push(event.annotatedType.class);
    }
  }
  class Report {
    @Inject(Census) census!: Census;
  }
  const bootstrap = beans(Report).extensions(Census);
  await using first = await bootstrap.initialize();
  await using second = await bootstrap.initialize();
  assert.deepEqual(second.get(Report).census.seen, [Report]);
  assert.equal(first.get(Report).census, first.beanManager.getExtension(Census));
  assert.equal(first.beanManager.getBeans(Census)[0]?.scope, Singleton);
  assert.notEqual(first.get(Census), second.get(Census));

  const instance = new Census();
  await using third = await beans(Report).extensions(instance).initialize();
  assert.equal(third.get(Report).census, instance);
  assert.deepEqual(instance.seen, [Report]);
});

test('LIFE-07 lifecycle observers run one at a time, each awaited', async () => {
  const log: string[] = [];
  await bootAndClose(
    extended([Part, Tool], (on) => {
      for (const name of ['a', 'b']) {
        on(ProcessAnnotatedType, async () => {
          log.push(`+${name}`);
          await settle();
          log.push(`-${name}`);
        });
      }
      on(BeforeShutdown, async () => {
        await settle();
        log.push('end');
      });
    }),
  );
  assert.equal(log.join(' '), '+a -a +b -b +a -a +b -b end');
});

test('LIFE-07 a bean that observes a lifecycle event is a problem, and one of Object hears none', async () => {
  class Nosy {
    @Observes(ProcessBean) on() {}
  }
  await onlyProblem(beans(Nosy), /Nosy\.on/, /extension/);
  const heard: string[] = [];
  class Everything {
    @Observes(Object) static on(event: object) {
      heard.push(event.constructor.name);
    }
  }
  await traceOf(beans(Everything));
  assert.deepEqual(new Set(heard), new Set(['ScopeEvent', 'Startup', 'Shutdown']));
});

test('LIFE-08 priorities make one sequence across all extensions', async () => {
  const log: string[] = [];
  const first = defineExtension('first', (on) => {
    on(AfterBeanDiscovery, () => log.push('2501'), { priority: 2501 });
    on(AfterBeanDiscovery, () => log.push('first default'));
    on(AfterBeanDiscovery, () => log.push('1'), { priority: 1 });
  });
  class Second {
    @Observes(AfterBeanDiscovery) unstated() {
      log.push('second default');
    }
    @Observes(AfterBeanDiscovery) @Priority(2) early() {
      log.push('2');
    }
  }
  await bootAndClose(
    beans()
      .extensions(first, Second)
      .observe(AfterBeanDiscovery, () => log.push('2499'), { priority: 2499 }),
  );
  assert.deepEqual(log, ['1', '2', '2499', 'first default', 'second default', '2501']);
});

test('LIFE-09 the second argument is the BeanManager', async () => {
  const managers: unknown[] = [];
  class Audit {
    @Observes(BeforeBeanDiscovery) on(_: BeforeBeanDiscovery, manager: BeanManager) {
      managers.push(manager);
    }
  }
  await using container = await beans()
    .extensions(Audit)
    .observe(AfterBeanDiscovery, (_, manager) => managers.push(manager))
    .initialize();
  assert.deepEqual(
    managers.map((manager) => manager === container.beanManager),
    [true, true],
  );
});

test('LIFE-10 extensions fire ordinary events at one another during boot, and hear them later', async () => {
  class Hello {
    constructor(readonly from: string) {}
  }
  const heard: string[] = [];
  class Listener {
    @Observes(Hello) on(hello: Hello) {
      heard.push(`class heard ${hello.from}`);
    }
  }
  await using container = await extended([], (on) => {
    on(BeforeBeanDiscovery, (_, manager) => manager.emitter(Hello).fire(new Hello('boot')));
    on(Hello, (hello) => heard.push(`function heard ${hello.from}`));
  })
    .extensions(Listener)
    .initialize();
  container.emitter().fire(new Hello('application'));
  assert.deepEqual(heard, [
    'function heard boot',
    'class heard boot',
    'function heard application',
    'class heard application',
  ]);
});

test('LIFE-11 a kept event or configurator cannot be changed', async () => {
  class Machine {
    @Inject(Part) part!: Part;
    @Produces(Date) date() {
      return new Date();
    }
    @Observes(Date) on() {}
  }
  const late: (() => unknown)[] = [];
  await bootAndClose(
    extended([Machine, Part], (on) => {
      on(BeforeBeanDiscovery, (event) => {
        const type = event.addAnnotatedType(Tool);
        late.push(
          () => event.addAnnotatedType(Tool, 'late'),
          () => event.addProblem('late'),
          () => type.add(Singleton()),
        );
      });
      on(
        ProcessAnnotatedType,
        (event) => {
          const type = event.configureAnnotatedType();
          const method = type.method('on');
          late.push(
            () => event.veto(),
            () => event.setAnnotatedType(event.annotatedType),
            () => type.removeAll(),
            () => method.remove(Observes),
          );
        },
        { type: Machine },
      );
      on(AfterTypeDiscovery, (event) =>
        late.push(
          () => event.addAnnotatedType(Tool, 'late'),
          () => event.alternatives.push(Tool),
        ),
      );
      on(ProcessInjectionPoint, (event) => {
        const point = event.configureInjectionPoint();
        late.push(
          () => event.configureInjectionPoint(),
          () => point.type(Tool),
        );
      });
      on(ProcessInjectionTarget, (event) => late.push(() => event.setInjectionTarget(event.injectionTarget)));
      on(ProcessProducer, (event) => {
        const producer = event.configureProducer();
        late.push(
          () => event.setProducer(event.producer),
          () => producer.disposeWith(() => {}),
        );
      });
      on(ProcessBeanAttributes, (event) => {
        const attributes = event.configureBeanAttributes();
        late.push(
          () => event.veto(),
          () => attributes.scope(Singleton),
        );
      });
      on(ProcessObserverMethod, (event) => {
        const observer = event.configureObserverMethod();
        late.push(
          () => event.veto(),
          () => observer.priority(1),
        );
      });
      on(AfterBeanDiscovery, (event, manager) => {
        const bean = event.addBean().produceWith(() => ({}));
        late.push(
          () => event.addBean(),
          () => event.addObserverMethod(),
          () => event.addInterceptor(),
          () => event.veto(manager.getBeans(Part)[0]!),
          () => bean.name('late'),
        );
      });
      on(AfterDeploymentValidation, (event) => late.push(() => event.addProblem('late')));
    }),
  );
  assert.ok(late.length > 25);
  for (const change of late) assert.throws(change, IllegalStateError, String(change));
});

test('LIFE-11 an event kept by one observer cannot be changed while boot goes on', async () => {
  let kept: ProcessAnnotatedType;
  const problem = await onlyProblem(
    extended([Part], (on) => {
      on(ProcessAnnotatedType, (event) => {
        kept = event;
      });
      on(ProcessAnnotatedType, () => kept.veto());
    }),
  );
  assert.ok(problem.cause instanceof IllegalStateError);
});

test('LIFE-12 an observer that throws or rejects is a problem naming extension, event and subject', async () => {
  const failure = new Error('broken handler');
  for (const handler of [
    () => {
      throw failure;
    },
    () => Promise.reject(failure),
  ]) {
    const problem = await onlyProblem(
      extended([Part], (on) => on(ProcessBeanAttributes, handler)),
      /tweak/,
      /ProcessBeanAttributes/,
      /Part/,
      /broken handler/,
    );
    assert.equal(problem.code, 'EXTENSION');
    assert.equal(problem.cause, failure);
  }
});

test('LIFE-12 a failure in BeforeShutdown goes to onError, and the other observers run', async () => {
  const [failure, log] = [new Error('broken handler'), [] as unknown[]];
  await bootAndClose(
    extended([], (on) => {
      on(BeforeShutdown, () => {
        throw failure;
      });
      on(BeforeShutdown, () => log.push('next'));
    }).onError((error) => log.push(error)),
  );
  assert.deepEqual(log, [failure, 'next']);
});

test('LIFE-13 addProblem lets boot collect the other problems, and it fails before ADV', async () => {
  const [log, cause] = [[] as string[], new Error('given as an error')];
  class Needy {
    @Inject(Part) part!: Part;
  }
  const problems = await problemsOf(
    extended([Needy], (on) => {
      on(BeforeBeanDiscovery, (event) => {
        event.addProblem('given as text');
        log.push('went on');
      });
      on(AfterBeanDiscovery, (event) => event.addProblem(cause));
      on(AfterDeploymentValidation, () => log.push('ADV'));
    }),
  );
  assert.deepEqual(problems.map(({ code }) => code).sort(), ['EXTENSION', 'EXTENSION', 'UNSATISFIED']);
  assert.ok(problems.some(({ message }) => message.includes('given as text')));
  assert.ok(problems.some((problem) => problem.cause === cause));
  assert.deepEqual(log, ['went on']);
});

test('LIFE-14 ADV needs a valid graph, and a problem added there fails boot after its observers', async () => {
  const log: string[] = [];
  class Needy {
    @Inject(Part) part!: Part;
    @Observes(Startup) started() {
      log.push('Startup');
    }
  }
  const bootstrap = extended([Needy], (on) => {
    on(AfterDeploymentValidation, (event) => event.addProblem('house rule'));
    on(AfterDeploymentValidation, () => log.push('second observer'));
  });
  await onlyProblem(bootstrap, /UNSATISFIED|no bean/);
  assert.equal(log.length, 0);
  await onlyProblem(bootstrap.beanClasses(Part), /house rule/);
  assert.deepEqual(log, ['second observer']);
});

test('LIFE-15 BBD gives plain annotations a role, in that container only', async () => {
  const [Spare, PerJob, Shared, Doubled] = [
    annotation('Spare'),
    annotation('PerJob'),
    annotation('Shared'),
    annotation('Doubled'),
  ];
  @Spare()
  class SparePart extends Part {}
  @PerJob()
  class Job {
    count = 0;
  }
  @Shared()
  class Cache {}
  @Doubled()
  class Sum {
    value() {
      return 1;
    }
  }
  const classes = [SparePart, Job, Cache, Sum] as const;
  const jobs = keyedContext(PerJob);
  await using changed = await extended([...classes], (on) => {
    on(BeforeBeanDiscovery, (event) => {
      event.addQualifier(Spare);
      event.addScope(PerJob, { normal: true });
      event.addStereotype(Shared, Singleton());
      event.addInterceptorBinding(Doubled);
    });
    on(AfterBeanDiscovery, (event) => {
      event.addContext(jobs);
      event
        .addInterceptor()
        .addBinding(Doubled())
        .intercept((context) => (context.proceed() as number) * 2);
    });
  }).initialize();
  assert.ok(changed.select(Part).isUnsatisfied());
  assert.ok(changed.get(Part, Spare()) instanceof SparePart);
  const job = changed.get(Job);
  assert.deepEqual([jobs.run('a', () => ++job.count), jobs.run('b', () => ++job.count)], [1, 1]);
  assert.equal(changed.get(Cache), changed.get(Cache));
  assert.equal(changed.get(Sum).value(), 2);

  await using plain = await boot(...classes);
  assert.ok(plain.get(Part) instanceof SparePart);
  assert.throws(() => plain.get(Part, Spare()), TypeError);
  assert.equal(plain.get(Job).count, 0);
  assert.notEqual(plain.get(Cache), plain.get(Cache));
  assert.equal(plain.get(Sum).value(), 1);
});

test('LIFE-16 PAT fires for each type, bean or not, but for no @Vetoed or annotation type', async () => {
  const Marked = annotation('Marked');
  @Marked()
  class NoBean {
    constructor(_undescribed: string) {}
  }
  @Vetoed()
  class Listed {}
  @Vetoed()
  class Added {}
  const bootstrap = beans(Part, Listed)
    .modules({ NoBean, Marked })
    .observe(BeforeBeanDiscovery, (event) => {
      event.addAnnotatedType(Added);
    });
  assert.deepEqual(
    (await traceOf(bootstrap)).filter((entry) => entry.startsWith('PAT')),
    ['PAT Part', 'PAT NoBean'],
  );
});

test("LIFE-16 after PAT only the final metadata counts, not the class's", async () => {
  @Singleton()
  class Machine {
    @Inject(Part) part?: Part;
  }
  await using container = await beans(Machine)
    .observe(ProcessAnnotatedType, (event) => {
      event.configureAnnotatedType().removeAll().field('part').removeAll();
    })
    .initialize();
  assert.notEqual(container.get(Machine), container.get(Machine));
  assert.equal(container.get(Machine).part, undefined);
  assert.equal(container.beanManager.getBeans(Machine)[0]?.annotated?.has(Singleton), false);
});

for (const Phase of [BeforeBeanDiscovery, AfterTypeDiscovery]) {
  test(`LIFE-17 a type added in ${Phase.name} replaces the discovered one, unless it has an id`, async () => {
    const Spare = qualifier('Spare');
    const sources: unknown[] = [];
    await using container = await extended([Part], (on) => {
      on(Phase as typeof BeforeBeanDiscovery, (event) => {
        event.addAnnotatedType(Part).add(Singleton());
        event.addAnnotatedType(Part, 'spare').add(Spare());
      });
      on(ProcessAnnotatedType, (event) => sources.push(event.source));
    }).initialize();
    assert.deepEqual(sources, Phase === BeforeBeanDiscovery ? ['tweak', 'tweak'] : [undefined, 'tweak', 'tweak']);
    assert.equal(container.get(Part), container.get(Part));
    assert.notEqual(container.get(Part, Spare()), container.get(Part, Spare()));
  });
}

test('LIFE-18 withAnnotations looks at the type, members, parameters, parents and meta-annotations', async () => {
  const Marked = annotation('Marked', { inherited: true });
  const Other = annotation('Other');
  const Meta = stereotype('Meta', Marked());
  @Marked()
  class OnType {}
  class OnField {
    @Marked() field = 1;
  }
  class OnMethod {
    @Other() method() {}
  }
  @Inject(dep(Part, Marked()))
  class OnParameter {
    constructor(_part: Part) {}
  }
  class FromParent extends OnType {}
  class FromParentMember extends OnMethod {}
  @Meta()
  class ThroughMeta {}
  @Singleton()
  class Unmarked {}
  const marked = [OnType, OnField, OnMethod, OnParameter, FromParent, FromParentMember, ThroughMeta];
  const seen: unknown[] = [];
  await beans(Part, Unmarked, ...marked)
    .observe(ProcessAnnotatedType, (event) => seen.push(event.annotatedType.class), {
      withAnnotations: [Marked, Other],
    })
    .validate();
  assert.deepEqual(seen, marked);
});

test('LIFE-18 withAnnotations on any other observer is a problem', async () => {
  await onlyProblem(
    extended([Part], (on) => on(ProcessBean, () => {}, { withAnnotations: [Singleton] })),
    /withAnnotations/,
    /tweak/,
  );
  class Bean {
    @Observes(Date, { withAnnotations: [Singleton] }) on() {}
  }
  await onlyProblem(beans(Bean), /withAnnotations/, /Bean\.on/);
});

test.run();
