import type { Connection, TransactionDriver } from './driver.js';

/** The part of PGlite that the driver uses. */
interface PGliteDatabase {
  transaction<T>(work: (connection: Connection) => Promise<T>): Promise<T>;
}

/** A driver for PGlite. It has one connection, so transactions take turns. The caller closes the database. */
export function pgliteDriver(database: PGliteDatabase): TransactionDriver {
  if (typeof database?.transaction !== 'function') {
    throw new TypeError('pgliteDriver() takes a PGlite database: pgliteDriver(await PGlite.create())');
  }
  return { transaction: (work) => database.transaction(work) };
}
