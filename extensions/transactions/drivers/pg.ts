import type { Connection, QueryResult, TransactionDriver, TransactionSettings } from '../driver.js';
import { CommitUnknownError } from '../errors.js';
import { Turns } from '../promises.js';
import { isRefusal } from '../sql-state.js';
import { Failures, POSTGRES, transactionModes } from './postgres.js';

/** The part of node-postgres's `Pool` that the driver uses. */
export interface PgPool {
  readonly totalCount: number;
  connect(): Promise<PgClient>;
}

interface PgClient {
  query(sql: string, parameters?: unknown[]): Promise<{ rows: unknown[]; command: string }>;
  release(discard?: boolean): void;
  on(event: 'error', listener: (error: Error) => void): unknown;
  off(event: 'error', listener: (error: Error) => void): unknown;
}

/** A driver for node-postgres. Each transaction borrows one client from `pool`. The caller ends the pool. */
export function pgDriver(pool: PgPool): TransactionDriver {
  if (!isPool(pool))
    throw new TypeError('pgDriver() takes a pool, not a single client: pgDriver(new pg.Pool(options))');
  return {
    capabilities: { ...POSTGRES, connections: (pool as { options?: { max?: number } }).options?.max },
    async transaction<T>(work: (connection: Connection) => Promise<T>, settings?: TransactionSettings): Promise<T> {
      const begin = `BEGIN${transactionModes(settings)}`;
      const client = new BorrowedClient(await pool.connect());
      try {
        await client.query(begin);
        const result = await work(client);
        await client.commit();
        return result;
      } catch (error) {
        await client.rollBack();
        throw error;
      } finally {
        client.release();
      }
    },
  };
}

/** A `pg.Client` has `connect()` as well, but all transactions would share it. */
export function isPool(pool: Partial<PgPool> | undefined): pool is PgPool {
  return typeof pool?.connect === 'function' && typeof pool.totalCount === 'number';
}

class BorrowedClient implements Connection {
  readonly #client: PgClient;
  /** node-postgres deprecates a query on a client that is still running one. */
  readonly #turns = new Turns();
  readonly #failures = new Failures();
  /** Why the client takes no more statements. */
  #broken: Error | undefined;

  constructor(client: PgClient) {
    this.#client = client;
    // The pool doesn't listen to a client that it has lent, so a cut connection would crash the process.
    client.on('error', this.#markBroken);
  }

  query<Row>(sql: string, parameters?: unknown[]): Promise<QueryResult<Row>> {
    return this.#failures.watch(this.#inTurn(() => this.#client.query(sql, parameters))) as Promise<QueryResult<Row>>;
  }

  async commit(): Promise<void> {
    const { command } = await this.#inTurn(() =>
      this.#client.query('COMMIT').catch((cause: unknown) => {
        if (isRefusal(cause)) throw cause;
        throw (this.#broken = new CommitUnknownError({ cause }));
      }),
    );
    if (command === 'ROLLBACK') throw this.#failures.rolledBack();
  }

  /** Never rejects: the caller needs the error that led to the rollback. */
  async rollBack(): Promise<void> {
    await this.query('ROLLBACK').catch(this.#markBroken);
  }

  release(): void {
    const discard = this.#broken !== undefined;
    this.#client.off('error', this.#markBroken);
    this.#broken = new Error('The transaction has ended, and its connection has gone back to the pool.');
    this.#client.release(discard);
  }

  #inTurn<T>(send: () => Promise<T>): Promise<T> {
    // node-postgres itself would only say that the client is "not queryable", and not why.
    return this.#turns.take(() => (this.#broken ? Promise.reject(this.#broken) : send()));
  }

  readonly #markBroken = (error: Error): void => {
    this.#broken ??= error;
  };
}
