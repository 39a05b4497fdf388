import { token } from 'sinter';

/** What a query returns. Drivers may add more, such as node-postgres's `rowCount`. */
export interface QueryResult<Row> {
  readonly rows: Row[];
}

/** A database connection with a transaction open on it. */
export interface Connection {
  /** Runs one statement. `parameters` fill its placeholders, and default to none. */
  query<Row = Record<string, unknown>>(sql: string, parameters?: unknown[]): Promise<QueryResult<Row>>;
}

/** Adapts a database library. `pgDriver()` and `pgliteDriver()` make one. */
export interface TransactionDriver {
  /**
   * Begins a transaction and calls `work` once, on a connection that nobody else uses meanwhile.
   * Commits if `work` resolves. If `work` or the commit fails, rolls back and rejects with that error.
   */
  transaction<T>(work: (connection: Connection) => Promise<T>): Promise<T>;
}

/** The bean that `transactions()` uses when it is given no driver. */
export const TransactionDriver = token<TransactionDriver>('TransactionDriver');
