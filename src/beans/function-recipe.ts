import { requireFunction } from '../metadata/arguments.js';
import type { Injectable } from '../metadata/dependency.js';
import { isAsyncFunction, type Callable } from '../metadata/elements.js';
import { describeValue, isClass } from '../metadata/types.js';
import type { BeanDefinition } from './bean-definition.js';
import { lookupPoint } from './point.js';
import { readListPoints } from './read-point.js';
import type { DisposeFunction, FunctionRecipe } from './recipe.js';

/** A function that makes a bean. Without `dependencies` it takes a lookup. */
export interface ProduceFunction {
  readonly dependencies: readonly Injectable[] | undefined;
  readonly produce: Callable;
}

/** Reads the arguments of either form of `produceWith`. */
export function toProduceFunction(first: unknown, second: unknown, caller: string): ProduceFunction {
  const produce = requireFunction((second ?? first) as Callable, caller);
  if (second !== undefined && !Array.isArray(first)) {
    throw new TypeError(`${caller} takes its dependencies as an array, but got ${describeValue(first)}.`);
  }
  if (isClass(produce) && /^class\b/.test(Function.prototype.toString.call(produce))) {
    throw new TypeError(`${caller} needs a function, but got a class. Write () => new ${produce.name}().`);
  }
  return { dependencies: second === undefined ? undefined : [...(first as Injectable[])], produce };
}

export function functionRecipe(bean: BeanDefinition, { dependencies, produce }: ProduceFunction): FunctionRecipe {
  const points = dependencies ? readListPoints(bean, dependencies) : [lookupPoint(bean)];
  return { kind: 'function', points, produce, async: isAsyncFunction(produce) };
}

export function disposeFunction(bean: BeanDefinition, dispose: Callable): DisposeFunction {
  return { dispose, points: [lookupPoint(bean)] };
}
