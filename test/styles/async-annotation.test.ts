import assert from 'node:assert/strict';
import { test } from 'uvu';
import { annotate, AroundInvoke, Async, Eager, Inject, PostConstruct, Produces, Singleton, token } from 'sinter';
import { ProcessAnnotatedType } from 'sinter/spi';
import { beans, boot, onlyProblem } from '../support/problems.js';

/** Swaps the method for a plain function, as tracing decorators do. */
function Traced(method, _context) {
  return function (this: unknown, ...args) {
    return method.apply(this, args);
  };
}

test('ASYNC-01 boot awaits a wrapped init hook that bears @Async, above or below the wrapper', async () => {
  const log: string[] = [];
  @Singleton()
  @Eager()
  class Database {
    @PostConstruct() @Async() @Traced async connect() {
      log.push(await Promise.resolve('connected'));
    }
    @Traced @PostConstruct() @Async() async migrate() {
      log.push(await Promise.resolve('migrated'));
    }
  }
  await using container = await boot(Database);
  assert.deepEqual(log, ['connected', 'migrated']);
  assert.equal(container.beanManager.getBeans(Database)[0].async, true);
});

test('a producer that bears @Async is awaited, be it a method or a field', async () => {
  const Port = token<number>('Port');
  class Settings {
    @Produces(String) @Singleton() @Async() @Traced async host() {
      return 'db';
    }
    @Produces(Port) @Singleton() @Async() port = Promise.resolve(5432);
  }
  @Singleton()
  @Inject(String, Port)
  class Client {
    constructor(
      readonly host: string,
      readonly port: number,
    ) {}
  }
  await using container = await boot(Settings, Client);
  assert.deepEqual({ ...(await container.getAsync(Client)) }, { host: 'db', port: 5432 });
});

test('interceptors and extensions see a method that bears @Async as async', async () => {
  const seen = {};
  class Orders {
    @Async() @Traced async place() {}
    count() {}
    @AroundInvoke() watch(call) {
      seen[call.method] = call.async;
      return call.proceed();
    }
  }
  let listed;
  await using container = await beans(Orders)
    .observe(ProcessAnnotatedType, ({ annotatedType }) => (listed = annotatedType.methods), { type: Orders })
    .initialize();
  await container.get(Orders).place();
  container.get(Orders).count();
  assert.deepEqual(seen, { place: true, count: false });
  assert.deepEqual(
    listed.filter((method) => method.async).map(({ name }) => name),
    ['place'],
  );
});

test('@Async where it can mean nothing is a problem', async () => {
  await onlyProblem(beans(annotate(class Jobs {}, [Async()])), /@Async stands on the class Jobs/);
  await onlyProblem(
    beans(annotate(class Jobs {}, [], { rnu: [Async()] })),
    /Jobs\.rnu bears @Async, but is not a method/,
  );
  class Feed {
    @Async() async *rows() {}
  }
  await onlyProblem(beans(Feed), /Feed\.rows\(\) bears @Async, but is a generator/);
  class Mail {
    send(_to) {}
  }
  Async()(Mail.prototype, 'send', 0);
  await onlyProblem(beans(Mail), /Mail\.send\(\) has @Async on a parameter/);
});

test.run();
