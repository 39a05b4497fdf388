import { token } from 'sinter';

/** What a query returns. Drivers may add more, such as node-postgres's `rowCount`. */
export interface QueryResult<Row> {
  /** The rows that the statement returned. */
  readonly rows: Row[];
}

/** A database connection with a transaction open on it. */
export interface Connection {
  /** Runs one statement. `parameters` fill its placeholders, and default to none. */
  query<Row = Record<string, unknown>>(sql: string, parameters?: unknown[]): Promise<QueryResult<Row>>;
}

/** An isolation level, as SQL spells it. */
export type Isolation = 'read uncommitted' | 'read committed' | 'repeatable read' | 'serializable';

/** What is set when a transaction begins. */
export interface TransactionSettings {
  /** The default is the database's. */
  readonly isolation?: Isolation;
  /** Whether the database refuses writes. The default is the database's. */
  readonly readOnly?: boolean;
}

/** What a driver can do. An option that needs something left out here is an error. */
export interface DriverCapabilities {
  /** The levels that it can begin a transaction with. */
  readonly isolation?: readonly Isolation[];
  /** Whether it can begin a read-only transaction. */
  readonly readOnly?: boolean;
  /** Whether its connections take SQL's `SAVEPOINT` statements. */
  readonly savepoints?: boolean;
  /** How many transactions can be open at once, if that is known. */
  readonly connections?: number;
}

/** Adapts a database library. `pgDriver()`, `drizzleDriver()` and their like make one. */
export interface TransactionDriver {
  /**
   * Begins a transaction and calls `work`, on a connection that nobody else uses meanwhile. Commits if `work` resolves.
   * If `work` or the commit fails, rolls back and rejects with that error; if the commit gets no answer, rejects with
   * `CommitUnknownError`. After a rollback it may call `work` again, in a new transaction.
   */
  transaction<T>(work: (connection: Connection) => Promise<T>, settings?: TransactionSettings): Promise<T>;
  /** The default is none. */
  readonly capabilities?: DriverCapabilities;
}

/** The bean that `transactions()` uses when it is given no driver. */
export const TransactionDriver = token<TransactionDriver>('TransactionDriver');

/** A driver that comes with an ORM's handle. */
export interface OrmDriver<Client> extends TransactionDriver {
  /** Goes to the caller's transaction inside one, and to the plain database outside. */
  readonly client: Client;
}
