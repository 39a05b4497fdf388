import assert from 'node:assert/strict';
import {
  annotate,
  Bootstrap,
  Container,
  Emitter,
  Inject,
  interceptorBinding,
  PostConstruct,
  Produces,
  qualifier,
  RequestScoped,
  Singleton,
} from 'sinter';
import { AfterBeanDiscovery, ProcessAnnotatedType } from 'sinter/spi';
import { test } from 'uvu';
import { extended } from '../support/extended.js';
import { beans, boot, onlyProblem } from '../support/problems.js';

class Message {}
class Order extends Message {}
class Smtp {}

test('a field that lists two dependencies is a problem', async () => {
  const Greedy = annotate(
    class Greedy {
      order: unknown;
    },
    [],
    { order: [Inject(Order, Order)] },
  );
  await onlyProblem(beans(Greedy, Order), /Greedy\.order takes one value, but @Inject lists 2/);
});

test('a callback that is no method is a problem', async () => {
  const Idle = annotate(
    class Idle {
      start = 1;
    },
    [],
    { start: [PostConstruct()] },
  );
  await onlyProblem(beans(Idle), /bears @PostConstruct, but is not a method/);
});

test('a scope among the qualifiers of a value is a problem', async () => {
  await onlyProblem(
    new Bootstrap().value(Order, new Order(), RequestScoped()),
    /@RequestScoped where it does not belong/,
  );
});

test('an interceptor binding on a bean that a function makes is a problem', async () => {
  const Timed = interceptorBinding('Timed');
  const bootstrap = extended([], (on) =>
    on(AfterBeanDiscovery, (event) =>
      event
        .addBean()
        .addType(Order)
        .add(Timed())
        .produceWith(() => new Order()),
    ),
  );
  await onlyProblem(bootstrap, /@Timed cannot take effect/, /read\(\)/);
});

test('annotate() with a list shorter than the constructor is a problem that names the parameter', async () => {
  class Mailer {
    constructor(_smtp, _clock) {}
  }
  await onlyProblem(beans(Smtp, annotate(Mailer, [Inject(Smtp)])), /Mailer, constructor parameter 2/);
});

test('a decorator may leave out optional parameters, which the compiler has checked', async () => {
  @Inject(Smtp)
  class Mailer {
    constructor(
      readonly smtp: Smtp,
      readonly retries?: number,
    ) {}
  }
  await using container = await boot(Smtp, Mailer);
  assert.deepEqual({ ...container.get(Mailer) }, { smtp: new Smtp(), retries: undefined });
});

test('a scope on a member that is no producer is a problem, unless an extension cancelled the producer', async () => {
  class Forgetful {
    @Singleton() smtp() {}
  }
  await onlyProblem(beans(Forgetful), /Forgetful\.smtp\(\)/, /@Produces/);

  class Cancelled {
    @Produces(Smtp) @Singleton() smtp() {
      return new Smtp();
    }
  }
  await using container = await beans(Cancelled)
    .observe(ProcessAnnotatedType, (event) => event.configureAnnotatedType().method('smtp').remove(Produces))
    .initialize();
  assert.ok(container.select(Smtp).isUnsatisfied());
});

test('a method annotation on a class is a problem', async () => {
  await onlyProblem(beans(annotate(class Early {}, [PostConstruct])), /@PostConstruct stands on the class Early/);
});

test('a qualifier or a bare Emitter in a dependency list gets the right spelling', async () => {
  const listing = (dependency) => beans(annotate(class Mailer {}, [Inject(dependency)]));
  await onlyProblem(listing(qualifier('Fast')()), /dep\(Type, Fast\(\)\)/);
  await onlyProblem(listing(Emitter), /Emitter\.of\(Type\)/);
});

test('habits from other containers are answered with the call to make', async () => {
  assert.throws(() => new Container(), /new Bootstrap\(\)\.initialize\(\)/);
  assert.throws(() => new Bootstrap().beanClasses([Smtp]), /Spread it/);
  assert.throws(() => new Bootstrap().factory(Smtp, () => new Smtp()), /list of dependencies/);
  await using container = await boot(Smtp);
  assert.throws(() => container.get(Smtp, 'main'), /Named\("main"\)/);
});

test.run();
