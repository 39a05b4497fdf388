import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  Any,
  ApplicationScoped,
  AroundInvoke,
  Dependent,
  Disposes,
  IllegalProductError,
  Inject,
  Interceptor,
  Named,
  Observes,
  PostConstruct,
  PreDestroy,
  Priority,
  Produces,
  Singleton,
  annotate,
  interceptorBinding,
  qualifier,
  token,
} from 'sinter';
import { beans, boot, onlyProblem, thrown } from '../support/problems.js';

let log = [];
test.before.each(() => {
  log = [];
});

const Fast = qualifier('Fast');
class Connection {}
class Pooled extends Connection {}

/** A container with one producer of this value. */
function producing(type, value, scope) {
  return boot(
    annotate(
      class Maker {
        make() {
          return value;
        }
      },
      [],
      { make: [Produces(type), scope] },
    ),
  );
}

test('PROD-01 a producer takes scope, qualifiers and name from the member, not the class', async () => {
  @Singleton()
  @Fast()
  @Named('pool')
  class Pool {
    @Produces(Connection) open() {
      return new Connection();
    }
  }
  await using container = await boot(Pool);
  const [{ kind, scope, name }] = container.beanManager.getBeans(Connection);
  assert.deepEqual([kind, scope, name], ['producer', Dependent, undefined]);
  assert.notEqual(container.get(Connection), container.get(Connection));
  assert.ok(container.select(Connection, Fast).isUnsatisfied());
});

test('PROD-01 a product gets no injection, callbacks or interceptors', async () => {
  const Traced = interceptorBinding('Traced');
  @Interceptor()
  @Traced()
  @Priority(1)
  class Tracer {
    @AroundInvoke() trace() {
      log.push('intercepted');
    }
  }
  @Traced()
  class Product {
    @Inject(Connection) connection;
    @PostConstruct() start() {
      log.push('start');
    }
    @PreDestroy() stop() {
      log.push('stop');
    }
    work() {
      log.push('work');
    }
  }
  class Maker {
    @Produces(Product) @Singleton() make() {
      return new Product();
    }
  }
  await using container = await boot(Maker, Tracer, Connection);
  container.get(Product).work();
  assert.equal(container.get(Product).connection, undefined);
  await container.close();
  assert.deepEqual(log, ['work']);
});

test('PROD-02 a pseudo-scoped product may be any value', async () => {
  const Value = token('Value');
  for (const value of [undefined, null, 0, '', false, NaN, Symbol('s'), () => 1]) {
    for (const scope of [Dependent(), Singleton()]) {
      await using container = await producing(Value, value, scope);
      assert.equal(container.get(Value), value);
    }
  }
});

test('PROD-02 a singleton product that is undefined is made and disposed of once', async () => {
  const Nothing = token<undefined>('Nothing');
  class Maker {
    @Produces(Nothing) @Singleton() make() {
      return void log.push('made');
    }
    @Disposes(Nothing) drop(_nothing) {
      log.push('disposed');
    }
  }
  await using container = await boot(Maker);
  container.get(Nothing);
  container.get(Nothing);
  await container.close();
  assert.deepEqual(log, ['made', 'disposed']);
});

test('PROD-02 a normal-scoped product that is no object throws, naming the fix', async () => {
  const Value = token<object>('Value');
  for (const [value, fix] of [
    [undefined, /Singleton/],
    [null, /Singleton/],
    [7, /Singleton/],
    [() => 1, /callable/],
  ] as const) {
    await using container = await producing(Value, value, ApplicationScoped());
    const error = thrown(() => Object.keys(container.get(Value)));
    assert.ok(error instanceof IllegalProductError);
    assert.match(error.message, /Maker\.make/);
    assert.match(error.message, fix);
  }
});

test('PROD-02 a normal-scoped product may be a function if its type is Function or callable', async () => {
  for (const type of [Function, token('Double', { callable: true })]) {
    await using container = await producing(type, (n) => n * 2, ApplicationScoped());
    assert.equal(container.get<any>(type)(21), 42);
  }
});

test('PROD-03 producers and disposers run on the contextual instance, made on demand', async () => {
  @ApplicationScoped()
  class Pool {
    #open = 0;
    constructor() {
      log.push('pool');
    }
    get open() {
      return this.#open;
    }
    @Produces(Connection) take() {
      this.#open++;
      return new Connection();
    }
    @Disposes(Connection) give(_connection) {
      this.#open--;
    }
  }
  await using container = await boot(Pool);
  assert.deepEqual(log, []);
  const [first] = [container.get(Connection), container.get(Connection)];
  assert.equal(container.get(Pool).open, 2);
  await container.destroy(first);
  assert.equal(container.get(Pool).open, 1);
  assert.deepEqual(log, ['pool']);
});

test('PROD-03 static producers and disposers need no instance', async () => {
  class Pool {
    constructor() {
      log.push('pool');
    }
    @Produces(Number) static size = 3;
    @Produces(Connection) static take() {
      log.push(this.size);
      return new Connection();
    }
    @Disposes(Connection) static give(_connection) {
      log.push('given');
    }
  }
  await using container = await boot(Pool);
  assert.equal(container.get(Number), 3);
  await container.destroy(container.get(Connection));
  assert.deepEqual(log, [3, 'given']);
});

test('PROD-03 a producer field or getter is read afresh at each creation', async () => {
  @Singleton()
  class Counter {
    @Produces(Number) count = 1;
    @Produces(String) get text() {
      return `#${this.count}`;
    }
  }
  await using container = await boot(Counter);
  assert.deepEqual([container.get(Number), container.get(String)], [1, '#1']);
  container.get(Counter).count = 2;
  assert.deepEqual([container.get(Number), container.get(String)], [2, '#2']);
});

test('PROD-04 a dependent declaring bean lives for one access', async () => {
  let made = 0;
  class Pool {
    id = ++made;
    @Produces(Number) field = this.id;
    @Produces(Connection) take() {
      log.push(`take ${this.id}`);
      return new Connection();
    }
    @Disposes(Connection) give(_connection) {
      log.push(`give ${this.id}`);
    }
    @PreDestroy() stop() {
      log.push(`stop ${this.id}`);
    }
  }
  await using container = await boot(Pool);
  const connection = container.get(Connection);
  assert.deepEqual(log, ['take 1', 'stop 1']);
  await container.destroy(connection);
  assert.equal(container.get(Number), 3);
  assert.deepEqual(log.slice(2), ['give 2', 'stop 2', 'stop 3']);
});

test('PROD-05 arguments of a producer live as long as the product, those of a disposer for the call', async () => {
  class Helper {
    role = '';
    @PreDestroy() stop() {
      log.push(`${this.role} helper destroyed`);
    }
  }
  class Pool {
    @Produces(Connection, { inject: [Helper] }) take(helper: Helper) {
      helper.role = 'producer';
      return new Connection();
    }
    @Disposes(Connection, { inject: [Helper] }) give(_connection, helper: Helper) {
      helper.role = 'disposer';
      log.push('disposed');
    }
  }
  await using container = await boot(Pool, Helper);
  const connection = container.get(Connection);
  assert.deepEqual(log, []);
  await container.destroy(connection);
  assert.deepEqual(log, ['disposed', 'disposer helper destroyed', 'producer helper destroyed']);
});

test('PROD-06 a disposer pairs by type and qualifiers, unqualified meaning @Default', async () => {
  class Pool {
    @Produces(Pooled) plain() {
      return new Pooled();
    }
    @Produces(Pooled) @Fast() fast() {
      return new Pooled();
    }
    @Disposes(Connection) givePlain(connection) {
      log.push('plain', connection);
    }
    @Disposes(Pooled) @Fast() giveFast(connection) {
      log.push('fast', connection);
    }
  }
  await using container = await boot(Pool);
  const [plain, fast] = [container.get(Pooled), container.get(Pooled, Fast)];
  await container.destroy(fast);
  await container.destroy(plain);
  assert.deepEqual(log, ['fast', fast, 'plain', plain]);
  assert.equal(log[1], fast);
});

test('PROD-06 one disposer serves several producers of its own class, fields included', async () => {
  class Texts {
    @Produces(String) @Singleton() @Named() method() {
      return 'method';
    }
    @Produces(String) @Singleton() @Fast() field = 'field';
    @Disposes(String) @Any() drop(text: string) {
      log.push(text);
    }
  }
  class Elsewhere {
    @Produces(String) @Singleton() @Named() other = 'other';
  }
  await using container = await boot(Texts, Elsewhere);
  assert.equal([...container.select(String, Any)].length, 3);
  await container.close();
  assert.deepEqual(new Set(log), new Set(['method', 'field']));
});

test('PROD-07 a disposer that matches nothing is a problem', async () => {
  class Pool {
    @Produces(Connection) @Fast() take() {
      return new Connection();
    }
    @Disposes(Connection) give(_connection) {}
  }
  await onlyProblem(beans(Pool), /Pool\.give/, /Connection/);
});

test('PROD-07 a producer with two disposers is a problem', async () => {
  class Pool {
    @Produces(Pooled) take() {
      return new Pooled();
    }
    @Disposes(Pooled) give(_connection) {}
    @Disposes(Connection) drop(_connection) {}
  }
  await onlyProblem(beans(Pool), /take/, /give/, /drop/);
});

test('PROD-07 a method that disposes of two parameters is a problem', async () => {
  class Pool {
    @Produces(Connection) take() {
      return new Connection();
    }
    @Produces(String) url = '';
    @Disposes(Connection) @Disposes(String) give(_first) {}
  }
  await onlyProblem(beans(Pool), /Pool\.give/, /Disposes/);
});

test('PROD-08 producers and disposers do not pass to subclasses, but observers do', async () => {
  class Pool {
    @Produces(Connection) take() {
      return new Connection();
    }
    @Produces(String) url = '';
    @Produces(Number) static size = 1;
    @Disposes(Connection) give(_connection) {
      log.push('disposed');
    }
    @Observes(Date) hear(_date) {}
  }
  class Heir extends Pool {
    @Produces(Pooled) own() {
      return new Pooled();
    }
  }
  await using container = await boot(Heir);
  assert.ok(container.select(String).isUnsatisfied() && container.select(Number).isUnsatisfied());
  await container.destroy(container.get(Connection));
  assert.deepEqual(log, []);
  assert.equal(container.emitter(Date).fire(new Date()), 1);
});

test.run();
