interface DatabaseError {
  readonly code?: unknown;
  readonly sqlState?: unknown;
  readonly originalCode?: unknown;
  readonly meta?: { readonly driverAdapterError?: unknown };
  readonly cause?: unknown;
}

/** Narrower than the standard's five characters, to tell it from Node's `EPIPE` and Prisma's `P2002`. */
const SQL_STATE = /^(\d[\dA-Z]|P0|XX)[\dA-Z]{3}$/;
const MAX_CAUSES = 16;

/** The database's code for an error, under whatever an ORM or the application has wrapped around it. */
export function sqlState(error: unknown): string | undefined {
  for (let depth = 0; error && depth < MAX_CAUSES; depth++) {
    const { code, sqlState: state, originalCode, meta, cause } = error as DatabaseError;
    const found = [code, state, originalCode].find((value) => typeof value === 'string' && SQL_STATE.test(value));
    if (found) return found as string;
    // Prisma's code for a write conflict or a deadlock.
    if (code === 'P2034') return '40001';
    error = meta?.driverAdapterError ?? cause;
  }
  return undefined;
}

/** Whether it is a serialization failure or a deadlock, which a second try may get past. */
export function isConflict(error: unknown): boolean {
  const state = sqlState(error);
  return state === '40001' || state === '40P01';
}

/** Whether the database refused a commit. A lost connection or a server that is going down says nothing of it. */
export function isRefusal(error: unknown): boolean {
  const state = sqlState(error);
  return state !== undefined && !/^(08|57P|58|XX|40003)/.test(state);
}

/** Whether PostgreSQL refused a statement only because an earlier one in the transaction had failed. */
export function isAftermath(error: unknown): boolean {
  return sqlState(error) === '25P02';
}
