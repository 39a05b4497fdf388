import { isObject } from '../../metadata/types.js';
import { Lifetime } from './lifetime.js';
import type { Owner } from './owner.js';

/** Beyond this many different primitives from one bean, any of their type may be its own. */
const MAX_MARKS = 256;

/** Enough to tell most primitives apart, without keeping a long text alive. */
function markOf(value: unknown): string {
  const text = String(value);
  return `${typeof value} ${text.length} ${text.slice(-12)}`;
}

/**
 * Finds the lifetime of a dependent object, without keeping the object alive. A producer may hand out an object that
 * exists already, so one object can have several: its own first, and then one for each product with something to destroy.
 */
export class Claims {
  readonly #byObject = new WeakMap<object, Lifetime[]>();
  /** The marks of the primitives with something to destroy, by the name of their bean, which retains no closed child. */
  readonly #primitives = new Map<string, Set<string>>();

  update(lifetime: Lifetime): void {
    const { value, needsDestroying } = lifetime;
    if (!isObject(value))
      return needsDestroying ? this.#notePrimitive(lifetime.bean.bean.toString(), value) : undefined;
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
    if (isObject(value)) return [];
    const givers = [...this.#primitives].filter(([, marks]) => marks.has(markOf(value)) || marks.has(typeof value));
    return givers.map(([giver]) => giver);
  }

  #notePrimitive(giver: string, value: unknown): void {
    const marks = this.#primitives.get(giver) ?? new Set();
    this.#primitives.set(giver, marks.add(marks.size < MAX_MARKS ? markOf(value) : typeof value));
  }
}
