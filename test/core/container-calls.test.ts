// What the container's own calls pass through: interceptors, decorators, both or neither.
import assert from 'node:assert/strict';
import {
  annotate,
  ApplicationScoped,
  AroundInvoke,
  AutoClose,
  Bootstrap,
  Decorator,
  Delegate,
  Disposes,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  Singleton,
  token,
} from 'sinter';
import { test } from 'uvu';

let log: string[] = [];
test.before.each(() => void (log = []));

const Traced = interceptorBinding('Traced');
const Tracer = annotate(
  class {
    around(call) {
      log.push(`around ${String(call.method)}`);
      return call.proceed();
    }
  },
  [Interceptor(), Traced(), Priority(1)],
  { around: [AroundInvoke()] },
);
const boot = (...classes) => new Bootstrap().beanClasses(...classes).initialize();
const decorating = (Class, Type) => annotate(Class, [Decorator(), Priority(1)], { next: [Inject(Type), Delegate()] });

for (const closer of ['close', Symbol.dispose, Symbol.asyncDispose]) {
  test(`INT-13 @AutoClose calls ${String(closer)} past the interceptors, and the application does not`, async () => {
    const File = annotate(
      class {
        [closer]() {
          log.push('closed');
        }
      },
      [Traced(), AutoClose()],
    );
    const container = await boot(File, Tracer);
    const file = container.get(File);
    file[closer]();
    await container.destroy(file);
    assert.deepEqual(log, [`around ${String(closer)}`, 'closed', 'closed']);
  });
}

test('INT-13 a callback or an initializer is intercepted when the application calls it, and only then', async () => {
  class Cache {
    wire() {
      log.push('wire');
    }
    warm() {
      log.push('warm');
    }
    flush() {
      log.push('flush');
    }
  }
  annotate(Cache, [Singleton(), Traced()], { wire: [Inject()], warm: [PostConstruct()], flush: [PreDestroy()] });
  const container = await boot(Cache, Tracer);
  const cache = container.get(Cache);
  assert.deepEqual(log.splice(0), ['wire', 'warm']);
  for (const method of ['wire', 'warm', 'flush']) cache[method]();
  assert.deepEqual(log.splice(0), ['around wire', 'wire', 'around warm', 'warm', 'around flush', 'flush']);
  await container.close();
  assert.deepEqual(log, ['flush']);
});

for (const scope of [undefined, Singleton, ApplicationScoped]) {
  test(`DEC-06 observers, producers and disposers of a ${scope?.name ?? 'Dependent'} bean are called through its decorators`, async () => {
    const [Desk, Ticket] = [token('Desk'), token<{ by: string }>('Ticket')];
    class Plain {
      hear(word) {
        log.push(word);
      }
      hearLater(word) {
        log.push(word);
      }
      issue() {
        return { by: 'desk' };
      }
      collect({ by }) {
        log.push(by);
      }
    }
    annotate(Plain, [Implements(Desk), Traced(), ...(scope ? [scope()] : [])], {
      hear: [Observes(String)],
      hearLater: [ObservesAsync(String)],
      issue: [Produces(Ticket)],
      collect: [Disposes(Ticket)],
    });
    class Polite {
      next: any;
      hear(word) {
        this.next.hear(`${word}!`);
      }
      hearLater(word) {
        this.next.hearLater(`${word}?`);
      }
      issue() {
        return { by: `polite ${this.next.issue().by}` };
      }
      collect({ by }) {
        this.next.collect({ by: `${by}, thanks` });
      }
    }
    await using container = await boot(Plain, decorating(Polite, Desk), Tracer);
    for (let round = 0; round < 220; round++) {
      await container.emitter().fireAsync('hi');
      await container.destroy(container.get(Ticket));
      assert.deepEqual(log.splice(0), [
        'around hear',
        'hi!',
        'around hearLater',
        'hi?',
        'around issue',
        'around collect',
        'polite desk, thanks',
      ]);
    }
  });
}

test('DEC-07 a helper of a decorator replaces no method outside the decorated class, and abstract methods are decorated', async () => {
  abstract class Account {
    abstract withdraw(): string;
    abstract close(): string;
  }
  class Savings extends Account {
    withdraw() {
      return 'out';
    }
    close() {
      return 'closed';
    }
    describe() {
      return 'savings';
    }
  }
  class Fee {
    next!: Account;
    withdraw() {
      return `${this.describe()} ${this.next.withdraw()}`;
    }
    close() {
      return 'refused';
    }
    describe() {
      return 'fee';
    }
  }
  await using container = await boot(Savings, decorating(Fee, Account));
  const savings = container.get(Savings);
  assert.deepEqual([savings.withdraw(), savings.close(), savings.describe()], ['fee out', 'refused', 'savings']);
});

test('DEC-07 an abstract method that its class calls is no helper, and one that could be either is warned of', async () => {
  abstract class Prices {
    abstract currency(): string;
    abstract unit(): string;
    label() {
      return this.currency();
    }
  }
  class Euros extends Prices {
    currency() {
      return 'EUR';
    }
    unit() {
      return 'kg';
    }
  }
  class Swiss {
    next!: Prices;
    currency() {
      return 'CHF';
    }
    unit() {
      return 'g';
    }
    label() {
      return `${this.currency()}/${this.unit()}`;
    }
  }
  await using container = await boot(Euros, decorating(Swiss, Prices));
  const prices = container.get(Prices);
  assert.deepEqual([prices.currency(), prices.unit(), prices.label()], ['CHF', 'kg', 'CHF/g']);
  const { warnings } = container.beanManager.deployment;
  assert.equal(warnings.length, 1);
  assert.match(warnings[0].message, /^HIDDEN_METHOD .*Swiss.unit\(\).*does not replace that of Euros[^]*give Prices/);
});

test('DEC-07 under a token, a helper that hides a method of the bean is warned of', async () => {
  const Account = token('Account');
  const Savings = annotate(
    class Savings {
      withdraw() {}
      describe() {}
    },
    [Implements(Account)],
  );
  class Fee {
    next: any;
    withdraw() {
      this.describe();
      this.round();
      return this.next.withdraw();
    }
    describe() {}
    round() {}
  }
  const { warnings } = await new Bootstrap().beanClasses(Savings, decorating(Fee, Account)).inspect();
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['HIDDEN_METHOD'],
  );
  assert.match(warnings[0].message, /Fee.describe\(\).*Savings[^]*#describe/);
});

test.run();
