import { Implements } from './built-in-annotations.js';
import { declarationsOf } from './declarations.js';
import { dereference, isType, parentOf, Token, type Type, type TypeRef } from './types.js';
import { originalOf } from './wrappers.js';

export function addTypeClosure(types: Type[], type: Type): Type[] {
  if (types.includes(type)) return types;
  types.push(type);
  if (type instanceof Token) {
    for (const supertype of type.supertypes) addTypeClosure(types, supertype);
    return types;
  }
  const parent = originalOf(type) ?? parentOf(type);
  if (parent) addTypeClosure(types, parent);
  for (const annotation of declarationsOf(type)?.annotations ?? []) {
    if (annotation.type !== Implements) continue;
    const implemented = (annotation.value as readonly TypeRef[]).map(dereference);
    for (const supertype of implemented.filter(isType)) addTypeClosure(types, supertype);
  }
  return types;
}

/** The type, its ancestors, the tokens that they implement or extend, and `Object`. */
export function typeClosure(type: Type): readonly Type[] {
  const types = addTypeClosure([], type);
  if (!types.includes(Object)) types.push(Object);
  return types;
}
