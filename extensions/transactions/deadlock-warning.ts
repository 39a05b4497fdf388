import type { UnitOfWork } from './unit-of-work.js';

const PATIENCE_SECONDS = 5;

/**
 * Warns if the call `name` still has no connection after a while, and the transaction that started it still holds one.
 * It cannot be an error: nothing shows whether `origin` awaits the call or is merely slow. Clear the timer on connecting.
 */
export function warnOfDeadlock(name: string, origin: UnitOfWork | undefined): NodeJS.Timeout | undefined {
  if (!origin?.connection) return undefined;
  // The timer keeps the process alive on purpose: a deadlocked script would otherwise exit without a word.
  return setTimeout(() => {
    if (!origin.connection) return;
    process.emitWarning(
      `${name} has waited ${PATIENCE_SECONDS} seconds for a connection, while the transaction of ${origin.name}, which started it, is still open. ` +
        'If that one awaits it and no other connection comes free (PGlite has only one), both wait for ever. ' +
        "Start it after the commit, as from an observer with @During('afterSuccess'), or don't await it.",
      { code: 'SINTER_TRANSACTION_WAITING' },
    );
  }, PATIENCE_SECONDS * 1000);
}
