import type { BeanManager } from 'sinter/spi';
import type { Connection, TransactionManager } from 'sinter/transactions';
import type { Queues } from './engines/queues.js';
import type { Message } from './message.js';
import type { OutboxTable, Row } from './outbox-table.js';
import { RelayLoop } from './relay-loop.js';
import type { Report } from './reporting.js';
import { within } from './waiting.js';

const BATCH = 200;
/** How often to look for rows of a later release. */
const SURVEY_INTERVAL = 60_000;

/** Keeps the events of a transaction in its database, and moves them to the engine once they are committed. */
export class Outbox {
  /** True once the table is known to be committed. */
  #exists = false;
  #nextSurvey = 0;
  readonly #loop: RelayLoop;

  constructor(
    private readonly manager: BeanManager,
    private readonly transactions: TransactionManager,
    private readonly table: OutboxTable,
    private readonly queues: Queues,
    private readonly timeout: number,
    private readonly report: Report,
  ) {
    this.#loop = new RelayLoop(() => this.#relay(), this.#complain, manager);
  }

  /** Gives false if the event was fired outside a transaction, or after its commit. */
  async offer(observers: readonly string[], message: Message): Promise<boolean> {
    const transaction = this.transactions.current() ?? this.transactions.origin();
    if (!transaction) return false;
    if (!transaction.active) {
      if ((await within(this.timeout, transaction.outcome)) === 'committed') return false;
      throw new Error('it was fired by work that has outlived a transaction that did not commit');
    }
    // Both are sent before anything is awaited: a caller that does not wait for its event may be about to commit.
    const created = this.#exists ? undefined : this.table.create(transaction);
    const inserted = this.table.insert(transaction, observers, message);
    void transaction.outcome.then((outcome) => outcome !== 'rolledBack' && this.#loop.wake());
    await within(this.timeout, Promise.all([created, inserted]));
    return true;
  }

  /** In a transaction of its own, whatever the caller is in. */
  size(): Promise<number> {
    const counted = this.manager.runInBackground(async () => {
      await this.#create();
      return this.transactions.run((transaction) => this.table.count(transaction));
    });
    return within(this.timeout, counted);
  }

  /** Creating the table here keeps its lock out of the application's transactions. */
  async start(): Promise<void> {
    await within(this.timeout, this.#create()).catch(this.#complain);
    this.#loop.start();
  }

  stop(): Promise<void> {
    return this.#loop.stop();
  }

  async #create(): Promise<void> {
    if (!this.#exists) await this.transactions.run((transaction) => this.table.create(transaction));
    this.#exists = true;
  }

  /** Gives true if more rows may be waiting. */
  async #relay(): Promise<boolean> {
    // Waiting for the engine inside the transaction would keep a connection from the application.
    await this.queues.reach();
    if (this.#loop.stopped) return false;
    await this.#create();
    return this.transactions.run(async (transaction) => {
      const rows = await this.table.take(transaction, BATCH);
      const byObserver = new Map<string, Row[]>(rows.map(({ observer }) => [observer, []]));
      for (const row of rows) byObserver.get(row.observer)!.push(row);
      await Promise.all([...byObserver].map(([observer, entries]) => this.queues.addOnce(observer, entries)));
      await this.#survey(transaction);
      return rows.length === BATCH;
    });
  }

  async #survey(connection: Connection): Promise<void> {
    if (performance.now() < this.#nextSurvey) return;
    this.#nextSurvey = performance.now() + SURVEY_INTERVAL;
    if ((await this.table.countNewer(connection)) > 0)
      this.#complain(new Error('a later Sinter wrote them, and only a process of that release can relay them'));
  }

  readonly #complain = (cause: unknown): void => {
    this.report('Durable events stay in the outbox until they can be relayed', cause);
  };
}
