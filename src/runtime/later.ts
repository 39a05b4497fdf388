// One code path serves get() and getAsync(): each step stays synchronous until something returns a promise.
// Users' values never travel through these promises, which would call a `then` that they happen to have.

import { isObject } from '../metadata/types.js';
import { isPromise } from '../platform/promises.js';

/** A value, or a promise of it. The promise is of this realm: what users' code returns is adopted first. */
export type Later<T> = T | Promise<T>;

export function after<T, U>(value: Later<T>, next: (value: T) => Later<U>): Later<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Runs the step for each item, and waits whenever it returns a promise. */
export function inSequence<T>(items: readonly T[], step: (item: T) => unknown, start = 0): Later<void> {
  for (let index = start; index < items.length; index++) {
    const result = step(items[index] as T);
    if (result instanceof Promise) return resumeAfter(result, items, step, index + 1);
  }
}

/** Apart from the loop, since a closure there would cost a context for each item. */
function resumeAfter<T>(
  pending: Promise<unknown>,
  items: readonly T[],
  step: (item: T) => unknown,
  next: number,
): Promise<void> {
  return pending.then(() => inSequence(items, step, next));
}

/** Runs a step whose failure must not stop the next one. */
export function attempt(step: () => unknown, failures: unknown[]): Later<void> {
  try {
    const result = adoptThenable(step());
    if (result instanceof Promise) return result.then(ignore, (error: unknown) => void failures.push(error));
  } catch (error) {
    failures.push(error);
  }
}

export function ignore(): void {}

function isThenable(value: unknown): boolean {
  return isObject(value) && typeof (value as { then?: unknown }).then === 'function';
}

/** For a result that may be a bean: only a native promise is waited for. */
export function adoptPromise(value: unknown): unknown {
  return isPromise(value) ? Promise.resolve(value) : value;
}

/** For a result that only says when work is done: whatever has a `then` is waited for. */
export function adoptThenable(value: unknown): unknown {
  return value instanceof Promise || !isThenable(value) ? value : Promise.resolve(value);
}

/** No promise can resolve to a value that has a `then`. */
export function requireNotThenable<T>(value: T, caller: string, instead: string): T {
  if (!isThenable(value)) return value;
  throw new TypeError(
    `${caller} cannot resolve to a value with a "then" method, since a promise would call it. ${instead}`,
  );
}
