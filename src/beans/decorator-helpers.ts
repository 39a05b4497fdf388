import type { MemberName } from '../metadata/declarations.js';
import { isClass, type Type } from '../metadata/types.js';

const known = new WeakMap<object, readonly MemberName[]>();

/** The names that the methods call on `this` and never on anything else, such as the delegate. */
function calledOnlyOnThis(prototype: object): MemberName[] {
  const [onThis, elsewhere] = [new Set<string>(), new Set<string>()];
  for (let link = prototype; link && link !== Object.prototype; link = Reflect.getPrototypeOf(link)!) {
    for (const [, self, name] of String(link.constructor).matchAll(/(\bthis)?\.([\p{ID_Continue}$]+)/gu))
      (self ? onThis : elsewhere).add(name!);
  }
  return [...onThis].filter((name) => !elsewhere.has(name) && name in prototype);
}

/**
 * The methods that a decorator has for its own use. Abstract methods and interfaces leave no trace at run time, so a
 * method that the decorated type lacks counts as a helper only if the decorator uses it as one.
 */
export function helpersOf(prototype: object, decorated: Type): readonly MemberName[] {
  if (!known.has(prototype)) known.set(prototype, calledOnlyOnThis(prototype));
  return known.get(prototype)!.filter((name) => !isClass(decorated) || !(name in decorated.prototype));
}
