import type { MemberName } from '../metadata/declarations.js';
import { isClass, type Type } from '../metadata/types.js';
import { unicodePattern } from '../platform/patterns.js';

const memberAccesses = /* @__PURE__ */ unicodePattern('(\\bthis)?\\.([\\p{ID_Continue}$]+)', 'g');

/** The names that a class uses on `this`, and on anything else, such as a delegate. */
interface Uses {
  readonly onThis: Set<string>;
  readonly elsewhere: Set<string>;
}

const known = new WeakMap<object, Uses>();

function usesOf(prototype: object): Uses {
  if (known.has(prototype)) return known.get(prototype)!;
  const uses: Uses = { onThis: new Set(), elsewhere: new Set() };
  for (let link = prototype; link && link !== Object.prototype; link = Reflect.getPrototypeOf(link)!) {
    for (const [, self, name] of String(link.constructor).matchAll(memberAccesses()))
      (self ? uses.onThis : uses.elsewhere).add(name!);
  }
  known.set(prototype, uses);
  return uses;
}

/** An abstract method shows only where the class calls it. */
function declares(prototype: object, name: string): boolean {
  return name in prototype || usesOf(prototype).onThis.has(name);
}

/**
 * The methods that a decorator has for its own use. Abstract methods and interfaces leave no trace at run time, so a
 * method that the decorated type lacks counts as a helper only if the decorator uses it as one.
 */
export function helpersOf(prototype: object, decorated: Type): readonly MemberName[] {
  const { onThis, elsewhere } = usesOf(prototype);
  return [...onThis].filter(
    (name) =>
      !elsewhere.has(name) &&
      name in prototype &&
      !(isClass(decorated) && declares(decorated.prototype as object, name)),
  );
}
