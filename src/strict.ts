// All of `sinter`, with tighter types for some of it. At run time every export is the same object.
import { annotate as looseAnnotate, type MemberAnnotations } from './metadata/annotate.js';
import type { AnnotationDecorator, AnnotationLike, AnnotationType } from './metadata/annotation.js';
import * as builtIn from './metadata/built-in-annotations.js';
import type { Injectable, InjectedAll } from './metadata/dependency.js';
import * as member from './metadata/member-annotations.js';
import type { MemberRole, MethodOptions, ObservesOptions } from './metadata/member-annotations.js';
import type { Unless } from './metadata/misfits.js';
import type { ClassMisfit, MembersMisfit, StrictDecorator } from './metadata/strict-rules.js';
import type { Class, TypeRef, ValueOf } from './metadata/types.js';
import type { InvocationContext } from './spi/invocation-context.js';

export * from './index.js';
export type { StrictDecorator };

type List = readonly Injectable[];
type Listed<L extends List> = List extends L ? undefined : InjectedAll<L>;

interface StrictMarker<Rule> extends AnnotationType<void> {
  (): StrictDecorator<Rule, void>;
}

type StrictCallback = StrictMarker<{ calledWith: InvocationContext }>;

interface StrictInject extends AnnotationType<List> {
  <const L extends List>(...dependencies: L): StrictDecorator<{ injects: InjectedAll<L> }, List>;
}

interface StrictTypeList extends AnnotationType<readonly TypeRef[]> {
  <const K extends readonly TypeRef[]>(...types: K): StrictDecorator<{ types: K[number] }, readonly TypeRef[]>;
}

interface StrictProduces extends AnnotationType<MemberRole> {
  (): AnnotationDecorator<MemberRole>;
  <K extends TypeRef, const L extends List = List>(
    type: K,
    options?: MethodOptions<L>,
  ): StrictDecorator<{ produces: ValueOf<K>; listed: Listed<L> }, MemberRole>;
}

interface StrictDisposes extends AnnotationType<MemberRole> {
  (): AnnotationDecorator<MemberRole>;
  <K extends TypeRef, const L extends List = List>(
    type: K,
    options?: MethodOptions<L>,
  ): StrictDecorator<{ takes: ValueOf<K>; listed: Listed<L> }, MemberRole>;
}

interface StrictObserves extends AnnotationType<MemberRole> {
  (type?: undefined, options?: ObservesOptions): AnnotationDecorator<MemberRole>;
  <const K extends TypeRef | readonly TypeRef[], const L extends List = List>(
    types: K,
    options?: ObservesOptions<L>,
  ): StrictDecorator<{ takes: ValueOf<K extends readonly unknown[] ? K[number] : K>; listed: Listed<L> }, MemberRole>;
}

/** `annotate`, with the names of the members and each annotation checked against the class. */
export const annotate = looseAnnotate as <
  C extends Class,
  const L extends readonly AnnotationLike[],
  const M extends MemberAnnotations = Record<never, never>,
  const S extends MemberAnnotations = Record<never, never>,
>(
  target: C,
  annotations: Unless<ClassMisfit<L, C>, L>,
  members?: Unless<MembersMisfit<M, C extends Class<infer I> ? I : never>, M>,
  staticMembers?: Unless<MembersMisfit<S, C>, S>,
) => C;

/** `Inject`, which also checks an empty list, and a parameter under legacy decorators. */
export const Inject = member.Inject as StrictInject;
/** `Implements`, which checks that the class or the product has the members of each type. */
export const Implements = builtIn.Implements as StrictTypeList;
/** `Typed`, which checks that the class or the product has the members of each type. */
export const Typed = builtIn.Typed as StrictTypeList;
/** `Produces`, which also refuses a product that may be missing, and parameters that no list describes. */
export const Produces = member.Produces as StrictProduces;
/** `Disposes`, which also refuses parameters that no list describes. */
export const Disposes = member.Disposes as StrictDisposes;
/** `Observes`, which also refuses parameters that no list describes. */
export const Observes = member.Observes as StrictObserves;
/** `ObservesAsync`, which also refuses parameters that no list describes. */
export const ObservesAsync = member.ObservesAsync as StrictObserves;
/** `PostConstruct`, which needs a method that takes nothing, or an `InvocationContext`. */
export const PostConstruct = builtIn.PostConstruct as StrictCallback;
/** `PreDestroy`, which needs a method that takes nothing, or an `InvocationContext`. */
export const PreDestroy = builtIn.PreDestroy as StrictCallback;
/** `AroundInvoke`, which needs a method that takes an `InvocationContext`. */
export const AroundInvoke = builtIn.AroundInvoke as StrictCallback;
/** `AroundConstruct`, which needs a method that takes an `InvocationContext`. */
export const AroundConstruct = builtIn.AroundConstruct as StrictCallback;
/** `Async`, which needs a member that gives a promise. */
export const Async = builtIn.Async as StrictMarker<'async'>;
