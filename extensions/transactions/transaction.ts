import { IllegalStateError, token } from 'sinter';
import type { Connection, QueryResult } from './driver.js';
import type { TransactionContext } from './transaction-context.js';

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

/** Looks the transaction up at each use. */
export class CurrentTransaction implements Transaction {
  readonly #context: TransactionContext;

  constructor(context: TransactionContext) {
    this.#context = context;
  }

  get active(): boolean {
    return this.#context.inside?.connection !== undefined;
  }

  query<Row>(sql: string, parameters?: unknown[]): Promise<QueryResult<Row>> {
    const unit = this.#context.inside;
    if (unit?.connection) return unit.connection.query<Row>(sql, parameters);
    throw new IllegalStateError(
      unit
        ? 'Transaction.query() was called after its transaction had ended. Await this work before the @Transactional method returns.'
        : 'Transaction.query() was called outside a transaction. Call it from an async method marked @Transactional().',
    );
  }
}
