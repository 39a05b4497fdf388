import type { Connection } from 'sinter/transactions';
import type { Entry } from './engines/queues.js';
import type { Message } from './message.js';

/** An event on its way to one observer's queue. */
export interface Row extends Entry {
  readonly observer: string;
}

/** The version of a row's columns. Its message has a format of its own, which a relay need not know. */
const VERSION = 1;

/**
 * The outbox's SQL, for the rows of one namespace. Values travel as text, since drivers differ in how they convert
 * other types.
 */
export class OutboxTable {
  readonly #name: string;

  constructor(
    name: string,
    private readonly namespace: string,
  ) {
    this.#name = name.replaceAll(/\w+/g, '"$&"');
  }

  /** Needs no right to create tables where it exists. The lock is there because `if not exists` can lose a race. */
  async create(connection: Connection): Promise<void> {
    await connection.query(`do $$ begin
      if to_regclass('${this.#name}') is null then
        perform pg_advisory_xact_lock(hashtext('${this.#name}'));
        create table if not exists ${this.#name} (
          namespace text not null,
          position bigint generated always as identity,
          version smallint not null,
          event_id text not null,
          observer text not null,
          message jsonb not null,
          primary key (namespace, position)
        );
      end if;
    end $$`);
  }

  async insert(connection: Connection, observers: readonly string[], message: Message): Promise<void> {
    await connection.query(
      `insert into ${this.#name} (namespace, version, event_id, observer, message)
       select $1::text, ${VERSION}, $2::text, unnest(string_to_array($3::text, ',')), $4::text::jsonb`,
      [this.namespace, message.id, observers.join(','), JSON.stringify(message)],
    );
  }

  /** Removes the oldest rows that no other process holds. They come back if the transaction does not commit. */
  async take(connection: Connection, limit: number): Promise<Row[]> {
    const { rows } = await connection.query<{ id: string; observer: string; message: string }>(
      `with oldest as materialized (
         select position from ${this.#name} where namespace = $1::text and version <= ${VERSION}
         order by position limit ${limit} for update skip locked
       ), taken as (
         delete from ${this.#name} where namespace = $1::text and position = any (array(select position from oldest))
         returning *
       )
       select event_id as id, observer, message::text as message from taken order by position`,
      [this.namespace],
    );
    return rows.map(({ id, observer, message }) => ({ id, observer, message: JSON.parse(message) as unknown }));
  }

  count(connection: Connection): Promise<number> {
    return this.#countAbove(connection, 0);
  }

  /** The rows that `take` leaves for a later release. */
  countNewer(connection: Connection): Promise<number> {
    return this.#countAbove(connection, VERSION);
  }

  async #countAbove(connection: Connection, version: number): Promise<number> {
    const { rows } = await connection.query<{ size: string }>(
      `select count(*)::text as size from ${this.#name} where namespace = $1::text and version > ${version}`,
      [this.namespace],
    );
    return Number(rows[0]!.size);
  }
}
