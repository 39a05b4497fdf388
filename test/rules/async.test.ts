import assert from 'node:assert/strict';
import { setImmediate as tick } from 'node:timers/promises';
import { test } from 'uvu';
import {
  ApplicationScoped,
  AsyncBeanError,
  Bootstrap,
  Container,
  Disposes,
  Eager,
  Factory,
  IllegalStateError,
  Inject,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  Produces,
  RequestScoped,
  Singleton,
  Startup,
  all,
  annotate,
  assisted,
  forward,
  token,
} from 'sinter';
import { AfterBeanDiscovery, AfterDeploymentValidation } from 'sinter/spi';
import { beans, boot, rejection, thrown } from '../support/problems.js';

let log = [];
test.before.each(() => {
  log = [];
});

const failure = new Error('failure');
const Link = token<{ open: boolean }>('Link');

class Client {
  @Inject(Link) link;
}

/** A class whose post-construct takes a while, and that logs its life under this name. */
function slow(name, ...annotations) {
  class Slow {
    open = false;
    needs: unknown[];
    constructor(...needs: unknown[]) {
      this.needs = needs;
    }
    @PostConstruct() async start() {
      log.push(`${name} starting`);
      await tick();
      this.open = true;
      log.push(`${name} started`);
    }
  }
  return annotate(Slow, annotations);
}

async function connect() {
  await tick();
  return { open: true };
}

function opening(role) {
  class Opening {
    open = false;
    async start() {
      this.open = (await connect()).open;
    }
  }
  const Class = annotate(Opening, [], { start: [role] });
  return beans(Class).factory(Link, [Class], (link) => link);
}

for (const [cause, bootstrap] of Object.entries({
  producer: beans(
    annotate(
      class Links {
        async open() {
          return connect();
        }
      },
      [],
      { open: [Produces(Link)] },
    ),
  ),
  produceWith: new Bootstrap().observe(AfterBeanDiscovery, (event) => {
    event.addBean().addType(Link).produceWith(connect);
  }),
  factory: new Bootstrap().factory(Link, [], connect),
  initializer: opening(Inject()),
  'post-construct': opening(PostConstruct()),
})) {
  test(`ASYNC-01 an async ${cause} makes a bean and its consumers asynchronous`, async () => {
    await using container = await bootstrap.beanClasses(Client).initialize();
    assert.throws(() => container.get(Link), AsyncBeanError);
    assert.throws(() => container.get(Client), AsyncBeanError);
    assert.equal((await container.getAsync(Client)).link.open, true);
  });
}

test('ASYNC-01 each step of creation waits for the one before', async () => {
  class Base {
    @Inject() async wire() {
      await tick();
      log.push('initializer');
    }
    @PostConstruct() async first() {
      await tick();
      log.push('base');
    }
  }
  class Derived extends Base {
    @PostConstruct() second() {
      log.push('derived');
    }
  }
  await using container = await boot(Derived);
  await container.getAsync(Derived);
  assert.deepEqual(log, ['initializer', 'base', 'derived']);
});

test('ASYNC-01 all(), async iteration, factories and async observers get finished values', async () => {
  const Window = slow('window', Inject(assisted<string>(), Link));
  class Consumer {
    @Inject(all(Link)) links;
    @Inject(Factory.of(Window, assisted<string>())) windows;
    @ObservesAsync(Set, { inject: [Link] }) hear(seen: Set<unknown>, link) {
      seen.add(link);
    }
  }
  await using container = await beans(Consumer, Window).factory(Link, [], connect).initialize();
  const { links, windows } = await container.getAsync(Consumer);
  for await (const link of container.select(Link)) links.push(link);
  links.push(...(await container.emitter(Set).fireAsync(new Set())));
  assert.deepEqual(links, [{ open: true }, { open: true }, { open: true }]);
  assert.throws(() => windows.create('Mail'), AsyncBeanError);
  assert.deepEqual({ ...(await windows.createAsync('Mail')) }, { open: true, needs: ['Mail', { open: true }] });
});

for (const Scope of [Singleton, ApplicationScoped]) {
  test(`ASYNC-02 an asynchronous ${Scope.name} bean is made at boot, before what depends on it`, async () => {
    const Database = slow('database', Scope());
    @Singleton()
    @Eager()
    @Inject(Database)
    class Server {
      constructor(database) {
        log.push(`server sees ${database.open}`);
      }
      @Observes(Startup) started(_event) {
        log.push('startup');
      }
    }
    const Query = annotate(class Query {}, [], { database: [Inject(Database)] });
    await using container = await beans(Server, Database, Query)
      .observe(AfterDeploymentValidation, () => void log.push('validated'))
      .initialize();
    assert.deepEqual(log, ['validated', 'database starting', 'database started', 'server sees true', 'startup']);
    assert.equal(container.get<any>(Query).database.open, true);
  });
}

test('ASYNC-02 independent beans start concurrently, a dependent one after them', async () => {
  const [A, B] = [slow('a', Singleton()), slow('b', ApplicationScoped())];
  await using _container = await boot(slow('c', Singleton(), Inject(A, B)), A, B);
  assert.deepEqual(log, ['a starting', 'b starting', 'a started', 'b started', 'c starting', 'c started']);
});

test('ASYNC-02 a long chain and a cycle of asynchronous beans boot without deadlock', async () => {
  const chain = [slow('link', ApplicationScoped(), Inject(forward(() => chain.at(-1))))];
  while (chain.length < 100) chain.push(slow('link', Singleton(), Inject(chain.at(-1))));
  await using container = await boot(...chain.toReversed());
  assert.ok(chain.every((type) => container.get(type).open));
  assert.equal(log.length, 200);
});

test('ASYNC-02 a singleton with an asynchronous dependent is made at boot too', async () => {
  @Singleton()
  class SharedClient extends Client {}
  await using container = await beans(SharedClient).factory(Link, [], connect).initialize();
  assert.deepEqual(container.get(SharedClient).link, { open: true });
});

test('ASYNC-02 a failure at boot waits for the beans under way, and destroys them', async () => {
  const Survivor = slow('survivor', Singleton());
  Object.assign(Survivor.prototype, { stop: () => log.push('survivor destroyed') });
  const bootstrap = beans(annotate(Survivor, [], { stop: [PreDestroy()] })).factory(
    Link,
    [],
    async () => {
      throw failure;
    },
    { scope: Singleton },
  );
  const error = await rejection(bootstrap.initialize());
  assert.equal(error.problems?.[0].cause ?? error, failure);
  assert.deepEqual(log, ['survivor starting', 'survivor started', 'survivor destroyed']);
});

test('ASYNC-03 a request bean needs getAsync(), then works through its proxy for that request', async () => {
  const User = slow('user', RequestScoped());
  await using container = await boot(User);
  const user = container.get(User);
  for (let request = 0; request < 2; request++) {
    await container.runInRequest(async () => {
      assert.throws(() => user.open, AsyncBeanError);
      await container.getAsync(User);
      assert.equal(user.open, true);
    });
  }
  assert.equal(log.length, 4);
});

test('ASYNC-03 getAsync() prepares the request beans that its result reaches through proxies', async () => {
  const [User, Unrelated] = [slow('user', RequestScoped()), slow('unrelated', RequestScoped())];
  @ApplicationScoped()
  class Service {
    @Inject(User) user;
  }
  @Singleton()
  class Handler {
    @Inject(Service) service;
  }
  await using container = await boot(User, Unrelated, Service, Handler);
  assert.ok((await container.getAsync(Handler)) instanceof Handler);
  assert.ok(await container.runInRequest(async () => (await container.getAsync(Handler)).service.user.open));
  assert.deepEqual(log, ['user starting', 'user started']);
});

test('ASYNC-03 AsyncBeanError names the path and the fix, and nothing is started', async () => {
  const Socket = slow('socket');
  class Pool {
    @Inject(Socket) socket;
  }
  class Report {
    @Inject(Pool) pool;
  }
  await using container = await boot(Socket, Pool, Report);
  const error = thrown(() => container.get(Report));
  assert.ok(error instanceof AsyncBeanError);
  assert.match(error.message, /Report[^]*Pool[^]*Slow/);
  assert.match(error.message, /getAsync/);
  assert.deepEqual(log, []);
});

test('ASYNC-03 a promise from a function not declared async fails get(), and getAsync() awaits it', async () => {
  class Lazy {
    open = false;
    @PostConstruct() start() {
      return tick().then(() => (this.open = true));
    }
  }
  await using container = await beans(Client, Lazy)
    .factory(Link, [], () => connect())
    .initialize();
  for (const type of [Link, Client, Lazy]) assert.throws(() => container.get<unknown>(type), AsyncBeanError);
  assert.equal((await container.getAsync(Client)).link.open, true);
  assert.equal((await container.getAsync(Lazy)).open, true);
});

test('ASYNC-04 overlapping lookups create a shared bean once per context', async () => {
  const User = slow('user', RequestScoped());
  await using container = await boot(User);
  const request = () => container.runInRequest(() => Promise.all([container.getAsync(User), container.getAsync(User)]));
  await Promise.all([request(), request()]);
  assert.deepEqual(log, ['user starting', 'user starting', 'user started', 'user started']);
});

for (const Scope of [Singleton, RequestScoped]) {
  test(`ASYNC-04 overlapping lookups of a ${Scope.name} bean share a failure, and a later one tries again`, async () => {
    let attempts = 0;
    const flaky = () => (++attempts === 1 ? tick().then(() => Promise.reject(failure)) : connect());
    await using container = await new Bootstrap()
      .factory(Link, [], Scope === Singleton ? flaky : async () => flaky(), { scope: Scope })
      .initialize();
    await container.runInRequest(async () => {
      const errors = await Promise.all([rejection(container.getAsync(Link)), rejection(container.getAsync(Link))]);
      assert.ok(errors.every((error) => error === failure));
      assert.equal((await container.getAsync(Link)).open, true);
    });
    assert.equal(attempts, 2);
  });
}

test('ASYNC-04 a bean that awaits and uses itself fails instead of hanging', async () => {
  @RequestScoped()
  class Selfish {
    @Inject(Container) container;
    @PostConstruct() async start() {
      await tick();
      (await this.container.getAsync(Selfish)).toString();
    }
  }
  await using container = await boot(Selfish);
  await assert.rejects(
    container.runInRequest(() => container.getAsync(Selfish)),
    IllegalStateError,
  );
});

const query = { open: true, then: () => log.push('then') };

test('ASYNC-05 a value that merely has a then is injected and returned untouched', async () => {
  const Consumer = slow('consumer', Inject(Link));
  await using container = await beans(Client, Consumer)
    .factory(Link, [], () => query)
    .initialize();
  assert.equal(container.get(Link), query);
  assert.equal(container.get(Client).link, query);
  assert.equal((await container.getAsync(Consumer)).needs[0], query);
  assert.ok(!log.includes('then'));
});

test('ASYNC-05 getAsync() and fireAsync() reject a thenable with a TypeError that says so', async () => {
  await using container = await new Bootstrap().value(Link, query).initialize();
  await assert.rejects(container.getAsync(Link), { name: 'TypeError', message: /then/ });
  await assert.rejects(container.emitter(Link).fireAsync(query), { name: 'TypeError', message: /then/ });
  assert.deepEqual(log, []);
});

test('ASYNC-06 async disposers and pre-destroy callbacks are awaited in dependency order', async () => {
  @Singleton()
  class Pool {
    @Produces(Link) @Singleton() open() {
      return { open: true };
    }
    @Disposes(Link) async shut(_link) {
      await tick();
      await tick();
      log.push('link');
    }
    @PreDestroy() stop() {
      log.push('pool');
    }
  }
  @Singleton()
  class Service extends Client {
    @PreDestroy() async stop() {
      await tick();
      await tick();
      await tick();
      log.push('service');
    }
  }
  await using container = await boot(Pool, Service);
  container.get(Service);
  await container.close();
  assert.deepEqual(log, ['service', 'link', 'pool']);
});

test('ASYNC-06 destruction is synchronous until a hook returns a promise', async () => {
  class Inner {
    @PreDestroy() stop() {
      log.push('inner');
    }
  }
  class Middle {
    @Inject(Inner) inner;
    @PreDestroy() stop() {
      log.push('middle');
      return Promise.reject(failure);
    }
  }
  class Outer {
    @Inject(Middle) middle;
    @PreDestroy() stop() {
      log.push('outer');
    }
  }
  await using container = await boot(Inner, Middle, Outer);
  const destruction = container.destroy(container.get(Outer));
  assert.deepEqual(log, ['outer', 'middle']);
  assert.deepEqual((await rejection(destruction)).errors, [failure]);
  assert.deepEqual(log, ['outer', 'middle', 'inner']);
});

test.run();
