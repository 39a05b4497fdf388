import { Implements } from './built-in-annotations.js';
import { declarationsOf, isAnnotatedByAnotherCopy } from './declarations.js';
import { lineageOf } from './type-model.js';
import { dereference, isClass, isType, parentOf, Token, type Class, type Type, type TypeRef } from './types.js';

export function addTypeClosure(types: Type[], type: Type): Type[] {
  if (types.includes(type)) return types;
  types.push(type);
  if (type instanceof Token) {
    for (const supertype of type.supertypes) addTypeClosure(types, supertype);
    return types;
  }
  const parent = parentOf(type);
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

/** The exports of a module that are classes with an annotation on themselves or a member, each once. */
export function annotatedClassesOf(namespace: object): Class[] {
  const exports = Object.values(namespace) as unknown[];
  // Node offers the exports of a CommonJS file under `default`.
  const commonJs: unknown = 'default' in namespace ? namespace.default : undefined;
  if (typeof commonJs === 'object' && commonJs !== null) exports.push(...(Object.values(commonJs) as unknown[]));
  const isAnnotated = (owner: Class): boolean => declarationsOf(owner) !== undefined || isAnnotatedByAnotherCopy(owner);
  return [...new Set(exports)].filter(isClass).filter((type) => lineageOf(type).some(isAnnotated));
}
