import * as drizzleOrm from 'drizzle-orm';
import * as pgCore from 'drizzle-orm/pg-core';
import * as kysely from 'kysely';
import { drizzleDriver, kyselyDriver, type TransactionDriver } from 'sinter/transactions';

/** A driver, and for an ORM the statements that the shared cases make through its client. */
export interface Subject {
  readonly driver: TransactionDriver;
  readonly orm?: {
    insert(entry: string): PromiseLike<unknown>;
    entries(): Promise<string[]>;
    credit(account: number, amount: number): PromiseLike<unknown>;
    /** The ORM's own `transaction()`, whose callback gets a function that inserts through its argument. */
    transaction(
      work: (insert: (entry: string) => PromiseLike<unknown>) => Promise<unknown>,
      isolation?,
    ): Promise<unknown>;
  };
}

export function drizzleSubject(drizzle, client, library = { ...drizzleOrm, ...pgCore }): Subject {
  const { eq, sql, integer, pgTable, text } = library;
  const ledgerTable = pgTable('ledger', { entry: text('entry') });
  const accounts = pgTable('accounts', { id: integer('id'), balance: integer('balance') });
  const driver = drizzleDriver(drizzle(client, { schema: { ledger: ledgerTable } }));
  const db = driver.client;
  // Prepared once and outside any transaction, as a singleton would.
  const insert = db
    .insert(ledgerTable)
    .values({ entry: sql.placeholder('entry') })
    .prepare('insert_entry');
  return {
    driver,
    orm: {
      insert: (entry) => insert.execute({ entry }),
      entries: async () => (await db.query.ledger.findMany({ orderBy: ledgerTable.entry })).map(({ entry }) => entry),
      credit: (id, amount) =>
        db
          .update(accounts)
          .set({ balance: sql`${accounts.balance} + ${amount}` })
          .where(eq(accounts.id, id)),
      transaction: (work, isolationLevel) =>
        db.transaction(
          (tx) => work((entry) => tx.insert(ledgerTable).values({ entry })),
          isolationLevel && { isolationLevel },
        ),
    },
  };
}

export function kyselySubject(pool, { Kysely, PostgresDialect } = kysely): Subject {
  const driver = kyselyDriver(new Kysely({ dialect: new PostgresDialect({ pool }) }));
  const db = driver.client;
  // Built once and outside any transaction, as a singleton would.
  const intoLedger = db.withoutPlugins().insertInto('ledger');
  return {
    driver,
    orm: {
      insert: (entry) => intoLedger.values({ entry }).execute(),
      entries: async () =>
        (await db.selectFrom('ledger').selectAll().orderBy('entry').execute()).map(({ entry }) => entry),
      credit: (id, amount) =>
        db
          .updateTable('accounts')
          .set((eb) => ({ balance: eb('balance', '+', amount) }))
          .where('id', '=', id)
          .execute(),
      transaction: (work, level) =>
        (level ? db.transaction().setIsolationLevel(level) : db.transaction()).execute((tx) =>
          work((entry) => tx.insertInto('ledger').values({ entry }).execute()),
        ),
    },
  };
}

/** Lets Kysely's own dialect reach PGlite. It has no lock, so that the driver must keep transactions apart. */
export function poolOver(database) {
  const client = { query: (sql, parameters) => database.query(sql, parameters), release() {} };
  return { connect: async () => client, end: async () => {} };
}
