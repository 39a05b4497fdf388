import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  Emitter,
  Inject,
  Observes,
  ObservesAsync,
  PostConstruct,
  PreDestroy,
  RequestScoped,
  Shutdown,
  Singleton,
} from 'sinter';
import { test } from 'uvu';
import { gate, settle } from '../support/gate.js';
import { boot } from '../support/problems.js';

class Ready {}
const never = () => new Promise(() => {});

let log: string[] = [];
test.before.each(() => void (log = []));

@Singleton()
@Inject(Emitter.of(Ready))
class Announcer {
  constructor(readonly ready: Emitter<Ready>) {}
}

test('close waits for work that a Shutdown observer starts, before it destroys beans', async () => {
  const log: string[] = [];
  const flush = gate();
  @Singleton()
  class Journal {
    @Inject(Emitter.of(String)) entries!: Emitter<string>;
    @Observes(Shutdown) stop() {
      this.entries.post('last entry');
    }
    @ObservesAsync(String) async write(entry: string) {
      await flush.opened;
      log.push(entry);
    }
    @PreDestroy() release() {
      log.push('destroyed');
    }
  }
  const closed = (await boot(Journal)).close();
  await settle();
  flush.open();
  await closed;
  assert.deepEqual(log, ['last entry', 'destroyed']);
});

test('close waits for background work that its scheduler still holds back', async () => {
  await using container = await boot();
  const turn = gate();
  const result = container.beanManager.runInBackground(
    () => container.running,
    (start) => turn.opened.then(start),
  );
  const closed = container.close();
  await settle();
  assert.equal(container.closing, true);
  turn.open();
  await closed;
  assert.equal(await result, true);
});

test('BOOT-04 the timeout holds while the creation of a request bean is stuck', async () => {
  @RequestScoped()
  class Stuck {
    @PostConstruct() async open() {
      await never();
    }
  }
  const container = await boot(Stuck);
  void container.runInRequest(() => container.getAsync(Stuck));
  await container.close({ timeout: 20 });
  assert.equal(container.running, false);
});

test('BOOT-04 an event that a destruction hook posts is still delivered', async () => {
  class Leaver extends Announcer {
    @PreDestroy() leave() {
      this.ready.post(new Ready());
    }
  }
  @Singleton()
  class Listener {
    @ObservesAsync(Ready) async hear() {
      await sleep(5);
      log.push('heard');
    }
  }
  const container = await boot(Leaver, Listener);
  container.get(Leaver);
  await container.close();
  assert.deepEqual(log, ['heard']);
});

test.run();
