import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { getEventListeners } from 'node:events';
import {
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
import { beans, boot, onlyProblem } from '../support/problems.js';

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

test.run();
