import type { Annotation } from '../metadata/annotation.js';
import { isAsyncFunction, type Callable, type Member } from '../metadata/elements.js';
import { NONE } from '../metadata/lists.js';
import type { TypeModel } from '../metadata/type-model.js';
import type { InjectionTarget } from '../spi/bean.js';
import type { Point } from './point.js';

/** Calls a constructor. `points` lists its parameters, then the fields, then each initializer's parameters. */
export interface ClassRecipe {
  readonly kind: 'class';
  readonly points: Point[];
  readonly type: TypeModel;
  readonly fields: readonly Member[];
  readonly initializers: readonly Member[];
  readonly postConstruct: readonly Member[];
  readonly preDestroy: readonly Member[];
  /** What an extension put in place of the usual steps. */
  replacement?: InjectionTarget;
}

/** The recipe of a class without annotated members. */
export function constructorRecipe(type: TypeModel, points: Point[]): ClassRecipe {
  return { kind: 'class', points, type, fields: NONE, initializers: NONE, postConstruct: NONE, preDestroy: NONE };
}

/** Calls or reads a producer. `points` lists its parameters and then, unless it is static, its receiver. */
export interface MemberRecipe {
  readonly kind: 'member';
  readonly points: Point[];
  readonly member: Member;
}

/** Calls a function with the values of `points`. */
export interface FunctionRecipe {
  readonly kind: 'function';
  readonly points: Point[];
  readonly produce: Callable;
  readonly async: boolean;
  /** Set for an extension's `Producer`, which takes no arguments but may call the original that does. */
  readonly wraps?: boolean;
}

/** Hands out something that the container neither made nor destroys. */
export interface ValueRecipe {
  readonly kind: 'value';
  readonly points: Point[];
  readonly value: unknown;
}

/** How a bean's instances are made. */
export type Recipe = ClassRecipe | MemberRecipe | FunctionRecipe | ValueRecipe;

function isAsync(member: Member): boolean {
  return member.async;
}

/** Whether a step of the recipe itself is declared to be asynchronous. */
export function isAsyncRecipe(recipe: Recipe): boolean {
  if (recipe.kind === 'member') return recipe.member.async;
  if (recipe.kind !== 'class') return recipe.kind === 'function' && recipe.async;
  const { initializers, postConstruct, replacement } = recipe;
  if (initializers.some(isAsync) || postConstruct.some(isAsync)) return true;
  return !!replacement && ['inject', 'postConstruct'].some((step) => isAsyncFunction(Reflect.get(replacement, step)));
}

/** A disposer or an observer: a method with a subject among its parameters. `points` is laid out as in `MemberRecipe`. */
export interface MethodCall {
  readonly member: Member;
  readonly points: Point[];
}

/** A `disposeWith` function. `points` holds its lookup. */
export interface DisposeFunction {
  readonly dispose: Callable;
  readonly points: Point[];
  /** Set for an extension's `Producer`. The points are then those of the original, which fills them itself. */
  readonly wraps?: boolean;
}

export type Disposal = MethodCall | DisposeFunction;

/** One link of a chain: a method of an interceptor, or a function if `method` is absent. */
export interface Advice {
  /** The position of its interceptor in `Interception.points`, or `OWN_ADVICE`. */
  readonly interceptor: number;
  readonly method: Member | undefined;
}

/** Stands for the bean itself, whose around-invoke methods come last. */
export const OWN_ADVICE = -1;

/** What wraps one method, the constructor or a lifecycle step, outermost first. */
export interface Chain {
  readonly advice: readonly Advice[];
  readonly bindings: readonly Annotation[];
}

/** Everything that intercepts one bean. */
export interface Interception {
  /** One for each interceptor, in call order. */
  readonly points: readonly Point[];
  readonly methods: ReadonlyMap<Member, Chain>;
  /** Whether a binding on the application's own class wraps all its methods. */
  readonly coversClass: boolean;
  readonly aroundConstruct: Chain;
  readonly postConstruct: Chain;
  readonly preDestroy: Chain;
}
