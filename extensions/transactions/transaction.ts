import { IllegalStateError, token } from 'sinter';
import type { Connection, QueryResult } from './driver.js';
import { handled } from './promises.js';
import type { TransactionContext } from './transaction-context.js';
import type { UnitOfWork } from './unit-of-work.js';

/**
 * The transaction of the calling code, whichever that is, so that a singleton can hold it.
 * `query` throws `IllegalStateError` where there is none or it has ended.
 */
export interface Transaction extends Connection {
  /** Whether the calling code is inside a transaction that is still open. */
  readonly active: boolean;
}

/** Injects the handle on the current transaction. */
export const Transaction = token<Transaction>('Transaction');

/** Gives `unit` back if `Transaction.query` can use it, and throws otherwise. */
export function requireOpen(unit: UnitOfWork | undefined): UnitOfWork {
  if (unit?.state === 'open') return unit;
  throw new IllegalStateError(
    unit
      ? 'Transaction.query() was called after its transaction had ended. Await this work before the @Transactional method returns.'
      : 'Transaction.query() was called outside a transaction. Call it from an async method marked @Transactional().',
  );
}

/** Looks the transaction up at each use. */
export class CurrentTransaction implements Transaction {
  readonly #context: TransactionContext;

  constructor(context: TransactionContext) {
    this.#context = context;
  }

  get active(): boolean {
    return this.#context.position.active;
  }

  query<Row>(sql: string, parameters?: unknown[]): Promise<QueryResult<Row>> {
    const { position } = this.#context;
    const send = (): Promise<QueryResult<Row>> =>
      requireOpen(position.unit).statement(({ connection }) => connection.query<Row>(sql, parameters));
    if (!position.undecided) return send();
    position.undecided.queried = true;
    const result: Promise<QueryResult<Row>> = position.whenDecided(() => {
      // A method that turns out to be synchronous throws this error itself.
      if (!position.active) void handled(result);
      return send();
    });
    return result;
  }
}
