import { isObject } from '../../metadata/types.js';
import { Lifetime } from './lifetime.js';
import type { Owner } from './owner.js';

/**
 * Finds the lifetime of a dependent object, without keeping the object alive. A producer may hand out an object that
 * exists already, so one object can have several: its own first, and then one for each product with something to destroy.
 */
export class Claims {
  readonly #byObject = new WeakMap<object, Lifetime[]>();
  /** By `typeof`: the beans that have given such a primitive with something to destroy. Names retain no closed child. */
  readonly #primitives = new Map<string, Set<string>>();

  update(lifetime: Lifetime): void {
    const { value, needsDestroying } = lifetime;
    if (!isObject(value)) {
      const givers = this.#primitives.get(typeof value) ?? new Set();
      if (needsDestroying) this.#primitives.set(typeof value, givers.add(lifetime.bean.bean.toString()));
      return;
    }
    const claims = this.#byObject.get(value) ?? this.#byObject.set(value, []).get(value)!;
    const position = claims.lastIndexOf(lifetime);
    const isFirst = position === 0 || claims.length === 0;
    const belongs = lifetime.state === 'alive' && (isFirst || needsDestroying);
    if (belongs && position < 0) claims.push(lifetime);
    else if (!belongs && position >= 0) claims.splice(position, 1);
  }

  /** The newest lifetime of `value` that `owner` has and that has something to destroy. */
  heldBy(owner: Owner | undefined, value: unknown): Lifetime | undefined {
    const known = isObject(value) ? this.#byObject.get(value) : [...(owner?.dependents ?? [])];
    const isIt = (held: Owner): held is Lifetime =>
      held instanceof Lifetime && held.parent === owner && held.needsDestroying && Object.is(held.value, value);
    return (known as readonly Owner[] | undefined)?.findLast(isIt);
  }

  /** The lifetime of whatever made `value`. */
  first(value: unknown): Lifetime | undefined {
    return isObject(value) ? this.#byObject.get(value)?.[0] : undefined;
  }

  /** The beans that `value` may have come from, if it has no identity to find it by. */
  suspectsOf(value: unknown): string[] {
    return isObject(value) ? [] : [...(this.#primitives.get(typeof value) ?? [])];
  }
}
