import type { Connection, TransactionDriver } from '../driver.js';
import { Failures, POSTGRES, transactionModes } from './postgres.js';

/** The part of PGlite that the driver uses. */
export interface PGliteDatabase {
  transaction<T>(work: (connection: Connection) => Promise<T>): Promise<T>;
}

/** A driver for PGlite. It has one connection, so transactions take turns. The caller closes the database. */
export function pgliteDriver(database: PGliteDatabase): TransactionDriver {
  if (typeof database?.transaction !== 'function') {
    throw new TypeError('pgliteDriver() takes a PGlite database: pgliteDriver(await PGlite.create())');
  }
  return {
    capabilities: { ...POSTGRES, connections: 1 },
    transaction: (work, settings) =>
      database.transaction(async (transaction) => {
        const modes = transactionModes(settings);
        if (modes) await transaction.query(`SET TRANSACTION${modes}`);
        // Up to 0.5.14, PGlite reports success when PostgreSQL answers COMMIT by rolling back.
        const failures = new Failures();
        const query: Connection['query'] = (...statement) => failures.watch(transaction.query(...statement));
        const result = await work(Object.assign(Object.create(transaction) as Connection, { query }));
        await failures.check((sql) => transaction.query(sql));
        return result;
      }),
  };
}
