export const PATIENCE_SECONDS = 5;

/**
 * Warns if `name` is still waiting after a while, and `suspicion` then gives a reason to fear that it always will. It
 * cannot be an error: nothing shows whether what it waits for is merely slow. Call the result when the wait ends.
 */
export function warnIfKeptWaiting(name: string, suspicion: () => string | undefined): () => void {
  // The timer keeps the process alive on purpose: a deadlocked script would otherwise exit without a word.
  const timer = setTimeout(() => {
    const reason = suspicion();
    if (!reason) return;
    process.emitWarning(`${name} has waited ${PATIENCE_SECONDS} seconds for ${reason}`, {
      code: 'SINTER_TRANSACTION_WAITING',
    });
  }, PATIENCE_SECONDS * 1000);
  return () => clearTimeout(timer);
}
