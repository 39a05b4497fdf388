import { declarationsOf, isAnnotatedByAnotherCopy } from './declarations.js';
import { isClass, parentOf, type Class } from './types.js';
import { originalOf } from './wrappers.js';

export function exportedClassesOf(namespace: object): Class[] {
  const exports = Object.values(namespace) as unknown[];
  // Node offers the exports of a CommonJS file under `default`.
  const commonJs: unknown = 'default' in namespace ? namespace.default : undefined;
  if (typeof commonJs === 'object' && commonJs !== null) exports.push(...(Object.values(commonJs) as unknown[]));
  return [...new Set(exports)].filter(isClass);
}

export function bearsAnnotations(type: Class): boolean {
  if (declarationsOf(type) || isAnnotatedByAnotherCopy(type)) return true;
  const next = originalOf(type) ?? parentOf(type);
  return next !== undefined && bearsAnnotations(next);
}

/** The exports of a module that are classes with an annotation on themselves or a member, each once. */
export function annotatedClassesOf(namespace: object): Class[] {
  return exportedClassesOf(namespace).filter(bearsAnnotations);
}
