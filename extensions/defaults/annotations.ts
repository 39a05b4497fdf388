import { annotation, type AnnotationDecorator, type AnnotationLike, type AnnotationType, type TypeRef } from 'sinter';
import { isType } from 'sinter/spi';

/** The beans that a condition looks for. Without qualifiers it means `Default`. */
export interface BeanMatch {
  /** The type that the bean must have. */
  readonly type: TypeRef;
  /** The qualifiers that it must have. */
  readonly qualifiers: readonly AnnotationLike[];
}

/** The type of `DefaultBean`. */
export interface DefaultBeanAnnotation extends AnnotationType<readonly TypeRef[]> {
  /** Makes the annotation for these types. */
  (...types: readonly TypeRef[]): AnnotationDecorator<readonly TypeRef[]>;
}

/** The type of `ConditionalOnBean` and `ConditionalOnMissingBean`. */
export interface ConditionAnnotation extends AnnotationType<BeanMatch> {
  /** Makes the condition on a bean with this type and these qualifiers. */
  (type: TypeRef, ...qualifiers: readonly AnnotationLike[]): AnnotationDecorator<BeanMatch>;
}

/**
 * The bean or producer exists only if no ordinary bean has one of these types with its qualifiers. By default the
 * types are those that it `Implements`, else its own class or produced type.
 */
export const DefaultBean: DefaultBeanAnnotation = annotation('DefaultBean', {
  requires: 'defaults',
  from: (...types: readonly TypeRef[]) => types.map((type) => checked(type, 'DefaultBean')),
});

/** The bean or producer exists only if another bean matches. The default qualifier is `Default`. */
export const ConditionalOnBean: ConditionAnnotation = condition('ConditionalOnBean');

/** The bean or producer exists only if no other bean matches. The default qualifier is `Default`. */
export const ConditionalOnMissingBean: ConditionAnnotation = condition('ConditionalOnMissingBean');

function condition(name: string): ConditionAnnotation {
  return annotation(name, {
    requires: 'defaults',
    repeatable: true,
    from: (type: TypeRef, ...qualifiers: readonly AnnotationLike[]): BeanMatch => ({
      type: checked(type, name),
      qualifiers,
    }),
  });
}

function checked(type: TypeRef, name: string): TypeRef {
  const isForward = typeof type === 'object' && type !== null && 'resolve' in type;
  if (isForward || isType(type)) return type;
  throw new TypeError(
    type === undefined
      ? `${name}() got undefined for a type. A circular import is the usual cause: write forward(() => TheClass).`
      : `${name}() needs a class or a token. As a decorator it must be called, with parentheses.`,
  );
}
