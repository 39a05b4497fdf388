import { Container } from 'sinter';
import type { BeanManager } from 'sinter/spi';
import { TransactionManager } from 'sinter/transactions';
import { Consumer } from './consumer.js';
import type { DeadLetters } from './dead-letters.js';
import type { CurrentDelivery } from './delivery.js';
import type { Backend } from './engines/backend.js';
import { QueueWorker } from './engines/queue-worker.js';
import { Queues } from './engines/queues.js';
import type { EventTypes } from './event-types.js';
import type { DurableObserver } from './observers.js';
import type { DurableOptions } from './options.js';
import { OutboxTable } from './outbox-table.js';
import { Outbox } from './outbox.js';
import { Publisher } from './publisher.js';
import { throttled, type Report } from './reporting.js';
import { StoredDeadLetters } from './stored-dead-letters.js';

/** What boot has found. */
export interface Setup extends Required<DurableOptions> {
  readonly manager: BeanManager;
  readonly observers: readonly DurableObserver[];
  readonly types: EventTypes;
  readonly delivery: CurrentDelivery;
}

/** One container's use of its engine. */
export class Session {
  readonly publisher: Publisher;
  readonly deadLetters: DeadLetters;
  readonly #queues: Queues;
  readonly #outbox: Outbox | undefined;
  #workers: readonly QueueWorker[] = [];

  static async open(setup: Setup): Promise<Session> {
    const { manager, engine, work, observers, storeTimeout } = setup;
    const report = throttled((error) => manager.reportError(error));
    const lookup = manager.createInstance();
    const hasTransactions = manager.getBeans(TransactionManager).length > 0;
    const transactions = hasTransactions ? await lookup.select(TransactionManager).getAsync() : undefined;
    const backend = await engine.open({
      workers: work ? observers.length : 0,
      timeout: storeTimeout,
      onError: (error) => report('The engine of durable events has a problem', error),
    });
    return new Session(setup, backend, transactions, report);
  }

  private constructor(
    private readonly setup: Setup,
    private readonly backend: Backend,
    transactions: TransactionManager | undefined,
    private readonly report: Report,
  ) {
    const { manager, observers, types, maxSize, storeTimeout, outboxTable } = setup;
    const queues = (this.#queues = new Queues(backend, storeTimeout));
    const table = new OutboxTable(outboxTable, backend.namespace);
    const outbox = (this.#outbox =
      transactions && new Outbox(manager, transactions, table, queues, storeTimeout, report));
    const names = observers.map(({ name }) => name);
    this.publisher = new Publisher(manager, observers, types, maxSize, queues, outbox);
    this.deadLetters = new StoredDeadLetters(names, queues, outbox);
  }

  async start(): Promise<void> {
    const { manager, observers, types, delivery, work } = this.setup;
    const container = manager.createInstance().select(Container).get();
    await this.#outbox?.start();
    if (!work || container.closing) return;
    const consumer = new Consumer(manager, types, delivery, this.report);
    this.#workers = observers.map(
      (observer) =>
        new QueueWorker(this.backend, observer, {
          deliver: (data, attempt) => consumer.deliver(observer, data, attempt),
          isClosing: () => container.closing,
          onDeadLetter: (error) => manager.reportError(error),
        }),
    );
  }

  /** Ends delivering and relaying. Events can still be stored. */
  async stop(): Promise<void> {
    const workers = this.#workers;
    this.#workers = [];
    await Promise.all([this.#outbox?.stop(), ...workers.map((worker) => worker.stop())]);
  }

  async close(): Promise<void> {
    try {
      await this.stop();
      await this.#queues.close();
    } finally {
      await this.backend.close();
    }
  }
}
