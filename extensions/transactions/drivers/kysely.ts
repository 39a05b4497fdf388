import { IllegalStateError } from 'sinter';
import type { Isolation, OrmDriver, QueryResult, TransactionSettings } from '../driver.js';
import { Turns, ignore } from '../promises.js';
import { warnIfKeptWaiting } from '../waiting-warning.js';
import { ormDriver } from './orm.js';
import { POSTGRES, transactionModes } from './postgres.js';
import type { ClientRouter } from './router.js';

/** Enough of a Kysely instance to tell it from other things, without importing Kysely. */
interface KyselyDatabase {
  readonly isTransaction: boolean;
  selectFrom(...args: never[]): unknown;
}

/** The members of Kysely that the driver relies on. */
interface Kysely {
  readonly constructor: new (props: object) => Kysely;
  readonly isTransaction: boolean;
  readonly introspection: { readonly constructor: new (db: Kysely) => unknown };
  getExecutor(): Executor;
  withoutPlugins(): Kysely;
  selectNoFrom(select: (builder: { val(value: number): { as(name: string): unknown } }) => unknown): {
    compile(): { sql: string };
  };
  transaction(): Builder;
  startTransaction(): Builder;
  connection(): Builder;
  destroy(): Promise<void>;
}

interface Builder {
  setIsolationLevel(level: Isolation): Builder;
  setAccessMode(mode: string): Builder;
  execute<T>(work: (db: Kysely) => Promise<T>): Promise<T>;
}

interface ConnectionProvider {
  provideConnection<T>(use: (connection: KyselyConnection) => Promise<T>): Promise<T>;
}

interface Executor extends ConnectionProvider {
  withConnectionProvider(provider: ConnectionProvider): Executor;
}

interface KyselyConnection {
  executeQuery(query: object): Promise<QueryResult<unknown>>;
  streamQuery(...args: unknown[]): AsyncIterable<unknown>;
}

/** The methods that return a changed copy of an instance. */
const COPYING = [
  'withSchema',
  'withPlugin',
  'withoutPlugins',
  'withTables',
  '$extendTables',
  '$omitTables',
  '$pickTables',
];

/** A driver for Kysely on PostgreSQL or PGlite. The caller destroys the instance. */
export function kyselyDriver<Db extends KyselyDatabase>(db: Db): OrmDriver<Db> {
  const kysely = db as unknown as Kysely;
  if (typeof kysely?.getExecutor !== 'function' || kysely.isTransaction) {
    throw new TypeError('kyselyDriver() takes a Kysely instance: kyselyDriver(new Kysely({ dialect }))');
  }
  if (typeof kysely.selectNoFrom !== 'function') {
    throw new TypeError('kyselyDriver() needs Kysely 0.27 or later. Run: npm install kysely@latest');
  }
  const probe = kysely.withoutPlugins().selectNoFrom((builder) => builder.val(1).as('one'));
  if (!probe.compile().sql.includes('$1')) {
    throw new TypeError('kyselyDriver() takes an instance with a PostgreSQL dialect. For another, use ormDriver().');
  }
  const capabilities = { ...POSTGRES };
  const connections = new Connections(kysely, () => (capabilities.connections = 1));
  return ormDriver<Executor, Db>({
    capabilities,
    transaction: (work, settings) =>
      connections.share(() =>
        kysely.transaction().execute(async (transaction) => {
          const executor = transaction.getExecutor();
          const modes = transactionModes(settings);
          if (modes) await query(executor, `SET TRANSACTION${modes}`);
          return work(executor);
        }),
      ),
    query,
    client: (router) => routedCopy(kysely, router, connections) as unknown as Db,
  });
}

/** Goes past the plugins, which would rename the columns of raw SQL. */
function query(executor: Executor, sql: string, parameters: unknown[] = []): Promise<QueryResult<unknown>> {
  const node = { kind: 'RawNode', sqlFragments: [sql], parameters: [] };
  return executor.provideConnection((connection) =>
    connection.executeQuery({ sql, parameters, query: node, queryId: { queryId: 'sinter' } }),
  );
}

/** Keeps the users of one Kysely instance's connections from getting in each other's way. */
class Connections {
  readonly #streams = new Set<KyselyConnection>();
  #turns: Promise<Turns | undefined> | undefined;

  constructor(
    private readonly kysely: Kysely,
    private readonly onSingle: () => void,
  ) {}

  /** Runs `use` on a transaction's connection, and counts it for as long as it streams. */
  async noteStream<T>(connection: KyselyConnection, use: (connection: KyselyConnection) => Promise<T>): Promise<T> {
    const noted: KyselyConnection = {
      executeQuery: (...args) => connection.executeQuery(...args),
      streamQuery: (...args) => {
        this.#streams.add(noted);
        return connection.streamQuery(...args);
      },
    };
    return use(noted).finally(() => this.#streams.delete(noted));
  }

  /** Watches a statement that may be waiting for a stream. Call the result when its turn comes. */
  watchStreams(): () => void {
    if (this.#streams.size === 0) return ignore;
    const reason =
      'its turn, while a stream has the connection of a transaction. If the loop that reads the stream awaits this statement, both wait for ever. Read the rows in pages.';
    return warnIfKeptWaiting("A statement of Kysely's", () => (this.#streams.size > 0 ? reason : undefined));
  }

  /** Makes callers take turns on PGlite, whose dialects may hand its one session to all of them at once. */
  async share<T>(use: () => Promise<T>): Promise<T> {
    const turns = await (this.#turns ??= this.#inspect());
    return turns ? turns.take(use) : use();
  }

  /** Kysely hides its dialect, so the server is asked. */
  async #inspect(): Promise<Turns | undefined> {
    try {
      const { rows } = await query(this.kysely.getExecutor(), 'SELECT version()');
      if (!/emscripten|wasm|pglite/i.test(JSON.stringify(rows))) return undefined;
      this.onSingle();
      return new Turns();
    } catch (error) {
      this.#turns = undefined;
      throw error;
    }
  }
}

/** A second instance that routes each statement when it runs, so that it does not matter where it was built. */
function routedCopy(plain: Kysely, router: ClientRouter<Executor>, connections: Connections): Kysely {
  const executor = plain.getExecutor().withConnectionProvider({
    provideConnection(use) {
      const stopWatching = connections.watchStreams();
      const result = router.statement((transaction) => {
        stopWatching();
        if (transaction) return transaction.provideConnection((connection) => connections.noteStream(connection, use));
        return connections.share(() => plain.getExecutor().provideConnection(use));
      });
      return result.finally(stopWatching);
    },
  });
  // The copy that withoutPlugins() makes is of Kysely's own class, even where the instance is of a subclass.
  const { constructor } = plain.withoutPlugins();
  const dialect = { createIntrospector: (db: Kysely) => new plain.introspection.constructor(db) };
  const copy = new constructor({ config: {}, driver: { destroy: () => plain.destroy() }, dialect, executor });
  Object.setPrototypeOf(copy, Object.getPrototypeOf(plain) as object);

  const routedBuilder = (
    builder: Builder,
    inside: Builder['execute'],
    settings: TransactionSettings = {},
  ): Builder => ({
    setIsolationLevel: (isolation) =>
      routedBuilder(builder.setIsolationLevel(isolation), inside, { ...settings, isolation }),
    setAccessMode: (mode) =>
      routedBuilder(builder.setAccessMode(mode), inside, { ...settings, readOnly: mode === 'read only' }),
    execute: (work) =>
      router.savepoint(
        () => inside(work),
        () => connections.share(() => builder.execute(work)),
        settings,
      ),
  });
  const asTransaction = (): Kysely =>
    Object.defineProperty(routedCopy(plain, router, connections), 'isTransaction', { value: true });
  const copying = COPYING.filter((method) => method in plain).map((method) => [
    method,
    (...args: unknown[]) =>
      routedCopy(Reflect.apply(Reflect.get(plain, method) as () => Kysely, plain, args) as Kysely, router, connections),
  ]);
  return Object.assign(copy, Object.fromEntries(copying) as object, {
    transaction: () => routedBuilder(plain.transaction(), (work) => work(asTransaction())),
    connection: () => routedBuilder(plain.connection(), (work) => work(copy)),
    startTransaction: () => routedBuilder(plain.startTransaction(), refuseControlledTransaction),
  });
}

function refuseControlledTransaction(): never {
  throw new IllegalStateError(
    "Kysely's startTransaction() cannot be used inside a transaction. Use transaction().execute(), which sets a savepoint there.",
  );
}
