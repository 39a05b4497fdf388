// Types only: what `sinter/strict` checks. A rule says what an annotation needs, and a site where it stands.
import type { Annotation } from './annotation.js';
import type { InjectDecorator, MemberDecorator } from './checked-decorators.js';
import type { IsAny, ListMisfit, Target, Unless, ValueMisfit } from './misfits.js';
import type { Class, ValueOf } from './types.js';

/** `type` is the instance of a class, the result of a method, or the value of anything else. */
interface Site<Kind = string, T = unknown, P extends unknown[] = unknown[], MayReflect = boolean> {
  readonly kind: Kind;
  readonly type: T;
  readonly parameters: P;
  /** Whether legacy decorators may supply the types that a list leaves out. */
  readonly mayReflect: MayReflect;
}

type MemberSite<M, MayReflect> =
  IsAny<M> extends true
    ? never
    : [M] extends [(...args: infer P) => infer R]
      ? Site<'method', R, P, MayReflect> & { readonly orField: M }
      : Site<'field', M, [], MayReflect>;

type InstanceOf<T> = T extends Class<infer I> ? I : unknown;

/** The site of a decorator, from its arguments. It is `never` where the compiler cannot see it, as for `private` members. */
type SiteOf<T, P extends unknown[], Context, Detail> = Detail extends number
  ? Context extends keyof T
    ? T[Context] extends (...args: infer Q) => unknown
      ? Site<'parameter', Q[Detail], [], true>
      : never
    : Context extends undefined
      ? Site<'parameter', P[Detail], [], true>
      : never
  : Context extends undefined | { readonly kind: 'class' }
    ? Site<'class', InstanceOf<T>, P, Context extends undefined ? true : false>
    : Context extends { readonly kind: 'method' | 'setter' }
      ? Site<'method', T extends (...args: never) => infer R ? R : unknown, P, false>
      : Context extends { readonly access: { get(object: never): infer F } }
        ? Site<'field', F, [], false>
        : Context extends keyof T
          ? MemberSite<T[Context], true>
          : never;

type Fit<Given, Needed, Has extends string> = [Given] extends [Needed]
  ? never
  : [Has, Given, 'but needs to be', Needed];

/** A method may ignore arguments, but must not need more than it gets. */
type CallMisfit<Given extends readonly unknown[], P extends unknown[]> = ((...args: P) => void) extends (
  ...args: Given
) => void
  ? never
  : ListMisfit<Given, P>;

/** Where the list is left to reflect-metadata, only what comes before it can be checked. */
type RoleMisfit<First extends unknown[], Listed, S extends Site> = Listed extends readonly unknown[]
  ? CallMisfit<[...First, ...Listed], S['parameters']>
  : CallMisfit<S['mayReflect'] extends true ? [...First, ...never[]] : First, S['parameters']>;

type Product<S extends Site> = Awaited<S['type']>;

type TypeMisfit<K, S extends Site> = K extends unknown
  ? S['kind'] extends 'class'
    ? [S['type']] extends [ValueOf<K>]
      ? never
      : ['the class is no', ValueOf<K>, 'as it lacks or differs in', UnmetKeys<S['type'], ValueOf<K>>]
    : Fit<NonNullable<Product<S>>, ValueOf<K>, 'the product is'>
  : never;

type UnmetKeys<Given, Needed> = { [K in keyof Needed]-?: Given extends Pick<Needed, K> ? never : K }[keyof Needed];

type MethodMisfit<S extends Site, Further> = S['kind'] extends 'method'
  ? Further
  : ['only a method can bear this annotation'];

type RuleMisfit<Rule, S extends Site> = Rule extends { injects: infer A }
  ? [A, S['mayReflect']] extends [[], true]
    ? never
    : S['kind'] extends 'class' | 'method'
      ? ListMisfit<A, S['parameters']>
      : ValueMisfit<A, S['type'], S['kind']>
  : Rule extends { types: infer K }
    ? TypeMisfit<K, S>
    : Rule extends { produces: infer T; listed: infer A }
      ? Fit<Product<S>, T, 'the product is'> | RoleMisfit<[], A, S>
      : Rule extends { takes: infer T; listed: infer A }
        ? S['kind'] extends 'parameter'
          ? Fit<T, S['type'], 'the argument is'>
          : MethodMisfit<S, RoleMisfit<[T], A, S>>
        : Rule extends { calledWith: infer Context }
          ? MethodMisfit<
              S,
              [CallMisfit<[Context], S['parameters']>] extends [never]
                ? never
                : ['a callback gets no injected arguments, but this one needs', S['parameters']]
            >
          : Rule extends 'async'
            ? Fit<S['type'], PromiseLike<unknown>, 'the result is'>
            : never;

/** Outside standard decorators, a field that holds a function looks like a method. Either reading may fit. */
type Misfit<Rule, S> = S extends Site
  ? S extends { orField: infer M }
    ? [RuleMisfit<Rule, Site<'field', M, [], S['mayReflect']>>] extends [never]
      ? never
      : RuleMisfit<Rule, S>
    : RuleMisfit<Rule, S>
  : never;

/** An annotation of `sinter/strict`, which the compiler checks against what it stands on. */
export interface StrictDecorator<Rule, V> extends Annotation<V> {
  /** Carries `Rule` for the compiler, and is never set. */
  readonly rule?: { readonly strict: Rule };
  /** Puts the annotation on what it decorates, which must fit `Rule`. */
  <T, P extends unknown[], const Context = undefined, const Detail = undefined>(
    target: Unless<Misfit<Rule, SiteOf<T, P, Context, Detail>>, Target<T, P>>,
    context?: Context,
    detail?: Detail,
  ): void;
}

/** Any decorator matches either of the two kinds, but only the right one yields a type. */
type LooseMisfit<A, S extends Site> =
  | (A extends InjectDecorator<infer Listed, unknown>
      ? unknown extends Listed
        ? never
        : Misfit<{ injects: Listed }, S>
      : never)
  | (A extends MemberDecorator<infer M, unknown>
      ? Fit<S extends { orField: infer F } ? F : S['type'], M, 'the member is'>
      : never);

type AnnotationMisfit<A, S extends Site> = A extends { readonly rule?: { readonly strict: infer Rule } }
  ? Misfit<Rule, S>
  : LooseMisfit<A, S>;

/** The compiler would compare an array with a bare tuple item by item, and print only the first words. */
type Boxed<Found> = Found extends unknown ? { misfit: Found } : never;

/** Compares the annotations `L` with the class `C`. */
export type ClassMisfit<L extends readonly unknown[], C> = C extends abstract new (...args: infer P) => infer I
  ? Boxed<AnnotationMisfit<L[number], Site<'class', I, P, false>>>
  : never;

type Within<Name, Found> = Found extends unknown[] ? ['in', Name, ...Found] : never;

/** Compares annotations by member name with the members of `Owner`. */
export type MembersMisfit<M, Owner> = {
  [Name in keyof M]: Name extends keyof Owner
    ? M[Name] extends readonly (infer A)[]
      ? Within<Name, AnnotationMisfit<A, MemberSite<Owner[Name], false>>>
      : never
    : ['there is no public member', Name];
}[keyof M];
