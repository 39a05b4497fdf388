// Types only: they let the compiler compare a dependency list with what it decorates, under both kinds of decorator.
import type { Annotation } from './annotation.js';
import type { IsAny, ListMisfit, ParametersOf, Target, Unless, ValueMisfit } from './misfits.js';

/** Shows up in the compiler's message when a check fails. */
export interface Mismatch<Given, Declared> {
  readonly 'the annotation does not fit the declared types': { given: Given; declared: Declared };
}

type Fits<Given, Declared> = [Given] extends [Declared] ? unknown : Mismatch<Given, Declared>;

type LegacyMemberMisfit<A, M> = [A] extends [[] | [M] | ParametersOf<M>]
  ? never
  : [ParametersOf<M>] extends [never]
    ? ValueMisfit<A, M>
    : ListMisfit<A, ParametersOf<M>>;

/**
 * Legacy decorators may leave the list empty, and have the types read through reflect-metadata. Their `private` members
 * are not keys of the class, and so go unchecked.
 */
type InjectMisfit<A, T, P extends unknown[], Context> =
  IsAny<Context> extends true
    ? never
    : Context extends undefined | { readonly kind: 'class' }
      ? [A] extends [[]]
        ? never
        : ListMisfit<A, P>
      : Context extends { readonly kind: 'method' | 'setter' }
        ? ListMisfit<A, P>
        : Context extends { readonly kind: 'field' | 'accessor'; readonly access: { get(object: never): infer F } }
          ? ValueMisfit<A, F>
          : Context extends string | symbol
            ? Context extends keyof T
              ? LegacyMemberMisfit<A, T[Context]>
              : never
            : ['nothing can be injected into a getter'];

/** A member whose type is a type parameter leaves its misfit undecided. The compiler can still prove this plainer check. */
type ProvenLegacyMember<A, T, Context> = Context extends keyof T
  ? [A] extends [[] | [T[Context]] | ParametersOf<T[Context]>]
    ? unknown
    : never
  : never;

/** `Inject` with the arguments `A`. */
export interface InjectDecorator<A, V> extends Annotation<V> {
  /** On a parameter, under legacy decorators. */
  (target: object, key: string | symbol | undefined, parameterIndex: number): void;
  // One signature serves all other uses, since the compiler's message would otherwise be about overloads.
  /** On a class, a field, a setter or a method. */
  <T, P extends unknown[], const Context = undefined>(
    target: Unless<InjectMisfit<A, T, P, Context>, Target<T, P>> | ProvenLegacyMember<A, T, Context>,
    context?: Context,
    descriptor?: PropertyDescriptor,
  ): void;
}

/** An annotation for a member of the type `M`. */
export interface MemberDecorator<M, V> extends Annotation<V> {
  /** Under standard decorators. */
  (value: unknown, context: { readonly access: { readonly get: (object: never) => M } }): void;
  /** On a parameter, under legacy decorators. */
  (target: object, key: string | symbol | undefined, parameterIndex: number): void;
  /** On a member, under legacy decorators. */
  <T, K extends string | symbol>(
    target: T & (K extends keyof T ? Fits<T[K], M> : unknown),
    key: K,
    descriptor?: PropertyDescriptor,
  ): void;
}
