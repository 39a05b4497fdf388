import type { Connection, QueryResult, TransactionDriver } from './driver.js';
import { RolledBackError } from './rolled-back-error.js';

/** The part of node-postgres's `Pool` that the driver uses. */
interface PgPool {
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
  // A pg.Client has connect() as well, but all transactions would share it.
  if (typeof pool?.connect !== 'function' || typeof pool.totalCount !== 'number') {
    throw new TypeError('pgDriver() takes a pool, not a single client: pgDriver(new pg.Pool(options))');
  }
  return {
    async transaction<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
      const client = new BorrowedClient(await pool.connect());
      try {
        await client.query('BEGIN');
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

class BorrowedClient implements Connection {
  readonly #client: PgClient;
  #broken: Error | undefined;

  constructor(client: PgClient) {
    this.#client = client;
    // The pool doesn't listen to a client that it has lent, so a cut connection would crash the process.
    client.on('error', this.#markBroken);
  }

  async query<Row>(sql: string, parameters?: unknown[]): Promise<QueryResult<Row>> {
    return (await this.#send(sql, parameters)) as QueryResult<Row>;
  }

  async commit(): Promise<void> {
    // After a failed statement PostgreSQL answers COMMIT by rolling back, without an error.
    const { command } = await this.#send('COMMIT');
    if (command === 'ROLLBACK') throw new RolledBackError('a statement in it failed');
  }

  /** Never rejects: the caller needs the error that led to the rollback. */
  async rollBack(): Promise<void> {
    await this.#send('ROLLBACK').catch(this.#markBroken);
  }

  release(): void {
    this.#client.off('error', this.#markBroken);
    this.#client.release(this.#broken !== undefined);
  }

  #send(sql: string, parameters?: unknown[]): ReturnType<PgClient['query']> {
    // node-postgres itself would only say that the client is "not queryable", and not why.
    return this.#broken ? Promise.reject(this.#broken) : this.#client.query(sql, parameters);
  }

  readonly #markBroken = (error: Error): void => {
    this.#broken ??= error;
  };
}
