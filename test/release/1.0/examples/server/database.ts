import { PGlite } from '@electric-sql/pglite';
import pg from 'pg';
import { Disposes, Produces, Singleton, token } from 'sinter';
import { TransactionDriver, pgDriver, pgliteDriver } from 'sinter/transactions';

interface Database {
  readonly driver: TransactionDriver;
  close(): Promise<void>;
}
const Database = token<Database>('Database');

const SCHEMA = [
  'create table if not exists stock (item text primary key, quantity integer not null)',
  `create table if not exists orders (
     id serial primary key, customer text not null, item text not null, quantity integer not null)`,
  "insert into stock values ('anvil', 3), ('bellows', 10) on conflict do nothing",
];

async function openEmbedded(): Promise<Database> {
  const database = await PGlite.create();
  return { driver: pgliteDriver(database), close: () => database.close() };
}

function openServer(connectionString: string): Database {
  const pool = new pg.Pool({ connectionString });
  pool.on('error', (error) => console.error(`an idle database connection failed: ${error.message}`));
  return { driver: pgDriver(pool), close: () => pool.end() };
}

/** Opens the database during boot, and closes it after the last bean that uses it. */
export class Databases {
  @Produces(Database)
  @Singleton()
  async open(): Promise<Database> {
    const url = process.env.DATABASE_URL;
    const database = url ? openServer(url) : await openEmbedded();
    await database.driver.transaction(async (connection) => {
      for (const statement of SCHEMA) await connection.query(statement);
    });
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
}
