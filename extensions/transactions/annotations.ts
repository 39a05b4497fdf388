import { annotation, interceptorBinding } from 'sinter';

/** A moment at the end of a transaction. */
export type TransactionPhase = 'beforeCompletion' | 'afterSuccess' | 'afterFailure' | 'afterCompletion';

/**
 * Runs an `async` method in the running transaction, or in a new one that commits when the method returns and rolls
 * back when it fails. On a class it covers the `async` methods and leaves the others alone.
 */
export const Transactional = interceptorBinding('Transactional', { inherited: true, requires: 'transactions' });

/** Beside `Observes` or `ObservesAsync`: holds an event back until this phase. With no transaction it is not held. */
export const During = annotation<TransactionPhase>('During', { requires: 'transactions' });
