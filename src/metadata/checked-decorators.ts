// Types only: they let the compiler compare a dependency list with what it decorates, under both kinds of decorator.
import type { Annotation } from './annotation.js';

/** Shows up in the compiler's message when a check fails. */
export interface Mismatch<Given, Declared> {
  readonly 'the annotation does not fit the declared types': { given: Given; declared: Declared };
}

type Fits<Given, Declared> = [Given] extends [Declared] ? unknown : Mismatch<Given, Declared>;

/** Legacy decorators may leave the list empty, and have the types read through reflect-metadata. */
type LegacyFits<A, Declared> = [A] extends [[]] ? unknown : Fits<A, Declared>;

type ParametersOf<F> = F extends (...args: infer P) => unknown ? P : never;

/** `private` members are not keys of their class, and so go unchecked under legacy decorators. */
type LegacyMemberFits<A, T, K> = K extends keyof T ? LegacyFits<A, [T[K]] | ParametersOf<T[K]>> : unknown;

interface FieldContext<V> {
  readonly kind: 'field' | 'accessor';
  readonly access: { get(object: never): V };
}

/** `Inject` with the arguments `A`. */
export interface InjectDecorator<A, V> extends Annotation<V> {
  <P extends unknown[]>(value: (...args: P) => unknown, context: { readonly kind: 'method' } & Fits<A, P>): void;
  <P extends unknown[]>(value: (...args: P) => unknown, context: { readonly kind: 'setter' } & Fits<A, P>): void;
  <F>(value: unknown, context: FieldContext<F> & Fits<A, [F]>): void;
  (target: object, key: string | symbol | undefined, parameterIndex: number): void;
  <T, K extends string | symbol>(target: T & LegacyMemberFits<A, T, K>, key: K, descriptor?: PropertyDescriptor): void;
  <P extends unknown[]>(target: (abstract new (...args: P) => unknown) & LegacyFits<A, P>): void;
}

/** An annotation for a member of the type `M`. */
export interface MemberDecorator<M, V> extends Annotation<V> {
  (value: unknown, context: { readonly access: { readonly get: (object: never) => M } }): void;
  (target: object, key: string | symbol | undefined, parameterIndex: number): void;
  <T, K extends string | symbol>(
    target: T & (K extends keyof T ? Fits<T[K], M> : unknown),
    key: K,
    descriptor?: PropertyDescriptor,
  ): void;
}
