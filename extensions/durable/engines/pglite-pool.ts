import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { PGlite } from '@electric-sql/pglite';
import type { PgQueryResult } from 'bullmq';

/** PGlite runs neither autovacuum nor checkpoints, so its tables and its log would grow for as long as it is open. */
const STATEMENTS_BETWEEN_CLEANUPS = 5000;

/** PostgreSQL's type `bigint`, which node-postgres gives as a string. */
const AS_NODE_POSTGRES = { parsers: { 20: (text: string): string => text } };

/**
 * PGlite in the shape of a `pg.Pool`. All its clients are one session. That suits BullMQ, whose every operation but
 * the migration is a single statement.
 */
export class PglitePool extends EventEmitter {
  readonly #database: PGlite;
  readonly #clients = new Set<EventEmitter>();
  #statements = 0;
  #ended = false;

  constructor(database: PGlite) {
    super();
    this.#database = database;
    this.setMaxListeners(0);
    database.onNotification((channel, payload) => {
      for (const client of this.#clients) client.emit('notification', { channel, payload });
    });
  }

  async query<Row>(sql: string, parameters?: readonly unknown[]): Promise<PgQueryResult<Row>> {
    // PGlite answers in microtasks, so a worker with a backlog would otherwise keep timers and sockets waiting.
    await setImmediate();
    if (this.#ended) throw new Error('Cannot use a pool after calling end on the pool');
    if (++this.#statements % STATEMENTS_BETWEEN_CLEANUPS === 0) this.#cleanUp();
    const result = parameters
      ? await this.#database.query(sql, [...parameters], AS_NODE_POSTGRES)
      : (await this.#database.exec(sql, AS_NODE_POSTGRES)).at(-1);
    const rows = (result?.rows ?? []) as Row[];
    return { rows, rowCount: result?.affectedRows || rows.length };
  }

  async connect(): Promise<EventEmitter> {
    const client: EventEmitter = Object.assign(new EventEmitter(), {
      query: this.query.bind(this),
      release: () => this.#clients.delete(client),
    });
    this.#clients.add(client);
    return client;
  }

  async end(): Promise<void> {
    this.#ended = true;
    // This waits its turn behind the statements that have begun, which closing does not.
    await this.#database.exec('checkpoint').finally(() => this.#database.close());
  }

  #cleanUp(): void {
    for (const sql of ['vacuum (analyze)', 'checkpoint'])
      this.#database.exec(sql).catch((error: unknown) => this.emit('error', error));
  }
}
