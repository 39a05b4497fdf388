import type { Connection } from 'sinter/transactions';
import type { Entry } from './engines/queues.js';
import type { Message } from './message.js';

/** An event on its way to one observer's queue. */
export interface Row extends Entry {
  readonly observer: string;
}

/** The outbox's SQL. Values travel as text, since drivers differ in how they convert other types. */
export class OutboxTable {
  readonly #name: string;

  constructor(name: string) {
    this.#name = name.replaceAll(/\w+/g, '"$&"');
  }

  /** Needs no right to create tables where it exists. The lock is there because `if not exists` can lose a race. */
  async create(connection: Connection): Promise<void> {
    await connection.query(`do $$ begin
      if to_regclass('${this.#name}') is null then
        perform pg_advisory_xact_lock(hashtext('${this.#name}'));
        create table if not exists ${this.#name} (
          position bigint generated always as identity primary key,
          event_id text not null,
          observer text not null,
          message jsonb not null
        );
      end if;
    end $$`);
  }

  async insert(connection: Connection, observers: readonly string[], message: Message): Promise<void> {
    await connection.query(
      `insert into ${this.#name} (event_id, observer, message)
       select $1::text, unnest(string_to_array($2::text, ',')), $3::text::jsonb`,
      [message.id, observers.join(','), JSON.stringify(message)],
    );
  }

  /** Removes the oldest rows that no other process holds. They come back if the transaction does not commit. */
  async take(connection: Connection, limit: number): Promise<Row[]> {
    const { rows } = await connection.query<{ id: string; observer: string; message: string }>(
      `with oldest as materialized (
         select position from ${this.#name} order by position limit ${limit} for update skip locked
       ), taken as (
         delete from ${this.#name} where position in (select position from oldest) returning *
       )
       select event_id as id, observer, message::text as message from taken order by position`,
    );
    return rows.map(({ id, observer, message }) => ({ id, observer, message: JSON.parse(message) as unknown }));
  }

  async count(connection: Connection): Promise<number> {
    const { rows } = await connection.query<{ size: string }>(`select count(*)::text as size from ${this.#name}`);
    return Number(rows[0]!.size);
  }
}
