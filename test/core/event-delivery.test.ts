import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import {
  annotate,
  ApplicationScoped,
  DeliveryTimeoutError,
  Emitter,
  Inject,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  RequestScoped,
  Singleton,
} from 'sinter';
import { test } from 'uvu';
import { gate, settle } from '../support/gate.js';
import { onEachPath, promptly } from '../support/paths.js';
import { beans, boot, onlyProblem, rejection } from '../support/problems.js';

class Ready {}

let log: string[] = [];
test.before.each(() => void (log = []));

@Singleton()
@Inject(Emitter.of(Ready))
class Announcer {
  constructor(readonly ready: Emitter<Ready>) {}
}

test('a delivery that has ended no longer listens to its signal', async () => {
  class Listener {
    @ObservesAsync(String) hear() {}
  }
  await using container = await boot(Listener);
  const { signal } = new AbortController();
  const delivered = container.emitter(String).fireAsync('news', { signal });
  assert.equal(getEventListeners(signal, 'abort').length, 1);
  await delivered;
  assert.equal(getEventListeners(signal, 'abort').length, 0);
});

test('the monitor reports the error of a synchronous delivery, which still reaches the caller', async () => {
  const failure = new Error('deaf');
  class Listener {
    @Observes(String) hear() {
      throw failure;
    }
  }
  await using container = await boot(Listener);
  const reported: unknown[] = [];
  container.monitor.on('delivered', ({ errors }) => reported.push(...errors));
  assert.throws(() => container.emitter(String).fire('news'), failure);
  assert.deepEqual(reported, [failure]);
});

test('ASYNC-04 awaiting a delivery whose observer needs the bean being created fails instead of hanging', async () => {
  class Db extends Announcer {
    @PostConstruct() async open() {
      await this.ready.fireAsync(new Ready());
    }
  }
  @Singleton()
  @Inject(Db)
  class Cache {
    @ObservesAsync(Ready) warm() {}
  }
  await onlyProblem(beans(Db, Cache), /Db -> Cache -> Db/);
});

test('ASYNC-04 an event posted during creation waits for the bean', async () => {
  class Db extends Announcer {
    @PostConstruct() async open() {
      this.ready.post(new Ready());
      await sleep(5);
      log.push('open');
    }
    @ObservesAsync(Ready) hear() {
      log.push('heard');
    }
  }
  await (await boot(Db)).close();
  assert.deepEqual(log, ['open', 'heard']);
});

test("EVT-13 a failure goes to onError when the timeout strikes as the delivery's request ends", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  @RequestScoped()
  class Slow {
    @ObservesAsync(Ready) hear() {
      throw new Error('observer');
    }
    @PreDestroy() end() {
      return released;
    }
  }
  const container = await beans(Slow)
    .onError((error) => log.push(error.message))
    .initialize();
  await assert.rejects(container.emitter(Ready).fireAsync(new Ready(), { timeout: 5 }), DeliveryTimeoutError);
  release();
  await container.close();
  assert.deepEqual(log, ['observer']);
});

test('EVT-18 a delivery awaits the destruction of a dependent observer before it ends its request', async () => {
  @RequestScoped()
  class Journal {
    write(line: string) {
      log.push(line);
    }
  }
  @Inject(Journal)
  class Clerk {
    constructor(readonly journal: Journal) {}
    @ObservesAsync(Ready) hear() {}
    @PreDestroy() async leave() {
      await sleep(5);
      this.journal.write('left');
    }
  }
  await using container = await boot(Journal, Clerk);
  await container.emitter(Ready).fireAsync(new Ready());
  assert.deepEqual(log, ['left']);
});

@RequestScoped()
class Connection {
  state = 'new';
  @PostConstruct() async open() {
    await Promise.resolve();
    this.state = 'open';
  }
  query() {
    log.push(`query while ${this.state}`);
  }
  @PreDestroy() close() {
    log.push('closed');
  }
}

class Repository {
  @Inject(Connection) connection!: Connection;
}

class ByParameter {
  @ObservesAsync(Ready, { inject: [Connection] }) hear(_event: Ready, connection: Connection) {
    connection.query();
  }
}

class ByField {
  @Inject(Connection) connection!: Connection;
  @ObservesAsync(Ready) hear() {
    this.connection.query();
  }
}

const injecting = {
  'as a parameter': ByParameter,
  'into its dependent bean': ByField,
  'into its singleton': annotate(class extends ByField {}, [Singleton()]),
  'into its request bean': annotate(class extends ByField {}, [RequestScoped()]),
  'through another bean': class {
    @ObservesAsync(Ready, { inject: [Repository] }) hear(_event: Ready, { connection }: Repository) {
      connection.query();
    }
  },
};

for (const [how, Observer] of Object.entries(injecting)) {
  onEachPath(`an async observer can use an asynchronous request bean that it injects ${how}`, async (path) => {
    await using container = await beans(Connection, Repository, Observer)
      .onError((error) => log.push(String(error)))
      .initialize();
    await path.repeat(async () => {
      await container.emitter()[path.method === 'get' ? 'post' : 'fireAsync'](new Ready());
      await container.beanManager.idle();
      assert.deepEqual(log.splice(0), ['query while open', 'closed']);
    });
  });
}

test('a request bean that cannot be readied goes to onError, and an observer that does not use it still hears', async () => {
  @RequestScoped()
  class Broken {
    @PostConstruct() async open() {
      throw new Error('no connection');
    }
  }
  class Listener {
    @ObservesAsync(Ready, { inject: [Broken] }) hear(_event: Ready, _broken: Broken) {
      log.push('heard');
    }
  }
  await using container = await beans(Broken, Listener)
    .onError((error) => log.push(error.message))
    .initialize();
  await container.emitter().fireAsync(new Ready());
  assert.deepEqual(log, ['heard', 'no connection']);
});

test('overlapping deliveries under ifExistsOrCreate create one instance, which hears them all', async () => {
  const opening = gate();
  class Writer {
    @PostConstruct() async open() {
      log.push('made');
      await opening.opened;
    }
    @ObservesAsync(Ready, { reception: 'ifExistsOrCreate' }) hear() {
      log.push('heard');
    }
    @PreDestroy() close() {
      log.push('closed');
    }
  }
  const container = await boot(Writer);
  const deliveries = [1, 2, 3].map(() => container.emitter().fireAsync(new Ready()));
  await settle();
  opening.open();
  await promptly(Promise.all(deliveries));
  await container.close();
  assert.deepEqual(log, ['made', 'heard', 'heard', 'heard', 'closed']);
});

test('overlapping deliveries under ifExistsOrCreate share a failed creation, and a later one starts over', async () => {
  const opening = gate();
  class Writer {
    @PostConstruct() async open() {
      const attempt = log.push('made');
      await opening.opened;
      if (attempt === 1) throw new Error('no disk');
    }
    @ObservesAsync(Ready, { reception: 'ifExistsOrCreate' }) hear() {
      log.push('heard');
    }
  }
  await using container = await boot(Writer);
  const deliveries = [1, 2].map(() => rejection(container.emitter().fireAsync(new Ready())));
  await settle();
  opening.open();
  for (const { errors } of await promptly(Promise.all(deliveries))) assert.match(errors[0].message, /no disk/);
  await container.emitter().fireAsync(new Ready());
  assert.deepEqual(log, ['made', 'made', 'heard']);
});

for (const scope of [Singleton, ApplicationScoped, RequestScoped]) {
  onEachPath(`a @${scope.name} bean that fires its own event from @PostConstruct is told of post()`, async (path) => {
    class Eager {
      @Inject(Emitter.of(Ready)) ready!: Emitter<Ready>;
      @PostConstruct() start() {
        this.ready.fire(new Ready());
      }
      @Observes(Ready) hear() {}
    }
    await using container = await boot(annotate(Eager, [scope()]));
    const use = async () => (await path.get(container, Eager)).hear();
    await path.repeat(() => assert.rejects(container.runInRequest(use), /Eager -> Eager[^]*post\(\)/));
  });
}

test('a bean that awaits its own async event in @PostConstruct is told of post()', async () => {
  @Singleton()
  class Eager {
    @Inject(Emitter.of(Ready)) ready!: Emitter<Ready>;
    @PostConstruct() async start() {
      await this.ready.fireAsync(new Ready());
    }
    @ObservesAsync(Ready) hear() {}
  }
  assert.match(inspect(await rejection(promptly(boot(Eager))), { depth: 6 }), /Eager -> Eager[^]*post\(\)/);
});

test.run();
