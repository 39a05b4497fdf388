import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { test } from 'uvu';
import { ContextNotActiveError, ObservesAsync, PreDestroy, RequestScoped, scope, Singleton } from 'sinter';
import { AfterBeanDiscovery, AsyncVariable, keyedContext } from 'sinter/spi';
import type { BeanStore, Context, ContextHost } from 'sinter/spi';
import { settle } from '../support/gate.js';
import { beans, boot, thrown } from '../support/problems.js';

const JobScoped = scope('JobScoped', { normal: true });

/** A context as a third party would write it: one store for each call of `run`. */
class JobContext implements Context {
  readonly scope = JobScoped;
  readonly activationHint = 'use it inside jobs.run(fn)';
  readonly #store = new AsyncVariable<BeanStore>();
  #host!: ContextHost;
  attach(host: ContextHost) {
    this.#host = host;
  }
  current() {
    return this.#store.get();
  }
  runOutside<T>(work: () => T) {
    return this.#store.run(undefined, work);
  }
  async run<T>(work: () => T) {
    const store = this.#host.createStore();
    try {
      return await this.#store.run(store, work);
    } finally {
      await store.end();
    }
  }
}

@JobScoped()
class Progress {
  steps: string[] = [];
  @PreDestroy() finish() {
    this.steps.push('finished');
  }
}

@RequestScoped()
class User {
  name = '';
}

function bootWith(context: Context, ...classes: Parameters<typeof beans>) {
  return beans(...classes)
    .observe(AfterBeanDiscovery, (event) => event.addContext(context))
    .initialize();
}

test('a custom context holds beans in the stores it chooses, and destroys them when it ends one', async () => {
  const jobs = new JobContext();
  await using container = await bootWith(jobs, Progress);
  const progress = container.get(Progress);
  const job = (name: string) =>
    jobs.run(async () => {
      progress.steps.push(name);
      await settle();
      return progress.steps;
    });
  assert.deepEqual(await Promise.all([job('a'), job('b')]), [
    ['a', 'finished'],
    ['b', 'finished'],
  ]);
  assert.throws(() => progress.steps, { name: 'ContextNotActiveError', message: /jobs\.run\(fn\)/ });
});

test('a store gives and destroys an existing instance, and creates none once it has ended', async () => {
  let store!: BeanStore;
  await using container = await bootWith(
    {
      scope: JobScoped,
      attach: (host) => {
        store = host.createStore();
      },
      current: () => store,
    },
    Progress,
  );
  const [bean] = container.beanManager.getBeans(Progress);
  assert.equal(store.get(bean!), undefined);
  const { steps } = container.get(Progress);
  assert.equal((store.get(bean!) as Progress).steps, steps);
  await store.destroy(bean!);
  assert.deepEqual([steps, container.get(Progress).steps], [['finished'], []]);
  await store.end();
  assert.equal(store.ended, true);
  assert.throws(() => container.get(Progress).steps, ContextNotActiveError);
});

test('SCOPE-11 singletons and async observers start outside a custom context', async () => {
  const jobs = new JobContext();
  const seen: unknown[] = [];
  @Singleton()
  class Poller {
    later = settle().then(() => seen.push(jobs.current()));
  }
  class Listener {
    @ObservesAsync(Date) on() {
      seen.push(jobs.current());
    }
  }
  await using container = await bootWith(jobs, Poller, Listener);
  await jobs.run(async () => {
    await container.get(Poller).later;
    await container.emitter().fireAsync(new Date());
    assert.ok(jobs.current());
  });
  assert.deepEqual(seen, [undefined, undefined]);
});

test('a custom pseudo-scope hands out the instance itself', async () => {
  const PerBatch = scope('PerBatch');
  @PerBatch()
  class Buffer {}
  const batches = keyedContext(PerBatch);
  await using container = await bootWith(batches, Buffer);
  const [first, again, other] = ['a', 'a', 'b'].map((key) => batches.run(key, () => container.get(Buffer)));
  assert.equal(first, again);
  assert.notEqual(first, other);
  assert.throws(() => container.get(Buffer), ContextNotActiveError);
});

test('a scope without a context is warned of, and its beans say what to add', async () => {
  await using container = await boot(Progress);
  assert.deepEqual(
    container.beanManager.deployment.warnings.map(({ code }) => code),
    ['MISSING_CONTEXT'],
  );
  assert.throws(() => String(container.get(Progress)), /JobScoped.*addContext/s);
});

test('bind ties a callback to its request, whoever calls it', async () => {
  await using container = await boot(User);
  const [user, socket, seen] = [container.get(User), new EventEmitter(), [] as string[]];
  await container.runInRequest(async () => {
    user.name = 'subscriber';
    socket.on(
      'data',
      container.bind((data: string) => seen.push(`bound ${user.name} ${data}`)),
    );
    socket.on('data', (data: string) => seen.push(`unbound ${user.name} ${data}`));
    await container.runInRequest(() => {
      user.name = 'sender';
      socket.emit('data', 'hello');
    });
  });
  assert.deepEqual(seen, ['bound subscriber hello', 'unbound sender hello']);
});

test('bind passes this, the arguments and the result, and keeps a keyed context', async () => {
  const jobs = keyedContext(JobScoped);
  await using container = await bootWith(jobs, Progress);
  const record = jobs.run('a', () =>
    container.bind(function (this: string, step: string) {
      return container.get(Progress).steps.push(this, step);
    }),
  );
  assert.equal(record.call('self', 'step'), 2);
  assert.deepEqual(
    jobs.run('a', () => container.get(Progress).steps),
    ['self', 'step'],
  );
  assert.throws(() => container.bind(undefined as never), TypeError);
});

test("a callback bound outside a request, or to one that has ended, never sees its caller's", async () => {
  await using container = await boot(User);
  const read = () => container.get(User).name;
  const callbacks = [container.bind(read), await container.runInRequest(() => container.bind(read))];
  await container.runInRequest(() => {
    for (const callback of callbacks) assert.ok(thrown(callback) instanceof ContextNotActiveError);
  });
});

test.run();
