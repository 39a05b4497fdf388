import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  annotate,
  Bootstrap,
  Container,
  Emitter,
  Inject,
  Instance,
  Observes,
  PreDestroy,
  RequestScoped,
  Singleton,
} from 'sinter';

test('the only hook of a request reaches an observer that was created after its bean', async () => {
  const heard = [];
  class Farewell {}
  class Speaker {
    constructor(readonly emitter) {}
    touch() {}
    stop() {
      this.emitter.fire(new Farewell());
    }
  }
  class Listener {
    touch() {}
    hear() {
      heard.push('farewell');
    }
  }
  annotate(Speaker, [RequestScoped(), Inject(Emitter.of(Farewell))], { stop: [PreDestroy()] });
  annotate(Listener, [RequestScoped()], { hear: [Observes(Farewell)] });
  await using container = await new Bootstrap().beanClasses(Speaker, Listener).initialize();
  await container.runInRequest(() => [Speaker, Listener].forEach((type) => container.get(type).touch()));
  assert.deepEqual(heard, ['farewell']);
});

test('a dependent that a hook gets through a newer bean without hooks is destroyed', async () => {
  const log = [];
  class Connection {
    stop() {
      log.push('closed');
    }
  }
  class Pool {
    constructor(readonly connections) {}
  }
  class Flusher {
    constructor(readonly container) {}
    stop() {
      this.container.get(Pool).connections.get();
      log.push('flushed');
    }
  }
  annotate(Connection, [], { stop: [PreDestroy()] });
  annotate(Pool, [Singleton(), Inject(Instance.of(Connection))]);
  annotate(Flusher, [Singleton(), Inject(Container)], { stop: [PreDestroy()] });
  const container = await new Bootstrap().beanClasses(Connection, Pool, Flusher).initialize();
  container.get(Flusher);
  container.get(Pool);
  await container.close();
  assert.deepEqual(log, ['flushed', 'closed']);
});

test('close() ends unfinished requests oldest first', async () => {
  const ended = [];
  class Visit {
    mark(id) {
      this.id = id;
    }
    stop() {
      ended.push(this.id);
    }
  }
  annotate(Visit, [RequestScoped()], { stop: [PreDestroy()] });
  const container = await new Bootstrap().beanClasses(Visit).initialize();
  for (const id of [1, 2, 3, 4]) void container.runInRequest(() => new Promise(() => container.get(Visit).mark(id)));
  await container.close({ timeout: 1 });
  assert.deepEqual(ended, [1, 2, 3, 4]);
});

test('beans without hooks serve a hook alike, whether or not an unrelated bean has one', async () => {
  for (const extra of [
    [],
    [
      annotate(
        class Other {
          stop() {}
        },
        [Singleton()],
        { stop: [PreDestroy()] },
      ),
    ],
  ]) {
    class Last {}
    class Listener {
      heard = 0;
      hear() {
        this.heard++;
      }
    }
    class Speaker {
      constructor(readonly emitter) {}
      stop() {
        this.emitter.fire(new Last());
      }
    }
    annotate(Listener, [Singleton(), Inject(Container)], {
      hear: [Observes(Last, { reception: 'ifExists', inject: [Container] })],
    });
    annotate(Speaker, [Singleton(), Inject(Emitter.of(Last))], { stop: [PreDestroy()] });
    const container = await new Bootstrap().beanClasses(Speaker, Listener, ...extra).initialize();
    for (const type of [...extra, Speaker]) container.get(type);
    const listener = container.get(Listener);
    await container.close();
    assert.equal(listener.heard, 1);
  }
});

test.run();
