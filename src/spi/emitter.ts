import type { AnnotationLike } from '../metadata/annotation.js';
import { createDependency, type Dependency } from '../metadata/dependency.js';
import type { TypeRef, ValueOf } from '../metadata/types.js';

/** How `fireAsync` and `post` deliver an event. */
export interface DeliveryOptions {
  /** The default is `'serial'`. `'parallel'` runs observers of equal priority together. */
  readonly mode?: 'serial' | 'parallel';
  /** How many observers run at once in parallel mode. The default is no limit. */
  readonly concurrency?: number;
  /** Milliseconds for the whole delivery. The default is no limit. */
  readonly timeout?: number;
  /** Cancels the delivery: observers that have not started are skipped. */
  readonly signal?: AbortSignal;
  /** Whether synchronous observers are notified first. The default is true. */
  readonly syncObservers?: boolean;
}

/** Fires events. Observers run in ascending priority. */
export interface Emitter<T> {
  /** A child with more qualifiers, and perhaps a narrower type. */
  select(...qualifiers: readonly AnnotationLike[]): Emitter<T>;
  /** A child for a narrower type, with these qualifiers too. */
  select<K extends TypeRef>(subtype: K, ...qualifiers: readonly AnnotationLike[]): Emitter<ValueOf<K>>;
  /** Notifies the synchronous observers, and returns how many were called. */
  fire(event: T): number;
  /** Notifies the synchronous observers at once and the others later. Resolves with the event. */
  fireAsync<E extends T>(event: E, options?: DeliveryOptions): Promise<E>;
  /** `fireAsync`, with failures sent to `onError`. */
  post(event: T, options?: DeliveryOptions): void;
  /** How many observer methods match the event, synchronous or not. */
  countObservers(event: T): number;
}

/** `Emitter.of(Type, ...qualifiers)` injects an `Emitter`. */
export const Emitter = {
  /** The dependency on an emitter of `type`, whose events have these qualifiers. */
  of<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): Dependency<Emitter<ValueOf<K>>> {
    return createDependency('emitter', type, qualifiers, 'Emitter.of()');
  },
};

// Merges with the real ones where the DOM's or Node's types are loaded, and stands in for them elsewhere.
declare global {
  interface AbortSignal {}
  interface URL {}
}
