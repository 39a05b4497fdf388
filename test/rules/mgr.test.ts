import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Alternative,
  AmbiguousResolutionError,
  Any,
  ApplicationScoped,
  AroundInvoke,
  ContextNotActiveError,
  Decorator,
  Delegate,
  IllegalStateError,
  Inject,
  Interceptor,
  interceptorBinding,
  Named,
  Observes,
  ObservesAsync,
  Priority,
  qualifier,
  RequestScoped,
  Singleton,
} from 'sinter';
import type { BeanManager, InvocationContext } from 'sinter';
import {
  AfterBeanDiscovery,
  AfterDeploymentValidation,
  AfterTypeDiscovery,
  BeforeBeanDiscovery,
  keyedContext,
  ProcessAnnotatedType,
  ProcessBean,
} from 'sinter/spi';
import { bootAndClose, extended } from '../support/extended.js';
import { beans, boot } from '../support/problems.js';

const Fast = qualifier('Fast');
const Size = qualifier<number>('Size');
const Traced = interceptorBinding('Traced');
class Part {}
class Helper {}
const phases = [
  BeforeBeanDiscovery,
  ProcessAnnotatedType,
  AfterTypeDiscovery,
  ProcessBean,
  AfterBeanDiscovery,
  AfterDeploymentValidation,
];

/** The boot events in which `use` works. In the others it must throw IllegalStateError. */
async function phasesAllowing(use: (manager: BeanManager) => unknown) {
  const allowing = new Set<unknown>();
  await bootAndClose(
    extended([Part], (on) => {
      for (const Phase of phases) {
        on(Phase as typeof ProcessBean, (_, manager) => {
          try {
            use(manager);
            allowing.add(Phase);
          } catch (error) {
            if (!(error instanceof IllegalStateError)) throw error;
          }
        });
      }
    }).extensions(Helper),
  );
  return [...allowing];
}

const classesOf = (found: readonly { beanClass?: unknown }[]) => found.map(({ beanClass }) => beanClass);

test('MGR-01 queries work from AfterBeanDiscovery on', async () => {
  const queries: ((manager: BeanManager) => unknown)[] = [
    (manager) => manager.beans,
    (manager) => manager.observers,
    (manager) => manager.getBeans(Part),
    (manager) => manager.getBeansByName('part'),
    (manager) => manager.resolve([]),
    (manager) => manager.resolveObserverMethods(new Part()),
    (manager) => manager.resolveInterceptors(Traced()),
    (manager) => manager.resolveDecorators([Part]),
  ];
  for (const query of queries)
    assert.deepEqual(await phasesAllowing(query), [AfterBeanDiscovery, AfterDeploymentValidation], String(query));
});

test('MGR-02 references can be had from AfterDeploymentValidation on', async () => {
  assert.deepEqual(
    await phasesAllowing((manager) => assert.ok(manager.getReference(manager.getBeans(Part)[0]!) instanceof Part)),
    [AfterDeploymentValidation],
  );
  assert.deepEqual(await phasesAllowing((manager) => manager.createInstance()), [AfterDeploymentValidation]);
  assert.deepEqual(
    await phasesAllowing((manager) => assert.ok(manager.createInstance().select(Part).get() instanceof Part)),
    [AfterDeploymentValidation],
  );
});

test('MGR-03 everything else works from BeforeBeanDiscovery on', async () => {
  const allowing = await phasesAllowing((manager) => {
    assert.equal(manager.emitter(Date).fire(new Date()), 0);
    assert.ok(manager.getExtension(Helper) instanceof Helper);
    assert.equal(manager.createAnnotatedType(Part).class, Part);
    assert.equal(manager.properties.get('unset'), undefined);
  });
  assert.deepEqual(allowing, phases);
});

test('MGR-03 properties are those given to the bootstrap', async () => {
  let region: unknown;
  await beans()
    .property('region', 'eu')
    .observe(BeforeBeanDiscovery, (_, manager) => {
      region = manager.properties.get('region');
    })
    .validate();
  assert.equal(region, 'eu');
});

test('MGR-04 getBeans gives all enabled matches, and resolve breaks the tie', async () => {
  @Alternative()
  @Priority(1)
  class Selected extends Part {}
  @Alternative()
  class Unselected extends Part {}
  @Fast()
  @Named('quick')
  class FastPart extends Part {}
  await using container = await boot(Part, Selected, Unselected, FastPart);
  const manager = container.beanManager;
  assert.deepEqual(new Set(classesOf(manager.getBeans(Part))), new Set([Part, Selected]));
  assert.deepEqual(new Set(classesOf(manager.getBeans(Part, Any()))), new Set([Part, Selected, FastPart]));
  assert.deepEqual(classesOf(manager.getBeansByName('quick')), [FastPart]);
  assert.equal(manager.resolve(manager.getBeans(Part))?.beanClass, Selected);
  assert.equal(manager.resolve(manager.getBeans(Date)), undefined);
  assert.throws(
    () => manager.resolve(manager.getBeans(Part, Any()).filter((bean) => !bean.alternative)),
    AmbiguousResolutionError,
  );
});

test('MGR-05 wrong qualifiers and unknown extensions are a TypeError', async () => {
  await using container = await boot(Part);
  const manager = container.beanManager;
  for (const wrong of [[Singleton()], [Size(1), Size(2)], ['fast']] as never[][]) {
    assert.throws(() => manager.getBeans(Part, ...wrong), TypeError);
    assert.throws(() => manager.resolveObserverMethods(new Part(), ...wrong), TypeError);
    assert.throws(() => manager.resolveDecorators([Part], ...wrong), TypeError);
    assert.throws(() => manager.emitter(Part, ...wrong), TypeError);
  }
  assert.throws(() => manager.resolveInterceptors(Fast()), TypeError);
  assert.throws(() => manager.getExtension(Helper), { name: 'TypeError', message: /Helper/ });
});

test('MGR-06 resolveObserverMethods gives sync and async observers in priority order', async () => {
  class Listener {
    @Observes(Part) @Priority(3) third() {}
    @ObservesAsync(Part) @Priority(2) second() {}
    @Observes(Part) @Priority(1) @Fast() first() {}
    @Observes(Date) other() {}
  }
  await using container = await boot(Listener);
  const found = container.beanManager.resolveObserverMethods(new Part(), Fast());
  assert.deepEqual(
    found.map(({ priority, async }) => [priority, async]),
    [
      [1, false],
      [2, true],
      [3, false],
    ],
  );
  assert.deepEqual(classesOf(container.beanManager.resolveObserverMethods(new Part())), [Listener, Listener]);
});

test('MGR-06 interceptor and decorator queries give the enabled ones in call order', async () => {
  class Advice {
    @AroundInvoke() around(context: InvocationContext) {
      return context.proceed();
    }
  }
  @Interceptor()
  @Traced()
  @Priority(2)
  class InnerAdvice extends Advice {}
  @Interceptor()
  @Traced()
  @Priority(1)
  class OuterAdvice extends Advice {}
  @Interceptor()
  @Traced()
  class DisabledAdvice extends Advice {}
  class Wrapper {
    @Inject(Part) @Delegate() inner!: Part;
  }
  @Decorator()
  class ListedWrapper extends Wrapper {}
  @Decorator()
  @Priority(1)
  class OuterWrapper extends Wrapper {}
  @Decorator()
  class DisabledWrapper extends Wrapper {}
  await using container = await beans(
    InnerAdvice,
    OuterAdvice,
    DisabledAdvice,
    ListedWrapper,
    OuterWrapper,
    DisabledWrapper,
  )
    .decorators(ListedWrapper)
    .initialize();
  const manager = container.beanManager;
  assert.deepEqual(classesOf(manager.resolveInterceptors(Traced())), [OuterAdvice, InnerAdvice]);
  assert.deepEqual(classesOf(manager.resolveDecorators([Part])), [OuterWrapper, ListedWrapper]);
  assert.deepEqual(classesOf(manager.resolveDecorators([Part], Fast())), []);
});

test('MGR-08 getContext needs exactly one active context', async () => {
  const extra = keyedContext(RequestScoped);
  await using container = await beans()
    .observe(AfterBeanDiscovery, (event) => event.addContext(extra))
    .initialize();
  const current = () => container.beanManager.getContext(RequestScoped);
  assert.throws(current, ContextNotActiveError);
  assert.equal(
    extra.run('key', () => current().active),
    true,
  );
  assert.equal((await container.runInRequest(current)).scope, RequestScoped);
  await container.runInRequest(() => extra.run('key', () => assert.throws(current, IllegalStateError)));
  assert.equal(container.beanManager.getContext(ApplicationScoped).scope, ApplicationScoped);
});

test('MGR-08 unwrap gives the instance behind a proxy, and any other value as it is', async () => {
  @ApplicationScoped()
  class Shared {
    isSelf(value: unknown) {
      return value === this;
    }
  }
  @RequestScoped()
  class Visit {}
  await using container = await boot(Shared, Visit);
  const [manager, shared] = [container.beanManager, container.get(Shared)];
  assert.notEqual(manager.unwrap(shared), shared);
  assert.ok(shared.isSelf(manager.unwrap(shared)));
  for (const value of [new Part(), 0, 'text', null, undefined]) assert.equal(manager.unwrap(value), value);
  assert.throws(() => manager.unwrap(container.get(Visit)), ContextNotActiveError);
  await container.close();
  assert.throws(() => manager.unwrap(shared), IllegalStateError);
});

test.run();
