import { existsSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { refuse } from '../checks.js';
import { messageOf } from '../reporting.js';
import { DEFAULT_NAMESPACE, type Backend, type Needs } from './backend.js';
import { DurableEngine } from './engine.js';
import { lockFolder } from './folder-lock.js';
import { ifMissing, importBullmq, requirePeers } from './peers.js';
import { PglitePool } from './pglite-pool.js';
import { migrate, onPostgres } from './postgres.js';

/** Long, since no other process could take over, and a busy one would only take its own deliveries again. */
const LOCK_DURATION = 600_000;

/** Whoever held these jobs is gone. This lets BullMQ's first search for stalled jobs find them, with no wait. */
const EXPIRE_LOCKS = `
  update job set locked_until_ms = 0, stalled_marked = true where state = 'active';
  delete from meta where field = 'stalled-check'`;

/**
 * BullMQ on PGlite in `folder`, which is created if need be. It opens no port, and serves one container at a time.
 * It needs `bullmq` and `@electric-sql/pglite`.
 */
export function embeddedEngine(folder: string): DurableEngine {
  if (typeof folder !== 'string' || folder === '') refuse('embeddedEngine()', 'the folder', 'a path', folder);
  const path = resolve(folder);
  return new DurableEngine((needs) => open(path, needs));
}

async function open(folder: string, { onError }: Needs): Promise<Backend> {
  const { bullmq, '@electric-sql/pglite': pglite } = await requirePeers('embeddedEngine()', {
    bullmq: importBullmq(),
    '@electric-sql/pglite': import('@electric-sql/pglite').catch(ifMissing('@electric-sql/pglite')),
  });
  const unlock = await lockFolder(folder, onError);
  let pool: PglitePool | undefined;
  const close = async (): Promise<void> => {
    try {
      await pool?.end();
    } finally {
      await unlock();
    }
  };
  try {
    pool = new PglitePool(await openDatabase(folder, (path) => pglite.PGlite.create(path))).on('error', onError);
    await pool.query(`set search_path to ${bullmq.DEFAULT_SCHEMA}`);
    await migrate(bullmq, pool);
    await pool.query(EXPIRE_LOCKS).catch(onError);
  } catch (error) {
    await close().catch(onError);
    throw error;
  }
  const settings = { namespace: DEFAULT_NAMESPACE, lockDuration: LOCK_DURATION };
  return { ...onPostgres(bullmq, pool), ...settings, onError, check: () => undefined, close };
}

/** A process that is killed while it creates the database leaves half of one, which holds no event yet. */
async function openDatabase<T>(folder: string, create: (path: string) => Promise<T>): Promise<T> {
  const path = join(folder, 'pglite');
  const unfinished = join(folder, 'pglite.unfinished');
  if (existsSync(unfinished)) await rm(path, { recursive: true, force: true });
  const isNew = !existsSync(path);
  if (isNew) await writeFile(unfinished, '');
  const database = await create(path).catch((cause: unknown) => {
    if (isNew) throw cause;
    throw new Error(
      `The events in ${folder} cannot be opened: ${messageOf(cause)}. If another version of PGlite wrote them, ` +
        'go back to that one until they are delivered, and then remove the folder.',
      { cause },
    );
  });
  await rm(unfinished, { force: true });
  return database;
}
