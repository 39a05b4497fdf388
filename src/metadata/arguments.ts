// Checks of what callers pass. Each throws a TypeError that names the caller, and otherwise gives its argument back.
import { describeValue, isClass, type Class } from './types.js';

export function requireClass(value: unknown, caller: string): Class {
  if (isClass(value)) return value;
  const hint =
    value === undefined
      ? ' A circular import is the usual cause: break the cycle, and use forward() in dependency lists.'
      : typeof value === 'function' && 'type' in value
        ? ' A decorator written without parentheses replaces its class: add them.'
        : Array.isArray(value)
          ? ' Spread it, as in ...classes.'
          : ' A ready value goes to Bootstrap.value(), and an extension to Bootstrap.extensions().';
  throw new TypeError(`${caller} needs a class, but got ${describeValue(value)}.${hint}`);
}

export function requireFunction<F>(value: F, caller: string): F {
  if (typeof value === 'function') return value;
  throw new TypeError(`${caller} needs a function, but got ${describeValue(value)}.`);
}

export function requireText(value: unknown, caller: string): string {
  if (typeof value === 'string' && value !== '') return value;
  throw new TypeError(`${caller} needs a string that is not empty, but got ${describeValue(value)}.`);
}
