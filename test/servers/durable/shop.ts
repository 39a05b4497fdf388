// An application whose observers tell what they hear, and do what a test says.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { AroundInvoke, Bootstrap, EventMetadata, Inject, Interceptor, ObservesAsync, PreDestroy } from 'sinter';
import { Priority, RequestScoped, Singleton, interceptorBinding, qualifier } from 'sinter';
import { DeadLetters, Durable, DurableDelivery, DurableEvent, durable, type DurableOptions } from 'sinter/durable';
import { During, Transaction, TransactionManager, Transactional, transactions } from 'sinter/transactions';
import type { TransactionDriver } from 'sinter/transactions';

export const fixture = (name: string) => readFileSync(`test/fixtures/durable/${name}`, 'utf8');
export const samples = JSON.parse(fixture('format-1.json'));

export async function until<T>(condition: () => T | Promise<T>, seconds = 90): Promise<T> {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(10)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${condition.toString()}`);
}

export const Region = qualifier<{ name: string; note?: unknown }>('Region', { nonbinding: ['note'] });
const Traced = interceptorBinding('Traced');

@DurableEvent('order.placed')
export class OrderPlaced {
  constructor(
    readonly id: number,
    readonly details?: any,
  ) {}

  get label() {
    return `order ${this.id}`;
  }
}

@DurableEvent('order.rushed')
export class OrderRushed extends OrderPlaced {}

@DurableEvent('customer.joined', {
  version: 2,
  upgrade: ({ name }: { name: string }) => ({ names: name.split(' ') }),
})
export class CustomerJoined {
  constructor(readonly names: string[]) {}
}

export class Refused {
  constructor(readonly id: number) {}
}

export async function openShop(options: DurableOptions, driver?: TransactionDriver) {
  const heard: any[] = [];
  const log: string[] = [];
  const errors: any[] = [];
  const handlers: Record<string, (call: any) => unknown> = {};
  let requests = 0;

  @RequestScoped()
  class Visit {
    readonly number = ++requests;
    @PreDestroy() end() {
      log.push(`request ${this.number} ended`);
    }
  }

  @Interceptor()
  @Traced()
  @Priority(10)
  class Tracer {
    @AroundInvoke() trace(call) {
      log.push(`traced ${call.method}`);
      return call.proceed();
    }
  }

  @Singleton()
  @Inject(DurableDelivery, Visit)
  class Observers {
    constructor(
      readonly delivery: DurableDelivery,
      readonly visit: Visit,
    ) {}

    @ObservesAsync(OrderPlaced, { inject: [EventMetadata] })
    @Durable('mail', { retries: 2, backoff: 40 })
    @Traced()
    async mail(event, metadata) {
      await this.hear(event, metadata);
    }

    @ObservesAsync(OrderPlaced)
    @Durable('stock', { retries: 0, concurrency: 3 })
    async stock(event) {
      await this.hear(event);
    }

    @ObservesAsync(OrderPlaced, { inject: [EventMetadata] })
    @Region({ name: 'north' })
    @Durable('north')
    async north(event, metadata) {
      await this.hear(event, metadata);
    }

    @ObservesAsync(CustomerJoined)
    @Durable('welcome', { retries: 0 })
    async welcome(event) {
      await this.hear(event);
    }

    @ObservesAsync(OrderPlaced)
    @Priority(1)
    async ordinary(event) {
      await handlers.ordinary?.({ event });
    }

    async hear(event, metadata?) {
      const { id, attempt, observer, firedAt } = this.delivery;
      const call = { observer, event, id, attempt, firedAt, metadata, request: this.visit.number, at: Date.now() };
      heard.push(call);
      await handlers[observer]?.(call);
    }

    @PreDestroy() async end() {
      await handlers.destroy?.({});
    }
  }

  @Singleton()
  @Inject(Transaction)
  class Work {
    constructor(readonly transaction: Transaction) {}

    @Transactional() async run(work) {
      return work(this.transaction);
    }

    nested(work) {
      return container.get(TransactionManager).run(work, { propagation: 'nested' });
    }

    @ObservesAsync(Refused)
    @During('afterCompletion')
    async afterwards({ id }) {
      await container.emitter().fireAsync(new OrderPlaced(id));
    }
  }

  const bootstrap = new Bootstrap()
    .beanClasses(Visit, Tracer, Observers)
    .extensions(durable({ events: [OrderRushed], ...options }))
    .onError((error) => errors.push(error));
  if (driver) bootstrap.beanClasses(Work).extensions(transactions(driver));
  const container = await bootstrap.initialize();
  const letters = container.get(DeadLetters);
  return {
    container,
    letters,
    heard,
    log,
    errors,
    handlers,
    work: (driver && container.get(Work))!,
    fire: (event, ...qualifiers) => container.emitter(...qualifiers).fireAsync(event),
    by: (observer: string) => heard.filter((call) => call.observer === observer),
    /** Waits until nothing is on its way. */
    drained: () =>
      until(
        async () =>
          (await letters.outboxSize()) === 0 &&
          (await letters.backlog()).every(({ waiting, running }) => waiting + running === 0),
      ),
    [Symbol.asyncDispose]: () => container.close(),
  };
}

export type Shop = Awaited<ReturnType<typeof openShop>>;
