import type { DriverCapabilities, TransactionSettings } from '../driver.js';
import { RolledBackError } from '../errors.js';
import { ISOLATIONS, checkOptions } from '../options.js';
import { isAftermath } from '../sql-state.js';

export const POSTGRES: DriverCapabilities = { isolation: ISOLATIONS, readOnly: true, savepoints: true };

/** What follows `BEGIN` or `SET TRANSACTION`. It is empty if there is nothing to set. */
export function transactionModes({ isolation, readOnly }: TransactionSettings = {}): string {
  // The level becomes part of a statement, and anyone may call a driver.
  checkOptions({ isolation, readOnly }, 'transaction()');
  const level = isolation ? ` ISOLATION LEVEL ${isolation.toUpperCase()}` : '';
  return readOnly === undefined ? level : `${level} ${readOnly ? 'READ ONLY' : 'READ WRITE'}`;
}

/**
 * Remembers that a statement failed. PostgreSQL then answers COMMIT by rolling back, without an error, and not every
 * library notices. A failure need not be the end, though: the work may have gone back to a savepoint.
 */
export class Failures {
  #last: ErrorOptions | undefined;

  async watch<T>(statement: PromiseLike<T>): Promise<T> {
    try {
      return await statement;
    } catch (cause) {
      if (!this.#last || !isAftermath(cause)) this.#last = { cause };
      throw cause;
    }
  }

  rolledBack(): RolledBackError {
    return new RolledBackError('a statement in it failed', this.#last);
  }

  /** Throws if a failure has left the transaction unable to commit. */
  async check(query: (sql: string) => PromiseLike<unknown>): Promise<void> {
    try {
      if (this.#last) await query('SELECT 1');
    } catch {
      throw this.rolledBack();
    }
  }
}
