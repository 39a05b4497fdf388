import { Dependency, type InjectedAll } from '../metadata/dependency.js';
import type { TypeRef, ValueOf } from '../metadata/types.js';

/** Creates instances of a dependent class whose `assisted()` parameters and fields are `A`. They belong to the caller. */
export interface Factory<T, A extends readonly unknown[] = []> {
  /** A new instance, with `args` in its `assisted()` parameters, and then in its `assisted()` fields, base class first. */
  create(...args: A): T;
  /** The same, for a class that is created asynchronously. */
  createAsync(...args: A): Promise<T>;
  /** Runs its destruction hooks, and destroys its dependents. */
  destroy(instance: T): Promise<void>;
}

/** `Factory.of(Class, assisted<A>(), ...)` injects a `Factory`. */
export const Factory = {
  /** The dependency on a factory of `type`, whose caller passes these parameters. */
  of<K extends TypeRef, const L extends readonly Dependency[]>(
    type: K,
    ...parameters: L
  ): Dependency<Factory<ValueOf<K>, InjectedAll<L>>> {
    if (!parameters.every((parameter) => parameter instanceof Dependency && parameter.kind === 'assisted')) {
      throw new TypeError('Factory.of() takes a class, and then one assisted() for each argument of create().');
    }
    return new Dependency('factory', type, [], parameters.length);
  },
};
