import { annotation, interceptorBinding, type AnnotationFactory } from 'sinter';
import { OPTION_NAMES, type TransactionOptions } from './options.js';

/** A moment at the end of a transaction. */
export type TransactionPhase = 'beforeCompletion' | 'afterSuccess' | 'afterFailure' | 'afterCompletion';

/**
 * Runs a method in the running transaction, or in a new one that commits when the method returns and rolls back when it
 * fails. On a class it covers the methods that return a promise or an async generator, and leaves the others alone.
 */
export const Transactional = interceptorBinding<TransactionOptions | undefined>('Transactional', {
  inherited: true,
  requires: 'transactions',
  nonbinding: OPTION_NAMES,
}) as AnnotationFactory & AnnotationFactory<TransactionOptions | undefined>;

/** Beside `Observes` or `ObservesAsync`: holds an event back until this phase. With no transaction it is not held. */
export const During = annotation<TransactionPhase>('During', { requires: 'transactions' });
