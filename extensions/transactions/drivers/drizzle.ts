import type { Connection, Isolation, OrmDriver, TransactionDriver } from '../driver.js';
import { ignore } from '../promises.js';
import { isPool, pgDriver, type PgPool } from './pg.js';
import { pgliteDriver, type PGliteDatabase } from './pglite.js';
import { Router, type ClientRouter } from './router.js';

/** Enough of a Drizzle database to tell it from other things, without importing Drizzle. */
interface DrizzleDatabase {
  readonly $with: unknown;
  transaction(...args: never[]): unknown;
}

interface Config {
  readonly isolationLevel?: Isolation;
  readonly accessMode?: 'read only' | 'read write';
}

/** The members of Drizzle's database and transaction objects that the driver relies on. */
interface Database {
  readonly constructor: new (dialect: unknown, session: Session, schema: unknown) => Database;
  readonly dialect: unknown;
  readonly session: Session;
  readonly $client: unknown;
  readonly $cache: unknown;
}

/** Every statement of a database ends up at the `query` of its session's `client`. */
interface Session {
  readonly client: Connection;
  readonly schema: unknown;
  transaction<T>(work: (transaction: Database) => Promise<T>, config?: Config): Promise<T>;
}

/** A driver for Drizzle on a node-postgres pool or on PGlite. The caller ends the pool or closes the database. */
export function drizzleDriver<Db extends DrizzleDatabase>(db: Db): OrmDriver<Db> {
  const database = db as unknown as Database;
  const driver = driverUnder(database);
  const router = new Router<Connection, Db>((inner) => routedCopy(database, inner) as unknown as Db);
  return {
    client: router.client,
    capabilities: driver.capabilities,
    // Drizzle's own transaction() leaks the client if BEGIN fails, and misses a COMMIT that rolled back.
    transaction: (work, settings) =>
      driver.transaction((connection) => router.lend(connection, () => work(connection)), settings),
  };
}

function driverUnder(database: Database | undefined): TransactionDriver {
  const session = '$primary' in Object(database) ? undefined : database?.session;
  const kind = (session?.constructor as Record<symbol, unknown> | undefined)?.[Symbol.for('drizzle:entityKind')];
  const client: unknown = session?.client;
  if (kind === 'PgliteSession') return pgliteDriver(client as PGliteDatabase);
  if (kind === 'NodePgSession' && isPool(client as PgPool)) return pgDriver(client as PgPool);
  throw new TypeError(
    kind === 'NodePgSession'
      ? 'drizzleDriver() takes a database on a pool, not on a single client: drizzle(new pg.Pool(options))'
      : "drizzleDriver() takes what drizzle() of 'drizzle-orm/node-postgres' or 'drizzle-orm/pglite' returns. For another database, use ormDriver().",
  );
}

/** A second database object that routes each statement when it runs, so that it does not matter where it was built. */
function routedCopy(database: Database, router: ClientRouter<Connection>): Database {
  const { constructor, dialect, session, $client, $cache } = database;
  const routed: Session = derive(session, {
    client: {
      query: (...statement: [string]) =>
        router.statement((connection) => (connection ?? session.client).query(...statement)),
    },
    transaction: <T>(work: (transaction: Database) => Promise<T>, config?: Config): Promise<T> =>
      router.savepoint(
        async () => {
          const transaction = new (await transactionClass(session))(dialect, routed, session.schema);
          return work(Object.assign(transaction, { transaction: routed.transaction.bind(routed) }));
        },
        () => session.transaction(work, config),
        { isolation: config?.isolationLevel, readOnly: config?.accessMode && config.accessMode === 'read only' },
      ),
  });
  return Object.assign(new constructor(dialect, routed, session.schema), { $client, $cache });
}

/** Gets Drizzle's class of transactions from a dry run, since importing it might load another copy than the caller's. */
function transactionClass(session: Session): Promise<Database['constructor']> {
  const client = { query: async () => ({ rows: [] }), transaction: (work: (client: unknown) => unknown) => work({}) };
  return derive(session, { client, logger: { logQuery: ignore } }).transaction(async ({ constructor }) => constructor);
}

function derive(session: Session, changes: object): Session {
  return Object.assign(Object.create(session) as Session, changes);
}
