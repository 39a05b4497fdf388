import type { Locate } from '../errors/place.js';
import { describeValue, isObject } from './types.js';

/** What an annotation type means to the container. */
export type AnnotationKind = 'plain' | 'qualifier' | 'scope' | 'stereotype' | 'interceptorBinding';

/** A kind of annotation, such as `Named`. `V` is the type of its value. */
export interface AnnotationType<V = unknown> {
  /** Names it in messages. Types compare by identity. */
  readonly name: string;
  /** What it was defined as. `BeanManager.kindOf` also knows what extensions made of it. */
  readonly kind: AnnotationKind;
  /** Whether it is a qualifier with the option `explicit`. */
  readonly explicit: boolean;
  /** Carries `V` for the compiler, and is never set. */
  readonly valueType?: { readonly annotation: V };
  /** @internal */
  readonly traits: Traits;
}

/** An annotation type with a value, such as `Named('main')`. */
export interface Annotation<V = unknown> {
  /** What kind of annotation it is, such as `Named`. */
  readonly type: AnnotationType<V>;
  /** What it was given, such as `'main'`. */
  readonly value: V;
}

/** An annotation that can decorate a class, a member or, under legacy decorators, a parameter. */
export interface AnnotationDecorator<V = unknown> extends Annotation<V> {
  /** Puts the annotation on what it decorates. */
  (target: unknown, context?: unknown, detail?: unknown): void;
}

/** An annotation type that is called with its value. */
export interface AnnotationFactory<V = void> extends AnnotationType<V> {
  /** Makes an annotation with this value. */
  (...value: [V] extends [void] ? [] : undefined extends V ? [value?: V] : [value: V]): AnnotationDecorator<V>;
}

/** An annotation, or a type that needs no value and so may stand for one. */
export type AnnotationLike = Annotation | (AnnotationType & (() => Annotation));

/** @internal */
export interface Traits {
  readonly kind: AnnotationKind;
  readonly inherited: boolean;
  readonly repeatable: boolean;
  readonly nonbinding: readonly PropertyKey[];
  readonly requires: string | undefined;
  /** Of a qualifier: whether a lookup with just `Any` passes its beans over. */
  readonly explicit: boolean;
  /** Of a scope: whether its beans are proxied. */
  readonly normal: boolean;
  /** What a stereotype holds, or an interceptor binding carries. */
  readonly carries: readonly Annotation[];
  /** Whether `annotation()` made it. */
  readonly custom: boolean;
  /** The call of `annotation()` or `qualifier()` that made it. */
  readonly madeAt: Locate | undefined;
}

/** Whether `value` is an annotation type, such as `Named`. */
export function isAnnotationType(value: unknown): value is AnnotationType {
  return typeof value === 'function' && 'traits' in value;
}

/** Whether `value` is an annotation, such as `Named("main")`. */
export function isAnnotation(value: unknown): value is Annotation {
  return isObject(value) && isAnnotationType((value as Partial<Annotation>).type);
}

export function toAnnotation(value: unknown, caller: string): Annotation {
  if (isAnnotation(value)) return value;
  if (isAnnotationType(value)) return (value as AnnotationFactory)();
  throw new TypeError(
    `${caller} needs an annotation, such as Singleton() or Named('main'), but got ${describeValue(value)}.`,
  );
}

export function toAnnotationType(value: unknown, caller: string): AnnotationType {
  if (isAnnotationType(value)) return value;
  if (isAnnotation(value)) return value.type;
  throw new TypeError(`${caller} needs an annotation type, such as Singleton, but got ${describeValue(value)}.`);
}
