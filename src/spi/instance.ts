/// <reference lib="esnext.disposable" preserve="true" />
import type { AnnotationLike } from '../metadata/annotation.js';
import { createDependency, type Dependency } from '../metadata/dependency.js';
import type { TypeRef, ValueOf } from '../metadata/types.js';
import type { Bean } from './bean.js';

/** One bean's instance, made on the first `get`. */
export interface Handle<T> extends AsyncDisposable {
  /** The bean that it gives an instance of. */
  readonly bean: Bean;
  /** Gives the same instance each time. Throws `IllegalStateError` once that is destroyed. */
  get(): T;
  /** The same, for a bean that is created asynchronously. */
  getAsync(): Promise<T>;
  /** Does nothing before the first `get`, or a second time. */
  destroy(): Promise<void>;
}

/** Lazy, programmatic lookup. Iteration and the checks see the beans that are left after tie-breaking. */
export interface Instance<T> extends Iterable<T>, AsyncIterable<T> {
  /** The one matching bean. Throws `UnsatisfiedResolutionError` or `AmbiguousResolutionError` otherwise. */
  get(): T;
  /** The same, for a bean that is created asynchronously. */
  getAsync(): Promise<T>;
  /** A child with more qualifiers, and perhaps a narrower type. `Default` applies only while none is given. */
  select(...qualifiers: readonly AnnotationLike[]): Instance<T>;
  /** A child for a narrower type, with these qualifiers too. */
  select<K extends TypeRef>(subtype: K, ...qualifiers: readonly AnnotationLike[]): Instance<ValueOf<K>>;
  /** Whether no bean matches. */
  isUnsatisfied(): boolean;
  /** Whether several beans tie. */
  isAmbiguous(): boolean;
  /** Whether `get` would find its bean. */
  isResolvable(): boolean;
  /** Destroys a dependent instance, or the current instance behind a proxy. */
  destroy(instance: T): Promise<void>;
  /** Picks the bean at once, failing as `get` does, but creates nothing yet. */
  handle(): Handle<T>;
  /** Every pass makes new handles. */
  handles(): Iterable<Handle<T>>;
}

/** `Instance.of(Type, ...annotations)` injects an `Instance`. */
export const Instance = {
  /** The dependency on a lookup of `type` with these annotations. */
  of<K extends TypeRef>(type: K, ...annotations: readonly AnnotationLike[]): Dependency<Instance<ValueOf<K>>> {
    return createDependency('instance', type, annotations, 'Instance.of()');
  },
};
