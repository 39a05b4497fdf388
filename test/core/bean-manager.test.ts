import assert from 'node:assert/strict';
import { ApplicationScoped, IllegalStateError, Observes, Shutdown, Singleton } from 'sinter';
import { test } from 'uvu';
import { boot } from '../support/problems.js';

@ApplicationScoped()
class Counter {
  count = 0;
  format = (count: number) => `#${count}`;
}

test('attached observers hear the events of another container until the undo, but not its Shutdown', async () => {
  @Singleton()
  class Listener {
    heard: unknown[] = [];
    @Observes([String, Shutdown]) hear(event: unknown) {
      this.heard.push(event);
    }
  }
  await using home = await boot(Listener);
  await using other = await boot();
  const emitter = other.emitter(String);
  emitter.fire('before');
  const undo = other.beanManager.attachObservers(home.beanManager.observers);
  emitter.fire('during');
  undo();
  emitter.fire('after');
  other.beanManager.attachObservers(home.beanManager.observers);
  await other.close();
  assert.deepEqual(home.get(Listener).heard, ['during']);
});

test('the BeanManager refuses a bean of another container', async () => {
  await using home = await boot(Counter);
  await using other = await boot(Counter);
  const [foreign] = other.beanManager.getBeans(Counter);
  assert.throws(() => home.beanManager.getReference(foreign!), /an enabled bean of this container/);
});

test('runInBackground reports every failure through its promise, and gives a scheduler promises only', async () => {
  await using container = await boot();
  const { beanManager } = container;
  const failure = new Error('at once');
  const fail = () => {
    throw failure;
  };
  await assert.rejects(beanManager.runInBackground(fail), failure);
  const caught = await beanManager.runInBackground(fail, (start) => start().catch((error) => error));
  assert.equal(caught, failure);
  await assert.rejects(beanManager.runInBackground(42 as never), /runInBackground\(\)/);
  await container.close();
  await assert.rejects(beanManager.runInBackground(fail), IllegalStateError);
});

test.run();
