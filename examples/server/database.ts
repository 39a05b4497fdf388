import { PGlite } from '@electric-sql/pglite';
import { drizzle as drizzleOnPool } from 'drizzle-orm/node-postgres';
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core';
import { drizzle as drizzleOnPGlite } from 'drizzle-orm/pglite';
import pg from 'pg';
import { Disposes, Produces, Singleton, token } from 'sinter';
import { TransactionDriver, drizzleDriver, type OrmDriver } from 'sinter/transactions';
import { CREATE_TABLES, stock } from './schema.js';

/** Drizzle's handle. Its queries go to the transaction of whoever makes them. */
export type Db = PgDatabase<PgQueryResultHKT>;
export const Db = token<Db>('Db');

interface Database {
  readonly driver: OrmDriver<Db>;
  close(): Promise<void>;
}
const Database = token<Database>('Database');

async function openEmbedded(): Promise<Database> {
  const database = await PGlite.create();
  return { driver: drizzleDriver(drizzleOnPGlite(database)), close: () => database.close() };
}

function openServer(connectionString: string): Database {
  const pool = new pg.Pool({ connectionString });
  pool.on('error', (error) => console.error(`an idle database connection failed: ${error.message}`));
  return { driver: drizzleDriver(drizzleOnPool(pool)), close: () => pool.end() };
}

/** Opens the database during boot, and closes it after the last bean that uses it. */
export class Databases {
  @Produces(Database)
  @Singleton()
  async open(): Promise<Database> {
    const url = process.env.DATABASE_URL;
    const database = url ? openServer(url) : await openEmbedded();
    const db = database.driver.client;
    for (const statement of CREATE_TABLES) await db.execute(statement);
    const goods = [
      { item: 'anvil', quantity: 3 },
      { item: 'bellows', quantity: 10 },
    ];
    await db.insert(stock).values(goods).onConflictDoNothing();
    return database;
  }

  @Disposes(Database)
  async close(database: Database): Promise<void> {
    await database.close();
    console.log('database closed');
  }

  @Produces(TransactionDriver, { inject: [Database] })
  driver(database: Database): TransactionDriver {
    return database.driver;
  }

  @Produces(Db, { inject: [Database] })
  db(database: Database): Db {
    return database.driver.client;
  }
}
