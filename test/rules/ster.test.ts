import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Alternative,
  Any,
  ApplicationScoped,
  AroundInvoke,
  AutoClose,
  Default,
  Dependent,
  Eager,
  Implements,
  Interceptor,
  Named,
  Priority,
  Produces,
  RequestScoped,
  Singleton,
  annotate,
  annotation,
  interceptorBinding,
  qualifier,
  stereotype,
  token,
} from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';
import { beans, boot, onlyProblem } from '../support/problems.js';

const Service = stereotype('Service', ApplicationScoped());
const Action = stereotype('Action', RequestScoped());

const subject = (...annotations) => annotate(class Subject {}, annotations);
const child = (Parent, ...annotations) => annotate(class Child extends Parent {}, annotations);

async function beanOf(Class) {
  await using container = await boot(Class);
  return container.beanManager.getBeans(Class, Any)[0];
}
const scopeOf = async (Class) => (await beanOf(Class)).scope;

test('STER-01 a stereotype gives scope, name, @Alternative and @Priority, through any depth', async () => {
  const Inner = stereotype('Inner', Singleton(), Named(), Alternative(), Priority(7));
  const Outer = stereotype('Outer', stereotype('Middle', Inner())());
  const { scope, name, alternative, priority, stereotypes } = await beanOf(subject(Outer()));
  assert.deepEqual(
    { scope, name, alternative, priority },
    { scope: Singleton, name: 'subject', alternative: true, priority: 7 },
  );
  assert.ok(stereotypes.includes(Outer));
});

test('STER-01 a stereotype gives interceptor bindings, @Eager and @AutoClose', async () => {
  const log = [];
  const Loud = interceptorBinding('Loud');
  @Interceptor()
  @Loud()
  @Priority(1)
  class Shouting {
    @AroundInvoke() shout(context) {
      return context.proceed()?.toUpperCase();
    }
  }
  const Daemon = stereotype('Daemon', Singleton(), Eager(), AutoClose(), Loud());
  @(stereotype('Worker', Daemon())())
  class Greeter {
    constructor() {
      log.push('created');
    }
    greet() {
      return 'hello';
    }
    close() {
      log.push('closed');
    }
  }
  await using container = await boot(Shouting, Greeter);
  assert.deepEqual(log, ['created']);
  assert.equal(container.get(Greeter).greet(), 'HELLO');
  await container.close();
  assert.deepEqual(log, ['created', 'closed']);
});

test('STER-01 a stereotype gives plain annotations such as @DefaultBean', async () => {
  const Cache = token<object>('Cache');
  const Fallback = stereotype('Fallback', stereotype('Weak', DefaultBean())());
  const Real = subject(Implements(Cache));
  await using container = await beans(subject(Fallback(), Implements(Cache)), Real)
    .extensions(defaults())
    .initialize();
  assert.ok(container.get(Cache) instanceof Real);
});

test('STER-01 a stereotype works on a producer', async () => {
  class Caches {
    @Produces(Map) @(stereotype('Shared', Singleton(), Named())()) pages() {
      return new Map();
    }
  }
  await using container = await boot(Caches);
  assert.equal(container.get(Map), container.get(Map));
  assert.equal(container.beanManager.getBeansByName('pages').length, 1);
});

test('STER-02 the scope is the declared, the inherited, that of a stereotype, else @Dependent', async () => {
  const Parent = subject(Singleton());
  assert.equal(await scopeOf(child(Parent, Service(), Dependent())), Dependent);
  assert.equal(await scopeOf(child(Parent, Service())), Singleton);
  assert.equal(await scopeOf(subject(Service())), ApplicationScoped);
  assert.equal(await scopeOf(subject(stereotype('Empty')())), Dependent);
});

test('STER-03 stereotypes that disagree on scope are a problem, nested ones too', async () => {
  await onlyProblem(beans(subject(Service(), Action())), /Subject/, /ApplicationScoped/, /RequestScoped/);
  await onlyProblem(beans(subject(stereotype('Nested', Singleton(), Action())())), /Singleton/, /RequestScoped/);
});

test('STER-03 stereotypes that agree on scope, or that the bean overrules, are fine', async () => {
  assert.equal(await scopeOf(subject(Service(), stereotype('Repository', ApplicationScoped())())), ApplicationScoped);
  assert.equal(await scopeOf(subject(Service(), Action(), Singleton())), Singleton);
});

test('STER-03 stereotypes must agree on priority unless the bean states its own', async () => {
  const ranked = (priority, ...more) => stereotype(`Rank${priority}`, Priority(priority), ...more)();
  await onlyProblem(beans(subject(ranked(1), ranked(2))), /Subject/, /priorit/i);
  await onlyProblem(beans(subject(ranked(1, ranked(2)))), /Subject/, /priorit/i);
  assert.equal((await beanOf(subject(ranked(1), ranked(1)))).priority, 1);
  assert.equal((await beanOf(subject(ranked(1), ranked(2), Priority(3)))).priority, 3);
});

test('STER-04 the @Named of a stereotype gives a name but no qualifier', async () => {
  const Model = stereotype('Model', Named());
  const bean = await beanOf(subject(Model()));
  assert.equal(bean.name, 'subject');
  assert.deepEqual(new Set(bean.qualifiers.map(({ type }) => type)), new Set([Any, Default]));
  assert.equal((await beanOf(subject(Model(), Named('own')))).name, 'own');
});

for (const [fault, annotations, pattern] of [
  ['two scopes', [Singleton(), RequestScoped()], /scope/],
  ['a @Named with a value', [Named('fixed')], /Named/],
  ['@Eager beside a scope that forbids it', [Eager(), RequestScoped()], /Eager/],
] as const) {
  test(`STER-05 a stereotype with ${fault} is a problem`, async () => {
    const Broken = stereotype('Broken', ...annotations);
    await onlyProblem(beans(subject(Broken(), Singleton())), /Broken/, pattern);
  });
}

test('STER-06 only annotations marked inherited pass to subclasses', async () => {
  const [Kept, Lost] = [annotation('Kept', { inherited: true }), annotation('Lost')];
  const bean = await beanOf(child(child(subject(Kept(), Lost(), RequestScoped(), Named('parent')))));
  assert.deepEqual(
    [Kept, Lost, Named].map((type) => bean.annotated.has(type)),
    [true, false, false],
  );
  assert.equal(bean.scope, RequestScoped);
  assert.equal(bean.name, undefined);
});

test('STER-06 nothing is inherited from an interface', async () => {
  const Contract = subject(Singleton());
  assert.equal(await scopeOf(subject(Implements(Contract))), Dependent);
});

test('STER-06 a nearer annotation hides the farther ones of its kind', async () => {
  const Region = qualifier<string>('Region', { inherited: true, repeatable: true });
  const bean = await beanOf(child(child(subject(Region('eu'), Region('us')), Region('asia'))));
  assert.deepEqual(
    bean.annotated.getAll(Region).map(({ value }) => value),
    ['asia'],
  );
});

test('STER-06 a nearer scope hides every farther scope', async () => {
  assert.equal(await scopeOf(child(child(subject(ApplicationScoped()), Singleton()))), Singleton);
});

test('STER-06 annotating a subclass leaves its parent as it was', async () => {
  @Singleton()
  class Parent {}
  @RequestScoped()
  @Named()
  class Child extends Parent {
    @Produces(String) text = 'child';
  }
  assert.equal(await scopeOf(Child), RequestScoped);
  const { scope, name, annotated } = await beanOf(Parent);
  assert.deepEqual([scope, name, annotated.fields.length], [Singleton, undefined, 0]);
});

test.run();
