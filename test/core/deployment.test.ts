import assert from 'node:assert/strict';
import {
  AroundInvoke,
  Decorator,
  Delegate,
  dep,
  Emitter,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  Observes,
  ObservesAsync,
  optional,
  Priority,
  Startup,
  token,
  type InvocationContext,
} from 'sinter';
import { ProcessAnnotatedType, ProcessBeanAttributes } from 'sinter/spi';
import { test } from 'uvu';
import { extended } from '../support/extended.js';
import { beans, boot } from '../support/problems.js';

class Message {}
class Order extends Message {}
class RushOrder extends Order {}

class Shop {
  @Inject(Emitter.of(Order)) orders!: Emitter<Order>;
}

async function warningsWithObserverOf(type: new () => object) {
  class Listener {
    @Observes(type) hear() {}
  }
  return (await beans(Shop, Listener).inspect()).warnings;
}

test('an emitter is warned of when only unrelated events are observed', async () => {
  const warnings = await warningsWithObserverOf(Date);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['UNOBSERVED_EVENT'],
  );
  assert.match(warnings[0]!.message, /Shop\.orders[^]*@Observes\(Order\)/);
});

test('an emitter is not warned of when its type, a supertype or a subtype is observed', async () => {
  for (const type of [Order, Message, RushOrder]) assert.deepEqual(await warningsWithObserverOf(type), [], type.name);
});

test('an async observer of Startup is warned of', async () => {
  class Late {
    @ObservesAsync(Startup) start() {}
  }
  const { warnings } = await beans(Late).inspect();
  assert.equal(warnings.length, 1);
  assert.match(warnings[0]!.message, /^NEVER_NOTIFIED +Late\.start.* only fired synchronously/);
});

test('a deployment lists what was excluded, and every type that is offered, required or observed', async () => {
  const Clock = token('Clock');
  class Retired {}
  class Clerk {
    @Inject(optional(Clock)) clock: unknown;
    @Observes(Order) take() {}
  }
  const { exclusions, types } = await extended([Retired, Clerk], (on) =>
    on(ProcessAnnotatedType, (event) => event.veto('too old'), { type: Retired }),
  ).inspect();
  assert.deepEqual(
    exclusions.map(({ subject }) => subject),
    ['Retired'],
  );
  assert.match(exclusions[0]!.reason, /too old/);
  for (const type of [Retired, Clerk, Clock, Order])
    assert.equal(types.filter((each) => each === type).length, 1, type.name);
});

test('a deployment tells the interceptors and decorators of each bean', async () => {
  const Timed = interceptorBinding('Timed');
  const Job = token<{ run(): void }>('Job');
  @Interceptor()
  @Timed()
  @Priority(1)
  class Timer {
    @AroundInvoke() time(context: InvocationContext) {
      return context.proceed();
    }
  }
  @Decorator()
  @Implements(Job)
  @Priority(1)
  @Inject(dep(Job, Delegate()))
  class Retry {
    constructor(readonly job: { run(): void }) {}
    run() {
      this.job.run();
    }
  }
  @Timed()
  @Implements(Job)
  class Backup {
    run() {}
  }
  const deployment = await beans(Timer, Retry, Backup, Order).inspect();
  const wrappersOf = (type: unknown) => {
    const bean = deployment.beans.find(({ beanClass }) => beanClass === type)!;
    return [deployment.interceptorsOf(bean), deployment.decoratorsOf(bean)].map((list) =>
      list.map(({ beanClass }) => beanClass),
    );
  };
  assert.deepEqual(wrappersOf(Backup), [[Timer], [Retry]]);
  assert.deepEqual(wrappersOf(Order), [[], []]);
});

test('a class named after a token with the prefix I is suggested for it', async () => {
  const IMailer = token('IMailer');
  class SmtpMailer {}
  await using container = await boot(SmtpMailer);
  assert.match(container.explain(IMailer), /add @Implements\(IMailer\) to SmtpMailer/);
});

test('a type that an extension took away is explained', async () => {
  await using container = await extended([Order], (on) =>
    on(ProcessBeanAttributes, (event) => event.configureBeanAttributes().types(Order), { type: Order }),
  ).initialize();
  assert.match(container.explain(Message), /Order would have the type, but an extension changed its types/);
});

test.run();
