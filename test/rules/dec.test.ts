import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  annotate,
  Any,
  ApplicationScoped,
  AroundInvoke,
  Decorator,
  Delegate,
  dep,
  Implements,
  Inject,
  Interceptor,
  interceptorBinding,
  PreDestroy,
  Priority,
  Produces,
  qualifier,
  token,
} from 'sinter';
import type { InvocationContext } from 'sinter';
import { AfterBeanDiscovery } from 'sinter/spi';
import { extended } from '../support/extended.js';
import { beans, boot, onlyProblem } from '../support/problems.js';

interface Greeter {
  greet(): string;
}
const Greeter = token<Greeter>('Greeter');
const Formal = qualifier('Formal');
const Traced = interceptorBinding('Traced');

@Implements(Greeter)
class Hello {
  greet() {
    return 'hello';
  }
}

@Implements(Greeter)
@Formal()
class GoodDay {
  greet() {
    return 'good day';
  }
}

/** A decorator class that turns the greeting `x` into `name(x)`. */
function wrapping(name: string, priority?: number, ...qualifiers: Parameters<typeof annotate>[1]) {
  @Decorator()
  @Implements(Greeter)
  class Wrapper {
    inner!: Greeter;
    greet() {
      return `${name}(${this.inner.greet()})`;
    }
  }
  return annotate(Wrapper, priority === undefined ? [] : [Priority(priority)], {
    inner: [Inject(Greeter), Delegate(), ...qualifiers],
  });
}

test("DEC-01 a decorator wraps the beans that match its delegate's type and qualifiers", async () => {
  class Unrelated {
    greet() {
      return 'unrelated';
    }
  }
  await using container = await boot(
    Hello,
    GoodDay,
    Unrelated,
    wrapping('any', 1, Any()),
    wrapping('default', 2),
    wrapping('formal', 3, Formal()),
    wrapping('disabled'),
  );
  assert.equal(container.get(Greeter).greet(), 'any(default(hello))');
  assert.equal(container.get(Hello).greet(), 'any(default(hello))');
  assert.equal(container.get(Greeter, Formal()).greet(), 'any(formal(good day))');
  assert.equal(container.get(Unrelated).greet(), 'unrelated');
});

test('DEC-01 produced and synthetic beans are decorated, and their disposal gets the original', async () => {
  const shared = Object.freeze({ greet: () => 'synthetic' });
  const disposed: unknown[] = [];
  class Greeters {
    @Produces(Greeter) @ApplicationScoped() make() {
      return { greet: () => 'produced' };
    }
  }
  await using container = await extended([Greeters, wrapping('loud', 1, Any())], (on) => {
    on(AfterBeanDiscovery, (event) => {
      event
        .addBean()
        .addType(Greeter)
        .addQualifier(Formal())
        .produceWith(() => shared)
        .disposeWith((greeter) => {
          disposed.push(greeter);
        });
    });
  }).initialize();
  assert.equal(container.get(Greeter).greet(), 'loud(produced)');
  assert.equal(container.get(Greeter, Formal()).greet(), 'loud(synthetic)');
  const second = container.get(Greeter, Formal());
  assert.equal(second.greet(), 'loud(synthetic)');
  await container.destroy(second);
  assert.equal(disposed[0], shared);
});

test('DEC-01 interceptors and decorators are not decorated', async () => {
  @Interceptor()
  @Traced()
  @Priority(1)
  @Implements(Greeter)
  class Advice {
    greet() {
      return 'advice';
    }
    @AroundInvoke() around() {
      return this.greet();
    }
  }
  @Traced()
  class Target {
    run() {
      return '';
    }
  }
  await using container = await boot(Hello, Target, Advice, wrapping('a', 1, Any()), wrapping('b', 2, Any()));
  assert.equal(container.get(Target).run(), 'advice');
  assert.equal(container.get(Greeter).greet(), 'a(b(hello))');
});

test('DEC-02 decorators sit inside interceptors, by priority and then as listed', async () => {
  @Interceptor()
  @Traced()
  @Priority(9999)
  class Advice {
    @AroundInvoke() around(context: InvocationContext) {
      return `advice(${String(context.proceed())})`;
    }
  }
  @Traced()
  class TracedHello extends Hello {}
  await using container = await beans(TracedHello, wrapping('20', 20), wrapping('10', 10), Advice)
    .decorators(wrapping('first'), wrapping('second'))
    .initialize();
  assert.equal(container.get(Greeter).greet(), 'advice(10(20(first(second(hello)))))');
});

test('DEC-03 no delegate point, several, or one outside a decorator is a problem', async () => {
  @Decorator()
  @Priority(1)
  class None {}
  @Decorator()
  @Priority(1)
  class Several {
    @Inject(Greeter) @Delegate() one!: Greeter;
    @Inject(Greeter) @Delegate() two!: Greeter;
  }
  class Ordinary {
    @Inject(Greeter) @Delegate() inner!: Greeter;
  }
  for (const misuse of [None, Several, Ordinary])
    await onlyProblem(beans(Hello, misuse), new RegExp(misuse.name), /Delegate/);
});

test('DEC-03 a delegate may match no bean or many', async () => {
  await using none = await boot(wrapping('loud', 1));
  assert.ok(none.select(Greeter).isUnsatisfied());
  @Implements(Greeter)
  class Hi {
    greet() {
      return 'hi';
    }
  }
  await using many = await boot(Hello, Hi, wrapping('loud', 1));
  assert.deepEqual(
    [...many.select(Greeter)].map((greeter) => greeter.greet()),
    ['loud(hello)', 'loud(hi)'],
  );
});

test('DEC-04 the delegate may be a constructor parameter, beside other dependencies', async () => {
  const log: string[] = [];
  @Decorator()
  @Priority(1)
  @Inject(String, dep(Greeter, Delegate()))
  class Suffix {
    constructor(
      readonly suffix: string,
      readonly inner: Greeter,
    ) {}
    greet() {
      return this.inner.greet() + this.suffix;
    }
    @PreDestroy() gone() {
      log.push('destroyed');
    }
  }
  await using container = await beans(Hello, Suffix).value(String, '!').initialize();
  const greeter = container.get(Greeter);
  assert.equal(greeter.greet(), 'hello!');
  await container.destroy(greeter);
  assert.deepEqual(log, ['destroyed']);
});

test('DEC-05 omitted methods pass through, and the delegate continues down the chain', async () => {
  class Store {
    #name = 'bean';
    size = 3;
    read() {
      return `${this.#name}.read`;
    }
    write() {
      return `${this.#name}.write`;
    }
    clear() {
      return `${this.#name}.clear`;
    }
  }
  @Decorator()
  @Priority(1)
  class Outer {
    @Inject(Store) @Delegate() inner!: Store;
    read() {
      return `outer.read(${this.inner.write()})`;
    }
    write() {
      return `outer.write(${this.inner.write()})`;
    }
  }
  @Decorator()
  @Priority(2)
  class Middle {
    @Inject(Store) @Delegate() inner!: Store;
    read() {
      return `middle.read(${this.inner.read()})`;
    }
  }
  @Decorator()
  @Priority(3)
  class Inner {
    @Inject(Store) @Delegate() inner!: Store;
    write() {
      return `inner.write(${this.inner.read()}, ${this.inner.size})`;
    }
  }
  await using container = await boot(Store, Outer, Middle, Inner);
  const store = container.get(Store);
  assert.equal(store.read(), 'outer.read(inner.write(bean.read, 3))');
  assert.equal(store.clear(), 'bean.clear');
  assert.equal(store.size, 3);
  assert.ok(store instanceof Store);
});

test.run();
