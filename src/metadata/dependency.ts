import { toAnnotation, type Annotation, type AnnotationLike } from './annotation.js';
import type { TypeRef, ValueOf } from './types.js';

/** How an injection point is filled. */
export type DependencyKind = 'bean' | 'optional' | 'all' | 'instance' | 'emitter' | 'factory' | 'assisted';

/** Describes what to inject, where a bare type doesn't say enough. `T` is the injected value. */
export class Dependency<T = unknown> {
  /** Carries `T` for the compiler, and is never set. */
  declare readonly valueType?: { readonly dependency: T };

  constructor(
    /** How the point is filled. */
    readonly kind: DependencyKind,
    /** The required type. */
    readonly type: TypeRef,
    /** The qualifiers and other annotations of the point. */
    readonly annotations: readonly Annotation[],
    /** Of a factory: how many arguments its `create` takes. */
    readonly assistedCount = 0,
  ) {}
}

/** An entry of a dependency list. */
export type Injectable = TypeRef | Dependency;

/** The value that an entry of a dependency list injects. */
export type Injected<D> = D extends Dependency<infer T> ? T : ValueOf<D>;

/** The arguments that a dependency list injects. */
export type InjectedAll<L extends readonly Injectable[]> = { -readonly [I in keyof L]: Injected<L[I]> };

export function createDependency<T>(
  kind: DependencyKind,
  type: TypeRef,
  annotations: readonly AnnotationLike[],
  caller: string,
): Dependency<T> {
  return new Dependency(
    kind,
    type,
    annotations.map((annotation) => toAnnotation(annotation, caller)),
  );
}

/** Injects the one bean that has the type and the qualifiers among `annotations`. */
export function dep<K extends TypeRef>(type: K, ...annotations: readonly AnnotationLike[]): Dependency<ValueOf<K>> {
  return createDependency('bean', type, annotations, 'dep()');
}

/** Injects the matching bean, or `undefined` if there is none. */
export function optional<K extends TypeRef>(
  type: K,
  ...annotations: readonly AnnotationLike[]
): Dependency<ValueOf<K> | undefined> {
  return createDependency('optional', type, annotations, 'optional()');
}

/** Injects every enabled match, highest `Priority` first and then in the order added. The default qualifier is `Any`. */
export function all<K extends TypeRef>(type: K, ...annotations: readonly AnnotationLike[]): Dependency<ValueOf<K>[]> {
  return createDependency('all', type, annotations, 'all()');
}

/** Marks a constructor parameter or a field that the caller of `Factory.create` supplies. */
export function assisted<T>(): Dependency<T> {
  return new Dependency('assisted', Object, []);
}
