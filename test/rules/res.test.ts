import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Alternative,
  AmbiguousResolutionError,
  Any,
  AroundInvoke,
  Decorator,
  Delegate,
  Disposes,
  Eager,
  Implements,
  Inject,
  Interceptor,
  Named,
  Observes,
  Priority,
  Produces,
  Singleton,
  all,
  annotate,
  forward,
  interceptorBinding,
  optional,
  qualifier,
  stereotype,
  token,
} from 'sinter';
import { DefaultBean, defaults } from 'sinter/defaults';
import { beans, boot, onlyProblem, problemsOf } from '../support/problems.js';

const Mailer = token<{ id: string }>('Mailer');
const Bulk = qualifier('Bulk');
class Ping {
  heardBy: string[] = [];
}

/** A mailer class that tells its id, also to a Ping. */
function mailer(id, ...annotations) {
  class SomeMailer {
    id = id;
    @Observes(Ping) hear(ping: Ping) {
      ping.heardBy.push(id);
    }
  }
  return annotate(SomeMailer, [Implements(Mailer), ...annotations]);
}
const ranked = (id, priority) => mailer(id, Alternative(), Priority(priority));

/** A class with these annotations that produces a mailer with those. */
function producer(id, onClass, onMember) {
  class Mailers {
    make() {
      return { id };
    }
  }
  return annotate(Mailers, onClass, { make: [Produces(Mailer), ...onMember] });
}

async function chosen(bootstrap) {
  await using container = await bootstrap.initialize();
  return container.get(Mailer).id;
}

function heardBy(container) {
  const ping = new Ping();
  container.emitter(Ping).fire(ping);
  return ping.heardBy;
}

test('RES-01 one boot reports every missing bean, tie and cycle, and constructs nothing', async () => {
  let constructed = 0;
  @Singleton()
  @Eager()
  class Early {
    constructor() {
      constructed++;
    }
  }
  class Unused {
    @Inject(token('Clock')) clock;
    @Inject(Mailer) mailer;
  }
  class Loop {
    @Inject(forward(() => Loop)) next;
  }
  const problems = await problemsOf(beans(Early, Unused, Loop, mailer('a'), mailer('b')));
  assert.deepEqual(problems.map(({ code }) => code).toSorted(), ['AMBIGUOUS', 'CYCLE', 'UNSATISFIED']);
  assert.equal(constructed, 0);
});

test('RES-01 parameters of initializers, producers, disposers and observers are checked', async () => {
  const names = ['ForInitializer', 'ForProducer', 'ForDisposer', 'ForObserver'];
  const [a, b, c, d] = names.map((name) => token(name));
  class Office {
    @Inject(a) prepare(_a) {}
    @Produces(Mailer, { inject: [b] }) open(_b) {
      return { id: 'office' };
    }
    @Disposes(Mailer, { inject: [c] }) shut(_mailer, _c) {}
    @Observes(Ping, { inject: [d] }) hear(_ping, _d) {}
  }
  const problems = await problemsOf(beans(Office));
  assert.deepEqual(
    problems.map(({ code }) => code),
    names.map(() => 'UNSATISFIED'),
  );
  for (const name of names)
    assert.ok(
      problems.some(({ message }) => message.includes(name)),
      name,
    );
});

test('RES-01 those who miss the same bean share one problem', async () => {
  class Receipts {
    @Inject(Mailer) first;
  }
  class Newsletter {
    @Inject(Mailer) second;
  }
  await onlyProblem(beans(Receipts, Newsletter), /Receipts\.first/, /Newsletter\.second/);
});

test('RES-01 optional() and all() accept no match, but optional() accepts no tie', async () => {
  class Shop {
    @Inject(optional(Mailer)) one;
    @Inject(all(Mailer)) every;
  }
  await using container = await boot(Shop);
  assert.deepEqual(Object.values(container.get(Shop)), [undefined, []]);
  assert.equal((await onlyProblem(beans(Shop, mailer('a'), mailer('b')))).code, 'AMBIGUOUS');
});

test('RES-02 an unselected alternative is gone, with its producers, observers and needs', async () => {
  @Alternative()
  class Sandbox {
    @Inject(token('Missing')) missing;
    @Produces(String) url = 'sandbox';
  }
  await using container = await boot(Sandbox, mailer('stub', Alternative()));
  assert.ok(container.select(Mailer, Any).isUnsatisfied());
  assert.ok(container.select(String, Any).isUnsatisfied());
  assert.deepEqual(heardBy(container), []);
});

test('RES-02 needing an unselected alternative is a problem that points to it', async () => {
  class Shop {
    @Inject(Mailer) mailer;
  }
  const problem = await onlyProblem(beans(Shop, mailer('stub', Alternative())), /SomeMailer/, /alternative/i);
  assert.equal(problem.code, 'UNSATISFIED');
});

test('RES-03 an alternative is selected by its own priority, a stereotype, its class or the bootstrap', async () => {
  const real = mailer('real');
  assert.equal(await chosen(beans(real, ranked('own', 0))), 'own');
  const Mock = stereotype('Mock', Priority(1));
  assert.equal(await chosen(beans(real, mailer('stereotype', Alternative(), Mock()))), 'stereotype');
  assert.equal(await chosen(beans(real, producer('class', [Priority(1)], [Alternative()]))), 'class');
  assert.equal(await chosen(beans(real).alternatives(mailer('listed', Alternative()))), 'listed');
  assert.equal(await chosen(beans(real).alternatives(producer('member', [], [Alternative()]))), 'member');
  assert.equal(await chosen(beans(real, producer('unselected', [], [Alternative()]))), 'real');
});

test('RES-03 @Priority gives an ordinary bean no advantage', async () => {
  await assert.rejects(chosen(beans(mailer('a'), mailer('b', Priority(100)))), AmbiguousResolutionError);
  assert.equal(await chosen(beans(mailer('a', Priority(100)), ranked('b', 1))), 'b');
});

test('RES-04 a default bean that lost takes no part in a tie', async () => {
  const fallback = mailer('fallback', DefaultBean(), Priority(100));
  assert.equal(await chosen(beans(fallback, mailer('real')).extensions(defaults())), 'real');
  await using container = await beans(fallback, mailer('a'), mailer('b')).extensions(defaults()).initialize();
  assert.deepEqual(
    [...container.select(Mailer)].map(({ id }) => id),
    ['a', 'b'],
  );
});

test('RES-06 a producer declared on an alternative beats ordinary beans', async () => {
  assert.equal(await chosen(beans(mailer('a'), mailer('b'), producer('c', [Alternative(), Priority(1)], []))), 'c');
});

test('RES-06 the largest priority wins, and ties lower down are harmless', async () => {
  assert.equal(await chosen(beans(ranked('a', 9), ranked('top', 10), ranked('b', 9), ranked('c', -20))), 'top');
});

test('RES-06 a listed alternative beats any priority', async () => {
  const bootstrap = beans(ranked('high', Number.MAX_SAFE_INTEGER)).alternatives(mailer('stub', Alternative()));
  assert.equal(await chosen(bootstrap), 'stub');
});

test('RES-06 among listed alternatives the priority decides', async () => {
  assert.equal(await chosen(beans(ranked('unlisted', 9)).alternatives(ranked('b', 2), ranked('a', 1))), 'b');
  const unranked = beans().alternatives(mailer('a', Alternative()), mailer('b', Alternative()));
  await assert.rejects(chosen(unranked), AmbiguousResolutionError);
});

test('RES-06 a tie at the top is ambiguous, with no fallback', async () => {
  const bootstrap = beans(mailer('real'), ranked('low', 1), ranked('a', 5), ranked('b', 5));
  await assert.rejects(chosen(bootstrap), AmbiguousResolutionError);
});

test('RES-07 a producer competes with its own priority, else with that of its bean', async () => {
  const rival = ranked('rival', 5);
  const produced = (onClass, onMember) => producer('produced', [Alternative(), Priority(onClass)], onMember);
  assert.equal(await chosen(beans(rival, produced(9, []))), 'produced');
  assert.equal(await chosen(beans(rival, produced(1, []))), 'rival');
  assert.equal(await chosen(beans(rival, produced(9, [Priority(1)]))), 'rival');
  assert.equal(await chosen(beans(rival, produced(1, [Priority(9)]))), 'produced');
});

test('RES-10 a displaced bean keeps its other qualifiers, its events and its place in all()', async () => {
  class Shop {
    @Inject(all(Mailer)) mailers;
  }
  await using container = await boot(mailer('real', Named('smtp')), mailer('bulk', Bulk()), ranked('stub', 1), Shop);
  assert.equal(container.get(Mailer).id, 'stub');
  assert.equal(container.get(Mailer, Named('smtp')).id, 'real');
  assert.equal(container.get(Mailer, Bulk).id, 'bulk');
  assert.deepEqual(heardBy(container), ['real', 'bulk', 'stub']);
  assert.deepEqual(
    container.get(Shop).mailers.map(({ id }) => id),
    ['stub', 'real', 'bulk'],
  );
});

test('RES-11 depending on an interceptor or a decorator is a problem', async () => {
  @Interceptor()
  @(interceptorBinding('Timed')())
  @Priority(1)
  class Timer {
    @AroundInvoke() time(context) {
      return context.proceed();
    }
  }
  @Decorator()
  @Priority(1)
  class Retrying {
    @Inject(Mailer) @Delegate() next;
  }
  for (const type of [Timer, Retrying]) {
    const Client = annotate(class Client {}, [], { target: [Inject(type)] });
    const problem = await onlyProblem(beans(Timer, Retrying, Client), new RegExp(type.name));
    assert.equal(problem.code, 'UNSATISFIED');
  }
});

test.run();
