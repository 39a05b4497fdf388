import type { Callable } from '../../metadata/elements.js';

/** Every function has its own of these. */
const INTRINSIC: readonly PropertyKey[] = ['name', 'length', 'prototype', 'arguments', 'caller'];

/**
 * Gives a wrapper the name, arity and members of the method behind it, since libraries judge functions by them: Express
 * knows an error handler by its four parameters. What the wrapper lacks is looked up on `rest`.
 */
export function mimic(wrapper: Callable, method: Callable, rest: object = method): Callable {
  Object.defineProperty(wrapper, 'name', { value: method.name });
  Object.defineProperty(wrapper, 'length', { value: method.length });
  for (const key of Reflect.ownKeys(method)) {
    if (INTRINSIC.includes(key)) continue;
    const enumerable = Object.prototype.propertyIsEnumerable.call(method, key);
    const get = (): unknown => Reflect.get(rest, key);
    Object.defineProperty(wrapper, key, {
      get,
      set(value) {
        Reflect.set(rest, key, value);
      },
      enumerable,
      configurable: true,
    });
  }
  return Object.setPrototypeOf(wrapper, rest) as Callable;
}

/** Stands for whichever function `current` gives at the time, to read and write its members. */
export function membersOf(current: () => Callable): object {
  return new Proxy(Object.create(Function.prototype) as object, {
    get: (_, key) => Reflect.get(current(), key) as unknown,
    set: (_, key, value) => Reflect.set(current(), key, value),
    has: (_, key) => key in current(),
  });
}

/** Whether it is a class, or a function that is used as one. No wrapper can stand for it. */
export function isConstructor(value: object): boolean {
  const { writable, value: prototype } = Reflect.getOwnPropertyDescriptor(value, 'prototype') ?? { writable: true };
  return !writable || Object.getOwnPropertyNames(prototype ?? {}).length > 1;
}
