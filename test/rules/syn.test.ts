import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  ApplicationScoped,
  AroundInvoke,
  Dependent,
  Inject,
  InjectionPoint,
  Interceptor,
  interceptorBinding,
  PostConstruct,
  PreDestroy,
  Priority,
  qualifier,
  RequestScoped,
  scope,
  Singleton,
  stereotype,
  Vetoed,
} from 'sinter';
import type { BeanManager, InvocationContext } from 'sinter';
import {
  AfterBeanDiscovery,
  keyedContext,
  ProcessBean,
  ProcessBeanAttributes,
  ProcessObserverMethod,
} from 'sinter/spi';
import { extended, kindsOf, namesOf } from '../support/extended.js';
import { onlyProblem, problemsOf, thrown } from '../support/problems.js';

const Fast = qualifier('Fast');
class Part {}

/** A bootstrap whose extension "tweak" runs `add` in AfterBeanDiscovery. */
function adding(
  add: (event: AfterBeanDiscovery, manager: BeanManager) => unknown,
  ...classes: Parameters<typeof extended>[0]
) {
  return extended(classes, (on) => on(AfterBeanDiscovery, add));
}

test('SYN-01 an empty bean configurator has the defaults', async () => {
  await using container = await adding((event) => event.addBean().produceWith(() => ({}))).initialize();
  const bean = container.beanManager.beans.find(({ kind }) => kind === 'synthetic')!;
  assert.deepEqual(namesOf(bean.types), ['Object']);
  assert.deepEqual(kindsOf(bean.qualifiers), ['Any', 'Default']);
  assert.deepEqual([bean.scope, bean.name, bean.priority, bean.alternative], [Dependent, undefined, undefined, false]);
});

test("SYN-01 a synthetic bean takes its stereotype's scope, and nothing disposes of it", async () => {
  const Shared = stereotype('Shared', Singleton());
  class Handle {
    closed = false;
    @PreDestroy() close() {
      this.closed = true;
    }
  }
  const container = await adding((event) =>
    event
      .addBean()
      .addType(Handle)
      .addStereotype(Shared)
      .produceWith(() => new Handle()),
  ).initialize();
  const handle = container.get(Handle);
  assert.equal(container.get(Handle), handle);
  await container.close();
  assert.equal(handle.closed, false);
});

test('SYN-02 beanClass adds no type, and is no way to create the bean', async () => {
  await using container = await adding((event) =>
    event
      .addBean()
      .beanClass(Part)
      .produceWith(() => new Part()),
  ).initialize();
  assert.ok(container.select(Part).isUnsatisfied());
  assert.ok(container.beanManager.beans.some(({ beanClass }) => beanClass === Part));
  await onlyProblem(
    adding((event) => event.addBean().beanClass(Part).addType(Part)),
    /tweak/,
    /produceWith/,
  );
});

test('SYN-03 read fills a bean from a class, a vetoed one too, and later calls override it', async () => {
  const log: string[] = [];
  @Vetoed()
  @Singleton()
  @Fast()
  @Inject(Part)
  class Machine {
    @Inject(Part) spare!: Part;
    constructor(readonly part: Part) {}
    @PostConstruct() start() {
      log.push('start');
    }
    @PreDestroy() stop() {
      log.push('stop');
    }
  }
  const read = (event: AfterBeanDiscovery, manager: BeanManager) =>
    event.addBean().read(manager.createAnnotatedType(Machine));
  assert.equal((await problemsOf(adding(read)))[0]?.code, 'UNSATISFIED');

  const container = await adding((event, manager) => {
    read(event, manager);
    read(event, manager).qualifiers().scope(Dependent);
  }, Part).initialize();
  const machine = container.get(Machine, Fast());
  assert.equal(container.get(Machine, Fast()), machine);
  assert.ok(machine.part instanceof Part && machine.spare instanceof Part);
  assert.equal(container.beanManager.getBeans(Machine, Fast())[0]?.injectionPoints.length, 2);
  assert.equal(container.beanManager.getBeans(Machine)[0]?.scope, Dependent);
  await container.close();
  assert.deepEqual(log, ['start', 'stop']);
});

test('SYN-03 produceWith after read replaces the creation', async () => {
  class Label {
    text = 'constructed';
  }
  await using container = await adding((event, manager) =>
    event
      .addBean()
      .read(manager.createAnnotatedType(Label))
      .produceWith(() => ({ text: 'produced' })),
  ).initialize();
  assert.equal(container.get(Label).text, 'produced');
});

test("SYN-04 produceWith's dependents live as long as the product, disposeWith's for its call", async () => {
  const log: string[] = [];
  class Helper {
    purpose = '';
    @PreDestroy() gone() {
      log.push(`${this.purpose} helper destroyed`);
    }
  }
  await using container = await adding(
    (event) =>
      event
        .addBean()
        .addType(Part)
        .produceWith((lookup) => {
          lookup.select(Helper).get().purpose = 'making';
          return new Part();
        })
        .disposeWith((_, lookup) => {
          lookup.select(Helper).get().purpose = 'disposal';
          log.push('disposed');
        }),
    Helper,
  ).initialize();
  const part = container.get(Part);
  assert.equal(log.length, 0);
  await container.destroy(part);
  assert.deepEqual(log, ['disposed', 'disposal helper destroyed', 'making helper destroyed']);
});

test('SYN-05 produceWith can look up the InjectionPoint only for a dependent bean', async () => {
  class Service {
    @Inject(String) label!: string;
  }
  const scoped = (Scope: typeof Dependent) =>
    adding(
      (event) =>
        event
          .addBean()
          .addType(String)
          .scope(Scope)
          .produceWith((lookup) => String(lookup.select(InjectionPoint).get().member)),
      Service,
    ).initialize();
  await using dependent = await scoped(Dependent);
  assert.equal(dependent.get(Service).label, 'label');
  await using singleton = await scoped(Singleton);
  assert.match(thrown(() => singleton.get(Service)).message, /InjectionPoint/);
});

test('SYN-06 the listed dependencies of produceWith are validated at boot', async () => {
  const bootstrap = adding((event) =>
    event
      .addBean()
      .addType(Array)
      .produceWith([Part, String], (part, text) => [part, text]),
  ).value(String, 'text');
  assert.equal((await onlyProblem(bootstrap, /Part/)).code, 'UNSATISFIED');
  await using container = await bootstrap.beanClasses(Part).initialize();
  assert.deepEqual(container.get(Array), [new Part(), 'text']);
  const selfish = adding((event) =>
    event
      .addBean()
      .addType(Part)
      .produceWith([Part], (part) => part),
  );
  assert.equal((await onlyProblem(selfish)).code, 'CYCLE');
});

test('SYN-07 a synthetic bean fires PB once, with its source, and no PBA', async () => {
  const log: unknown[] = [];
  await adding((event) => event.addBean().produceWith(() => ({})), Part)
    .observe(ProcessBeanAttributes, () => log.push('PBA'))
    .observe(ProcessBean, (event) => log.push([event.bean.kind, event.source]))
    .validate();
  assert.deepEqual(log, ['PBA', ['class', undefined], ['synthetic', 'tweak']]);
});

test('SYN-08 beans and observers are registered as the adding observer returns', async () => {
  const counts: number[][] = [];
  const count = (manager: BeanManager) =>
    counts.push([manager.getBeans(Part).length, manager.resolveObserverMethods(new Part()).length]);
  await extended([], (on) => {
    on(AfterBeanDiscovery, (event, manager) => {
      event
        .addBean()
        .addType(Part)
        .produceWith(() => new Part());
      event
        .addObserverMethod()
        .observedType(Part)
        .notifyWith(() => {});
      count(manager);
    });
    on(AfterBeanDiscovery, (_, manager) => count(manager));
  }).validate();
  assert.deepEqual(counts, [
    [0, 0],
    [1, 1],
  ]);
});

test('SYN-09 a priority switches a synthetic alternative on', async () => {
  const stub = new Part();
  const alternative = (event: AfterBeanDiscovery) =>
    event
      .addBean()
      .addType(Part)
      .alternative(true)
      .produceWith(() => stub);
  await using off = await adding(alternative, Part).initialize();
  assert.notEqual(off.get(Part), stub);
  await using on = await adding((event) => alternative(event).priority(1), Part).initialize();
  assert.equal(on.get(Part), stub);
});

test('SYN-10 an empty observer configurator has the defaults', async () => {
  await using container = await adding((event) =>
    event
      .addObserverMethod()
      .observedType(Part)
      .notifyWith(() => {}),
  ).initialize();
  const { async, priority, reception, qualifiers } = container.beanManager.resolveObserverMethods(new Part())[0]!;
  assert.deepEqual([async, priority, reception, qualifiers], [false, 2500, 'always', []]);
});

test('SYN-11 an observer without observedType or notifyWith is a problem', async () => {
  await onlyProblem(
    adding((event) => event.addObserverMethod().notifyWith(() => {})),
    /tweak/,
    /observedType/,
  );
  await onlyProblem(
    adding((event) => event.addObserverMethod().observedType(Part)),
    /tweak/,
    /notifyWith/,
  );
});

test('SYN-12 a synthetic observer passes POM, and is notified with payload and metadata', async () => {
  const log: unknown[] = [];
  await using container = await extended([], (on) => {
    on(AfterBeanDiscovery, (event) => {
      for (const type of [Part, Date])
        event
          .addObserverMethod()
          .observedType(type)
          .notifyWith((payload, metadata) => {
            log.push(payload, kindsOf(metadata.qualifiers));
          });
    });
    on(ProcessObserverMethod, (event) => event.veto(), { type: Date });
    on(
      ProcessObserverMethod,
      (event) => {
        log.push(event.source);
        event.configureObserverMethod().addQualifier(Fast());
      },
      { type: Part },
    );
  }).initialize();
  const part = new Part();
  assert.deepEqual([container.emitter().fire(new Date()), container.emitter().fire(part)], [0, 0]);
  container.emitter(Part, Fast()).fire(part);
  assert.deepEqual(log, ['tweak', part, ['Any', 'Fast']]);
});

test('SYN-13 addInterceptor needs no class, and its priority is 2000 unless given', async () => {
  const [Traced, Other] = [interceptorBinding('Traced'), interceptorBinding('Other')];
  const wrap = (name: string) => (context: InvocationContext) => `${name}(${String(context.proceed())})`;
  @Traced()
  class Target {
    run() {
      return 'run';
    }
  }
  @Interceptor()
  @Traced()
  @Priority(2001)
  class Advice {
    @AroundInvoke() around(context: InvocationContext) {
      return wrap('2001')(context);
    }
  }
  await using container = await adding(
    (event) => {
      event.addInterceptor().addBinding(Traced()).intercept(wrap('default'));
      event.addInterceptor().addBinding(Traced()).priority(1999).intercept(wrap('1999'));
      event.addInterceptor().addBinding(Traced()).addBinding(Other()).intercept(wrap('needs both'));
    },
    Target,
    Advice,
  ).initialize();
  assert.equal(container.get(Target).run(), '1999(default(2001(run)))');
});

for (const Scope of [scope('JobScoped', { normal: true }), RequestScoped]) {
  test(`SYN-14 addContext accepts several contexts for @${Scope.name}`, async () => {
    @Scope()
    class Counter {
      count = 0;
    }
    const [first, second] = [keyedContext(Scope), keyedContext(Scope)];
    await using container = await adding((event) => {
      event.addContext(first);
      event.addContext(second);
    }, Counter).initialize();
    const count = () => ++container.get(Counter).count;
    assert.deepEqual([first.run('key', count), second.run('key', count), first.run('key', count)], [1, 1, 2]);
  });
}

test('SYN-14 a context for a global built-in scope is a problem', async () => {
  for (const Scope of [ApplicationScoped, Dependent, Singleton]) {
    await onlyProblem(
      adding((event) => event.addContext(keyedContext(Scope))),
      /tweak/,
      new RegExp(Scope.name),
    );
  }
});

test.run();
