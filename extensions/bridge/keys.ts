import type { Type, TypeRef } from 'sinter';
import { resolveType } from 'sinter/spi';

/** What another container knows a type by: the class itself, or the key of `token.for`. */
export type ForeignKey = string | symbol | (new (...args: unknown[]) => unknown);

export function keyOf(type: Type): ForeignKey | undefined {
  return typeof type === 'function' ? (type as unknown as ForeignKey) : type.key;
}

/** Checks a list of types that a user gave. Each must have a key. */
export function requireKeyedTypes(given: readonly TypeRef[], caller: string): Type[] {
  if (!Array.isArray(given)) throw new TypeError(`${caller} takes its types as an array.`);
  return (given as readonly TypeRef[]).map((reference) => {
    const type = resolveType(reference);
    if (keyOf(type) !== undefined) return type;
    throw new TypeError(
      `${caller} got the token ${type.name}, which no other container can know. Make it with token.for(key), or alias() it to such a token.`,
    );
  });
}
