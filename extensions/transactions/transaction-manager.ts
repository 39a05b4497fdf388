import { token } from 'sinter';
import type { Connection, QueryResult } from './driver.js';
import type { TransactionOutcome } from './notifications.js';
import type { TransactionOptions } from './options.js';
import type { Position } from './position.js';
import type { Transaction } from './transaction.js';
import type { TransactionRunner } from './transaction-runner.js';

/** One particular transaction, usable from anywhere. `query` rejects once it is no longer `active`. */
export interface TransactionHandle extends Transaction {
  /** Resolves once the connection is given back, or a savepoint is lost. It never rejects. */
  readonly outcome: Promise<TransactionOutcome>;
}

/** Transactions without annotations, for libraries and for code that is not a bean's method. */
export interface TransactionManager {
  /** Runs `work` as a `Transactional` method with these options would run. */
  run<T>(work: (transaction: TransactionHandle) => T | PromiseLike<T>, options?: TransactionOptions): Promise<T>;
  /** The transaction of the calling code, even if it has ended. */
  current(): TransactionHandle | undefined;
  /** In an async observer or other background work: the transaction that it was started in. */
  origin(): TransactionHandle | undefined;
}

/** Injects the container's `TransactionManager`. */
export const TransactionManager = token<TransactionManager>('TransactionManager');

const NAME = 'TransactionManager.run()';

export function transactionManager(runner: TransactionRunner): TransactionManager {
  const { context } = runner;
  const handleAt = (position: Position | undefined): TransactionHandle | undefined =>
    position?.undecided || position?.unit ? new Handle(position, runner) : undefined;
  return {
    async run<T>(work: (transaction: TransactionHandle) => T | PromiseLike<T>, options = {}): Promise<T> {
      if (typeof work !== 'function') throw new TypeError(`${NAME} takes a function, and then its options.`);
      return (await runner.run({ name: NAME, options, work: () => work(new Handle(context.position, runner)) })) as T;
    },
    current: () => handleAt(context.position),
    origin: () => handleAt(context.position.left),
  };
}

/** If its position is an undecided call that turns out to have no transaction, each statement commits by itself. */
class Handle implements TransactionHandle {
  readonly #position: Position;
  readonly #runner: TransactionRunner;

  constructor(position: Position, runner: TransactionRunner) {
    this.#position = position;
    this.#runner = runner;
  }

  get active(): boolean {
    return this.#position.undecided !== undefined || this.#position.active;
  }

  get outcome(): Promise<TransactionOutcome> {
    return this.#position.whenDecided(async () => {
      for (let { unit } = this.#position; unit; unit = unit.parent) {
        const outcome = await unit.ended;
        if (outcome !== 'committed') return outcome;
      }
      return 'committed';
    });
  }

  query<Row>(sql: string, parameters?: unknown[]): Promise<QueryResult<Row>> {
    const send = (connection: Connection): Promise<QueryResult<Row>> => connection.query<Row>(sql, parameters);
    return this.#position.whenDecided(() => {
      const { unit } = this.#position;
      return unit ? unit.statement(({ connection }) => send(connection)) : this.#runner.driver.transaction(send);
    });
  }
}
