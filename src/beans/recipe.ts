import type { Callable, Member } from '../metadata/elements.js';
import { NONE } from '../metadata/lists.js';
import type { TypeModel } from '../metadata/type-model.js';
import type { Type } from '../metadata/types.js';
import type { InjectionTarget } from '../spi/bean.js';
import type { BeanDefinition } from './bean-definition.js';
import { Point, type Site } from './point.js';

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

/** The recipe of a plain class. Its points have their targets if validation has been here. */
export function plainRecipe(bean: BeanDefinition): ClassRecipe {
  const type = bean.annotated as TypeModel;
  const points = (type.dependencies as readonly Type[]).map((needed, position) => {
    const site: Site = {
      role: 'creation',
      bean,
      member: 'constructor',
      position,
      annotated: type.parameters[position],
    };
    const point = new Point(site, 'bean', needed, NONE);
    if (bean.arguments) point.targets = [bean.arguments[position]!];
    return point;
  });
  return constructorRecipe(type, points);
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
