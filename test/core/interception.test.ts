import assert from 'node:assert/strict';
import { mock } from 'node:test';
import {
  AroundConstruct,
  AroundInvoke,
  Decorator,
  Delegate,
  dep,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  PostConstruct,
  PreDestroy,
  Priority,
  Singleton,
  token,
  type InvocationContext,
} from 'sinter';
import { test } from 'uvu';
import { beans, boot } from '../support/problems.js';

class Ready {}
const Product = token<object>('Product');
const Guarded = interceptorBinding('Guarded');

let log: string[] = [];
test.before.each(() => void (log = []));

@Interceptor()
@Guarded()
@Priority(1)
class Guard {
  @AroundInvoke() refuse({ bean, async }: InvocationContext) {
    throw new Error(`${bean.beanClass.name} refused, async: ${async}`);
  }
}

test('an interceptor that throws makes an async method reject, and any other throw', async () => {
  @Guarded()
  class Vault {
    open() {}
    async audit() {}
  }
  await using container = await boot(Guard, Vault);
  const vault = container.get(Vault);
  assert.throws(() => vault.open(), /Vault refused, async: false/);
  await assert.rejects(vault.audit(), /Vault refused, async: true/);
});

test('a function that a bound class writes into a field is named once, and other functions are not', async () => {
  const Clock = token<() => number>('Clock');
  class Base {
    inherited = async () => 'inherited';
  }
  @Guarded()
  @Inject(Clock)
  class Vault extends Base {
    save = async () => this.#hidden();
    #hidden = () => 'saved';
    bound = this.open.bind(this);
    constructor(readonly clock: () => number) {
      super();
    }
    open() {}
  }
  class Drawer {
    save = () => 'unbound';
    @Guarded() open() {}
  }
  await using container = await beans(Guard, Vault, Drawer)
    .value(Clock, () => 12)
    .initialize();
  const warn = mock.method(console, 'warn', () => {});
  for (const type of [Vault, Vault, Drawer]) container.get(type);
  warn.mock.restore();
  const named = warn.mock.calls.map(
    ({ arguments: [text] }) => /(\S+) is a function in a field.*as a method/s.exec(text)?.[1],
  );
  assert.deepEqual(named, ['Vault.inherited', 'Vault.save']);
});

test('an instance that freezes itself cannot be intercepted, and the error says so', async () => {
  @Guarded()
  class Vault {
    constructor() {
      Object.freeze(this);
    }
    open() {}
  }
  await using container = await boot(Guard, Vault);
  assert.throws(() => container.get(Vault), /Vault\.open\(\) cannot be intercepted, because its instance is frozen/);
});

test("INT-07 a post-construct interceptor can catch an async callback's failure", async () => {
  @Interceptor()
  @Guarded()
  @Priority(1)
  class Forgiving {
    @PostConstruct() async around(context) {
      await context.proceed().catch((error) => log.push(error.message));
    }
  }
  @Guarded()
  class Flaky {
    @PostConstruct() async open() {
      throw new Error('flaky');
    }
  }
  await using container = await boot(Forgiving, Flaky);
  assert.ok((await container.getAsync(Flaky)) instanceof Flaky);
  assert.deepEqual(log, ['flaky']);
});

test('BOOT-09 a failure that an async around-construct interceptor hides goes to onError', async () => {
  @Interceptor()
  @Guarded()
  @Priority(1)
  class Hiding {
    @AroundConstruct() async around(context) {
      return context.proceed();
    }
  }
  @Guarded()
  class Broken {
    constructor() {
      throw new Error('broken');
    }
  }
  await using container = await beans(Hiding, Broken)
    .onError((error) => log.push(error.message))
    .initialize();
  await assert.rejects(container.getAsync(Broken), /must not be async/);
  assert.deepEqual(log, ['broken']);
});

test('INJ-06 a bean whose decorator cannot be made is destroyed', async () => {
  @Singleton()
  @Implements(Product)
  class Opened {
    @PreDestroy() close() {
      log.push('close');
    }
  }
  @Decorator()
  @Priority(1)
  @Inject(dep(Product, Delegate))
  class Broken {
    constructor() {
      throw new Error('broken');
    }
  }
  await using container = await boot(Opened, Broken);
  assert.throws(() => container.get(Product), /broken/);
  assert.deepEqual(log, ['close']);
});

test('DEC-05 a class in a field of a decorated bean stays that class', async () => {
  @Implements(Product)
  class Repository {
    Model = Ready;
  }
  @Decorator()
  @Priority(1)
  @Inject(dep(Product, Delegate))
  class Plain {}
  await using container = await boot(Repository, Plain);
  assert.equal(container.get(Product).Model, Ready);
});

test.run();
