import assert from 'node:assert/strict';
import {
  Alternative,
  annotate,
  annotation,
  Bootstrap,
  dep,
  Implements,
  Inject,
  Observes,
  Priority,
  Produces,
  qualifier,
  token,
} from 'sinter';
import {
  AfterTypeDiscovery,
  BeforeBeanDiscovery,
  BeforeShutdown,
  BootEvent,
  defineExtension,
  isExtension,
  LifecycleEvent,
  ProcessAnnotatedType,
  ProcessBean,
  ProcessBeanAttributes,
  ProcessInjectionPoint,
  ProcessInjectionTarget,
  ProcessObserverMethod,
  ProcessProducer,
} from 'sinter/spi';
import { test } from 'uvu';
import { bootAndClose, extended } from '../support/extended.js';
import { beans, onlyProblem, problemsOf } from '../support/problems.js';

class Part {}

class Workshop {
  @Inject(String) name!: string;
  @Produces(Part) part() {
    return new Part();
  }
  @Observes(Date) onDate() {}
}

test('an extension that another adds hears BeforeBeanDiscovery too, and once however often it is added', async () => {
  let heard = 0;
  const inner = defineExtension('inner', (on) =>
    on(BeforeBeanDiscovery, (event) => {
      heard++;
      event.addAnnotatedType(Part);
    }),
  );
  await using container = await extended([], (on) =>
    on(BeforeBeanDiscovery, (event) => {
      event.addExtension(inner);
      event.addExtension(inner);
    }),
  ).initialize();
  assert.ok(container.get(Part) instanceof Part);
  assert.equal(heard, 1);
});

test('isExtension knows defined extensions, and classes that observe a lifecycle event', () => {
  class Audit {
    @Observes(ProcessBean) seen() {}
  }
  const extensions = [defineExtension('empty', () => {}), Audit, new Audit()];
  assert.deepEqual([...extensions, Workshop, new Workshop(), {}, null, 'audit'].filter(isExtension), extensions);
});

test('an extension class cannot inject beans into its observer', async () => {
  class Audit {
    @Observes(BeforeBeanDiscovery, { inject: [Part] }) seen(_event: unknown, _part: Part) {}
  }
  await onlyProblem(beans(Part).extensions(Audit), /Audit\.seen\(\) injects beans/);
});

test('an extension class must name the event that it observes', async () => {
  const Audit = annotate(
    class Audit {
      seen(_event: unknown) {}
    },
    [],
    { seen: [Observes()] },
  );
  await onlyProblem(new Bootstrap().extensions(Audit), /event type of Audit\.seen\(\) is not known/);
});

for (const type of [
  ProcessAnnotatedType,
  AfterTypeDiscovery,
  ProcessInjectionPoint,
  ProcessInjectionTarget,
  ProcessProducer,
  ProcessBeanAttributes,
  ProcessObserverMethod,
]) {
  test(`LIFE-13 addProblem() on ${type.eventName} fails the boot`, async () => {
    const bootstrap = extended([Workshop], (on) => on(type, (event) => event.addProblem('not like this')));
    const [problem] = await problemsOf(bootstrap.value(String, 'north'));
    assert.equal(problem!.code, 'EXTENSION');
    for (const part of ['not like this', 'tweak', type.eventName]) assert.ok(problem!.message.includes(part), part);
  });
}

test('LIFE-18 withAnnotations finds an annotation on the parameter of a method', async () => {
  const Marked = annotation('Marked');
  class Assembler {
    @Inject(dep(Part, Marked())) take(_part: Part) {}
  }
  const seen: unknown[] = [];
  await bootAndClose(
    extended([Part, Assembler], (on) =>
      on(ProcessAnnotatedType, (event) => seen.push(event.annotatedType.class), { withAnnotations: [Marked] }),
    ),
  );
  assert.deepEqual(seen, [Assembler]);
});

test('a qualifier cannot be turned into a scope', async () => {
  const bootstrap = extended([], (on) => on(BeforeBeanDiscovery, (event) => event.addScope(qualifier('Fast'))));
  await onlyProblem(bootstrap, /addScope\(\) needs a plain annotation, but @Fast/);
});

test('a type cannot be replaced with that of another class', async () => {
  const bootstrap = extended([Part], (on) =>
    on(ProcessAnnotatedType, (event, manager) => event.setAnnotatedType(manager.createAnnotatedType(Workshop)), {
      type: Part,
    }),
  );
  await onlyProblem(bootstrap, /a type of another class/);
});

test('a replacement observer can call the one that it replaces', async () => {
  const log: string[] = [];
  class Listener {
    @Observes(String) hear(text: string) {
      log.push(text);
    }
  }
  await using container = await extended([Listener], (on) =>
    on(ProcessObserverMethod, (event) => {
      const original = event.observerMethod;
      event.setObserverMethod({
        ...original,
        notify: (text, metadata) => original.notify(`wrapped ${String(text)}`, metadata),
      });
    }),
  ).initialize();
  container.emitter(String).fire('news');
  assert.deepEqual(log, ['wrapped news']);
});

test('alternatives of equal priority stay tied when an extension removes another', async () => {
  const Store = token('Store');
  @Alternative()
  @Priority(5)
  @Implements(Store)
  class Disk {}
  @Alternative()
  @Priority(5)
  @Implements(Store)
  class Memory {}
  @Alternative()
  @Priority(9)
  @Implements(Store)
  class Cloud {}
  await using container = await extended([Disk, Memory, Cloud], (on) =>
    on(AfterTypeDiscovery, ({ alternatives }) => alternatives.splice(alternatives.indexOf(Cloud), 1)),
  ).initialize();
  assert.deepEqual(
    [...container.select(Store)].map((store) => store!.constructor),
    [Disk, Memory],
  );
});

test('an observer of a base event class hears each of its kinds', async () => {
  const heard = { boot: [], all: [] };
  await bootAndClose(
    extended([Part], (on) => {
      on(BootEvent, (event) => heard.boot.push(event));
      on(LifecycleEvent, (event) => heard.all.push(event));
    }),
  );
  for (const kind of [ProcessAnnotatedType, ProcessInjectionTarget, ProcessBeanAttributes, ProcessBean]) {
    assert.equal(heard.boot.filter((event) => event instanceof kind).length, 1, kind.name);
  }
  assert.equal(heard.all.length, heard.boot.length + 1);
  assert.ok(heard.all.at(-1) instanceof BeforeShutdown);
});

test.run();
