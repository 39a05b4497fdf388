import { isAnnotation, isAnnotationType, type Annotation } from './annotation.js';
import { describeValue } from './types.js';

type Members = Readonly<Record<PropertyKey, unknown>>;

const MAX_PRINTED_DEPTH = 4;

function isPlainObject(value: unknown): value is Members {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function sameValue(a: unknown, b: unknown, ignored: readonly PropertyKey[] = []): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
  // A value left out equals one whose members are all left out or nonbinding.
  const [left = {}, right = {}] = ignored.length > 0 ? [a, b] : [a ?? null, b ?? null];
  if (!isPlainObject(left) || !isPlainObject(right)) return false;
  const keys = [...Reflect.ownKeys(left), ...Reflect.ownKeys(right)];
  return keys.every((key) => ignored.includes(key) || sameValue(left[key], right[key]));
}

/** A copy of an annotation, with the nonbinding members that an extension gave its type in one container. */
export interface Reinterpreted extends Annotation {
  readonly nonbinding?: readonly PropertyKey[];
}

export function nonbindingOf(annotation: Reinterpreted): readonly PropertyKey[] {
  return annotation.nonbinding ?? annotation.type.traits.nonbinding;
}

/** Whether two annotations agree in type and value. Arrays and plain objects compare by content, without nonbinding members. */
export function sameAnnotation(a: Annotation, b: Annotation): boolean {
  return a === b || (a.type === b.type && sameValue(a.value, b.value, nonbindingOf('nonbinding' in a ? a : b)));
}

export function includesAnnotation(annotations: readonly Annotation[], wanted: Annotation): boolean {
  for (const annotation of annotations) if (sameAnnotation(annotation, wanted)) return true;
  return false;
}

export function includesAll(annotations: readonly Annotation[], wanted: readonly Annotation[]): boolean {
  for (const annotation of wanted) if (!includesAnnotation(annotations, annotation)) return false;
  return true;
}

export function distinctAnnotations(annotations: readonly Annotation[]): Annotation[] {
  return annotations.filter((a, index) => annotations.findIndex((b) => sameAnnotation(a, b)) === index);
}

function printValue(value: unknown, depth: number, hidden: readonly PropertyKey[] = []): string {
  if (depth > MAX_PRINTED_DEPTH) return '...';
  if (isAnnotationType(value)) return value.name;
  if (isAnnotation(value)) return describeAnnotation(value);
  if (Array.isArray(value)) return `[${value.map((item) => printValue(item, depth + 1)).join(', ')}]`;
  if (!isPlainObject(value)) return describeValue(value);
  const members = Object.entries(value).filter(([key]) => !hidden.includes(key));
  if (members.length === 0) return '{}';
  return `{ ${members.map(([key, member]) => `${key}: ${printValue(member, depth + 1)}`).join(', ')} }`;
}

/** An annotation as it would be written, such as `@Named("main")`. Nonbinding members are left out. */
export function describeAnnotation(annotation: Annotation): string {
  const { type, value } = annotation;
  return value === undefined ? `@${type.name}` : `@${type.name}(${printValue(value, 0, nonbindingOf(annotation))})`;
}

export function describeAnnotations(annotations: readonly Annotation[]): string {
  return annotations.map(describeAnnotation).join(' ');
}
