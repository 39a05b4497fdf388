import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { test } from 'uvu';
import {
  DeliveryTimeoutError,
  Emitter,
  EventMetadata,
  Initialized,
  Inject,
  Observes,
  ObservesAsync,
  PreDestroy,
  Priority,
  RequestScoped,
  ScopeEvent,
} from 'sinter';
import { gate, pendingTimers, settle } from '../support/gate.js';
import { beans, boot, rejection } from '../support/problems.js';

class Order {
  notes: string[] = [];
}

async function work(order: Order, name: string): Promise<void> {
  order.notes.push(`+${name}`);
  await settle();
  order.notes.push(`-${name}`);
}

class Staff {
  @ObservesAsync(Order) @Priority(2) last(order: Order) {
    return work(order, 'z');
  }
  @ObservesAsync(Order) @Priority(1) a(order: Order) {
    return work(order, 'a');
  }
  @ObservesAsync(Order) @Priority(1) b(order: Order) {
    return work(order, 'b');
  }
  @ObservesAsync(Order) @Priority(1) c(order: Order) {
    return work(order, 'c');
  }
}

/** The most observers that were at work together. */
function peakOf({ notes }: Order): number {
  let running = 0;
  return Math.max(...notes.map((note) => (running += note.startsWith('+') ? 1 : -1)));
}

/** A container whose first observer waits for the test and then fails. */
async function stalled() {
  const [started, release] = [gate(), gate()];
  const lateFailure = new Error('late');
  const errors: unknown[] = [];
  const signals: (AbortSignal | undefined)[] = [];
  class Slow {
    @ObservesAsync(Order, { inject: [EventMetadata] })
    async first(_: Order, metadata: EventMetadata) {
      signals.push(metadata.signal);
      started.open();
      await release.opened;
      throw lateFailure;
    }
    @ObservesAsync(Order) second(order: Order) {
      order.notes.push('second');
    }
  }
  const container = await beans(Slow)
    .onError((error) => errors.push(error))
    .initialize();
  return { container, started, release, lateFailure, errors, signals };
}

test("EVT-08 async observers start off the caller's stack, and the promise gives the payload", async () => {
  await using container = await boot(Staff);
  for (const mode of ['serial', 'parallel'] as const) {
    const order = new Order();
    const delivery = container.emitter(Order).fireAsync(order, { mode });
    assert.equal(order.notes.length, 0);
    assert.equal(await delivery, order);
    assert.equal(order.notes.length, 8);
  }
  const unobserved = new Date();
  assert.equal(await container.emitter(Date).fireAsync(unobserved), unobserved);
});

for (const mode of ['serial', 'parallel'] as const) {
  test(`EVT-09 in ${mode} mode failures stop nobody and come as one AggregateError`, async () => {
    const [first, second] = [new Error('thrown'), new Error('rejected')];
    class Desk {
      @ObservesAsync([Order, Date]) throws() {
        throw first;
      }
      @ObservesAsync(Order) async rejects() {
        await settle();
        throw second;
      }
      @ObservesAsync(Order) @Priority(3000) works(order: Order) {
        order.notes.push('done');
      }
    }
    await using container = await boot(Desk);
    const order = new Order();
    const two = await rejection(container.emitter().fireAsync(order, { mode }));
    const one = await rejection(container.emitter().fireAsync(new Date(), { mode }));
    assert.ok(two instanceof AggregateError && one instanceof AggregateError);
    assert.deepEqual(two.errors, [first, second]);
    assert.equal(one.errors.length, 1);
    assert.equal(one.errors[0], first);
    assert.deepEqual(order.notes, ['done']);
  });
}

test('EVT-10 by default async observers run one after another, in priority order', async () => {
  await using container = await boot(Staff);
  const { notes } = await container.emitter(Order).fireAsync(new Order());
  assert.equal(notes.join(' '), '+a -a +b -b +c -c +z -z');
});

test("EVT-11 each delivery has a request of its own, not the caller's", async () => {
  const ended: number[] = [];
  let made = 0;
  @RequestScoped()
  class Visit {
    id = ++made;
    @PreDestroy() end() {
      ended.push(this.id);
    }
  }
  class Desk {
    @Inject(Visit) visit!: Visit;
    @ObservesAsync(Order) first(order: Order) {
      order.notes.push(`visit ${this.visit.id}`);
    }
    @ObservesAsync(Order) second(order: Order) {
      order.notes.push(`visit ${this.visit.id}`);
    }
  }
  await using container = await boot(Visit, Desk);
  const orders = container.emitter(Order);
  await container.runInRequest(async () => {
    assert.equal(container.get(Visit).id, 1);
    assert.deepEqual((await orders.fireAsync(new Order())).notes, ['visit 2', 'visit 2']);
    assert.deepEqual(ended, [2]);
    assert.equal(container.get(Visit).id, 1);
  });
  assert.deepEqual((await orders.fireAsync(new Order(), { mode: 'parallel' })).notes, ['visit 3', 'visit 3']);
  assert.deepEqual(ended, [2, 1, 3]);
});

test('EVT-11 a request is opened only if a bean or an observer could tell', async () => {
  class Desk {
    @ObservesAsync(Order) on() {}
  }
  class Tracer {
    @Observes(ScopeEvent) @Initialized(RequestScoped) on() {}
  }
  @RequestScoped()
  class Visit {}
  const requestsOpened = async (...classes: Parameters<typeof boot>) => {
    await using container = await boot(Desk, ...classes);
    let opened = 0;
    container.monitor.on('contextOpened', () => opened++);
    await container.emitter().fireAsync(new Order());
    return opened;
  };
  assert.deepEqual([await requestsOpened(), await requestsOpened(Tracer), await requestsOpened(Visit)], [0, 1, 1]);
});

test('EVT-12 parallel mode runs one priority at a time, within the limit', async () => {
  await using container = await boot(Staff);
  for (const [concurrency, peak] of [
    [undefined, 3],
    [2, 2],
    [1, 1],
  ]) {
    const order = await container.emitter(Order).fireAsync(new Order(), { mode: 'parallel', concurrency });
    assert.equal(peakOf(order), peak);
    assert.deepEqual(order.notes.slice(6), ['+z', '-z']);
  }
});

test('EVT-12 awaiting a nested delivery does not deadlock at a limit of one', async () => {
  const options = { mode: 'parallel', concurrency: 1, timeout: 5000 } as const;
  let calls = 0;
  class Countdown {
    @Inject(Emitter.of(Number)) numbers!: Emitter<number>;
    @ObservesAsync(Number) async next(left: number) {
      if (left > 0) await this.numbers.fireAsync(left - 1, options);
    }
    @ObservesAsync(Number) count() {
      calls++;
    }
  }
  await using container = await boot(Countdown);
  await container.emitter(Number).fireAsync(3, options);
  assert.equal(calls, 4);
});

for (const options of [{ mode: 'serial' }, { mode: 'parallel', concurrency: 1 }] as const) {
  test(`EVT-13 a timeout in ${options.mode} mode skips the rest and reports later failures`, async () => {
    const { container, release, lateFailure, errors, signals } = await stalled();
    await using _ = container;
    const order = new Order();
    const error = await rejection(container.emitter().fireAsync(order, { ...options, timeout: 20 }));
    release.open();
    assert.ok(error instanceof DeliveryTimeoutError);
    assert.equal(signals[0]?.aborted, true);
    await settle();
    assert.deepEqual(errors, [lateFailure]);
    assert.deepEqual(order.notes, []);
  });

  test(`EVT-13 an abort in ${options.mode} mode rejects with its reason`, async () => {
    const { container, started, release, lateFailure, errors, signals } = await stalled();
    await using _ = container;
    const [order, controller, reason] = [new Order(), new AbortController(), new Error('user left')];
    const delivery = container.emitter().fireAsync(order, { ...options, signal: controller.signal });
    await started.opened;
    assert.equal(signals[0]?.aborted, false);
    controller.abort(reason);
    const error = await rejection(delivery);
    release.open();
    assert.equal(error, reason);
    assert.equal(signals[0]?.reason, reason);
    await settle();
    assert.deepEqual(errors, [lateFailure]);
    assert.deepEqual(order.notes, []);
  });
}

test('EVT-13 a signal that is already aborted starts no async observer', async () => {
  await using container = await boot(Staff);
  const [order, reason] = [new Order(), new Error('too late')];
  assert.equal(await rejection(container.emitter().fireAsync(order, { signal: AbortSignal.abort(reason) })), reason);
  await settle();
  assert.deepEqual(order.notes, []);
});

test('EVT-13 a failure from before the abort is not lost', async () => {
  const [failure, controller, errors] = [new Error('early'), new AbortController(), [] as unknown[]];
  class Desk {
    @ObservesAsync(Order) fails() {
      throw failure;
    }
    @ObservesAsync(Order) async aborts() {
      controller.abort();
      await settle();
    }
  }
  const container = await beans(Desk)
    .onError((error) => errors.push(error))
    .initialize();
  await assert.rejects(container.emitter().fireAsync(new Order(), { signal: controller.signal }), {
    name: 'AbortError',
  });
  await container.close();
  assert.deepEqual(errors, [failure]);
});

test('EVT-13 no timer or abort listener outlives the delivery', async () => {
  class Faulty {
    @ObservesAsync(Date) on() {
      throw new Error('failed');
    }
  }
  await using container = await boot(Staff, Faulty);
  const options = { timeout: 60_000, signal: new AbortController().signal };
  const before = pendingTimers();
  await container.emitter().fireAsync(new Order(), options);
  await assert.rejects(container.emitter().fireAsync(new Date(), options), AggregateError);
  assert.equal(pendingTimers(), before);
  assert.deepEqual(getEventListeners(options.signal, 'abort'), []);
});

test('EVT-13 deliveries that cannot be cancelled do not collect abort listeners', async () => {
  const listeners: number[] = [];
  class Desk {
    @ObservesAsync(Order, { inject: [EventMetadata] }) on(_: Order, { signal }: EventMetadata) {
      signal.addEventListener('abort', () => {});
      listeners.push(getEventListeners(signal, 'abort').length);
    }
  }
  await using container = await boot(Desk);
  await container.emitter().fireAsync(new Order());
  await container.emitter().fireAsync(new Order());
  assert.deepEqual(listeners, [1, 1]);
});

test.run();
