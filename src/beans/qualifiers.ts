import type { Annotation } from '../metadata/annotation.js';
import { distinctAnnotations } from '../metadata/annotation-values.js';
import { Any, Default, Named } from '../metadata/built-in-annotations.js';

export const ONLY_DEFAULT: readonly Annotation[] = Object.freeze([Default()]);
export const ONLY_ANY: readonly Annotation[] = Object.freeze([Any()]);
export const UNQUALIFIED_BEAN: readonly Annotation[] = Object.freeze([Any(), Default()]);

export function orDefault(qualifiers: readonly Annotation[]): readonly Annotation[] {
  return qualifiers.length > 0 ? qualifiers : ONLY_DEFAULT;
}

/** Whether the qualifier costs a bean its implicit `Default`. */
export function isDistinguishing({ type }: Annotation): boolean {
  return type !== Any && type !== Named && type !== Default;
}

/** Adds `Any`, and `Default` where nothing but names was declared. */
export function completeQualifiers(declared: readonly Annotation[]): readonly Annotation[] {
  if (declared.length === 0) return UNQUALIFIED_BEAN;
  const implicit = declared.some(isDistinguishing) ? ONLY_ANY : UNQUALIFIED_BEAN;
  return distinctAnnotations([...implicit, ...declared]);
}

/** Gives a valueless `Named` its default name. */
export function withDefaultName(qualifiers: readonly Annotation[], name: string): Annotation[] {
  return qualifiers.map((qualifier) => (isUnnamed(qualifier) ? Named(name) : qualifier));
}

export function isUnnamed({ type, value }: Annotation): boolean {
  return type === Named && value === undefined;
}

export function isExplicit({ type }: Annotation): boolean {
  return type.explicit;
}
