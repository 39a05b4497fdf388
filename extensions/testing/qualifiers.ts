import type { Annotation, AnnotationLike } from 'sinter';
import { isAnnotation, sameAnnotation } from 'sinter/spi';

/** A qualifier that needs no value may be given uncalled. */
export function toQualifiers(given: readonly AnnotationLike[]): Annotation[] {
  return given.map((qualifier) => (isAnnotation(qualifier) ? qualifier : qualifier()));
}

export function includesAll(present: readonly Annotation[], wanted: readonly Annotation[]): boolean {
  return wanted.every((qualifier) => present.some((other) => sameAnnotation(other, qualifier)));
}
