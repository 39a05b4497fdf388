import type * as BullMQ from 'bullmq';
import type { Client, Pool, PoolConfig } from 'pg';
import { briefly } from '../waiting.js';
import type { Link, Needs } from './backend.js';
import { ifMissing, importBullmq, requirePeers } from './peers.js';

/** Does not wait for the server. BullMQ's schema is brought up to date when it is first reached. */
export async function connectToPostgres(settings: PoolConfig, needs: Needs): Promise<Link> {
  const { bullmq, pg } = await requirePeers('bullmqEngine() on PostgreSQL', {
    bullmq: importBullmq(),
    pg: import('pg').catch(ifMissing('pg')),
  });
  const pool = new pg.default.Pool({
    keepAlive: true,
    ...settings,
    // The options of a pool hide it from a spread.
    password: settings.password,
    connectionTimeoutMillis: settings.connectionTimeoutMillis || needs.timeout,
    // Each worker keeps one connection to listen on.
    max: (settings.max ?? 10) + needs.workers,
    ...withSearchPath(settings, bullmq.DEFAULT_SCHEMA),
  });
  pool.setMaxListeners(0).on('error', needs.onError);
  const cutConnections = watchConnections(pool);

  const prepare = async (): Promise<void> => {
    const client = await pool.connect();
    try {
      await migrate(bullmq, client);
    } finally {
      client.release(true);
    }
  };
  let prepared: Promise<void> | undefined;
  return {
    ...onPostgres(bullmq, pool),
    check: () =>
      (prepared ??= prepare().catch((error: unknown) => {
        prepared = undefined;
        throw error;
      })),
    close: () => briefly(pool.end()).then(cutConnections),
  };
}

/**
 * Listens to each connection of the pool, and gives a function that cuts those that are left. To a server that does
 * not answer, they would keep the process alive.
 */
function watchConnections(pool: Pool): () => void {
  const open = new Set<Client>();
  pool.on('connect', (connected) => {
    const client = connected as unknown as Client;
    // Neither the pool nor BullMQ listens to every borrowed client, so a cut connection would end the process.
    // The borrower hears of it through its statement.
    client.on('error', () => {});
    open.add(client.once('end', () => open.delete(client)));
  });
  return () => {
    for (const client of open) client.connection.stream.destroy();
  };
}

/** BullMQ's statements name no schema. Options in a URL would displace ours, so they are moved out of it. */
function withSearchPath({ connectionString, options }: PoolConfig, schema: string): PoolConfig {
  const [address, query] = connectionString?.split(/\?(.*)/s) ?? [];
  const parameters = new URLSearchParams(query);
  const given = parameters.get('options') ?? options ?? '';
  parameters.delete('options');
  return {
    connectionString: query ? `${address}?${parameters.toString()}` : connectionString,
    options: `${given} -c search_path=${schema}`,
  };
}

export function onPostgres(bullmq: typeof BullMQ, pool: object): Omit<Link, 'check' | 'close'> {
  const factory = bullmq.createPostgresBackend as unknown as Link['factory'];
  return { bullmq, connection: pool, factory, prefersBatches: true };
}

/** Looks first, since migrating needs rights that a role may lack where the schema is up to date. */
export async function migrate(bullmq: typeof BullMQ, client: BullMQ.PgQueryable): Promise<void> {
  const version = await bullmq.assertSchemaCompatibility(client).catch((error: unknown) => {
    if (error instanceof bullmq.SchemaMigrationRequiredError) return 0;
    throw error;
  });
  if (version < bullmq.LATEST_SCHEMA_VERSION) await bullmq.runMigrations(client);
}
