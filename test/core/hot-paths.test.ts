import assert from 'node:assert/strict';
import { ApplicationScoped, Inject, Observes, Priority, Singleton, token } from 'sinter';
import { test } from 'uvu';
import { beans, boot } from '../support/problems.js';

class Ready {}

let log: string[] = [];
test.before.each(() => void (log = []));

test('a hot bean gets the new instance of a singleton that was destroyed', async () => {
  @Singleton()
  class Cache {}
  @Inject(Cache)
  class Page {
    constructor(readonly cache: Cache) {}
  }
  await using container = await boot(Cache, Page);
  const stale = container.get(Cache);
  for (let count = 0; count < 5000; count++) container.get(Page);
  await container.beanManager.getContext(Singleton).destroy(container.beanManager.getBeans(Cache)[0]!);
  assert.notEqual(container.get(Page).cache, stale);
  assert.equal(container.get(Page).cache, container.get(Cache));
});

test('a constructor gets its arguments in order, however many, cold and hot', async () => {
  const types = ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => token<string>(name));
  for (let count = 0; count <= types.length; count++) {
    const wanted = types.slice(0, count);
    @Inject(...wanted)
    class Wide {
      args: string[];
      constructor(...args: string[]) {
        this.args = args;
      }
    }
    const bootstrap = beans(Wide);
    for (const type of types) bootstrap.value(type, type.name);
    await using container = await bootstrap.initialize();
    const expected = wanted.map(({ name }) => name);
    assert.deepEqual(container.get(Wide).args, expected);
    for (let call = 0; call < 5000; call++) container.get(Wide);
    assert.deepEqual(container.get(Wide).args, expected);
  }
});

test('EVT-05 a route that has turned hot keeps its order and count, and follows a destroyed instance', async () => {
  @ApplicationScoped()
  class Counter {
    heard = 0;
    @Observes(Ready) @Priority(2) hear() {
      log.push(`counter ${++this.heard}`);
    }
  }
  class Passer {
    @Observes(Ready) @Priority(1) hear() {
      log.push('passer');
    }
  }
  await using container = await boot(Counter, Passer);
  const ready = container.emitter(Ready);
  for (let turn = 0; turn < 500; turn++) assert.equal(ready.fire(new Ready()), 2);
  await container.destroy(container.get(Counter));
  ready.fire(new Ready());
  assert.deepEqual(log.slice(-4), ['passer', 'counter 500', 'passer', 'counter 1']);
});

test.run();
