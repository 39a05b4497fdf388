/** A class, abstract ones included. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** Stands at run time for an interface. Made by `token`. */
export class Token<T = unknown> {
  /** Carries `T` for the compiler, and is never set. */
  declare readonly valueType?: { readonly token: T };

  constructor(
    /** Names it in messages. Tokens compare by identity. */
    readonly name: string,
    /** The types that it extends. */
    readonly supertypes: readonly Type[],
    /** Whether a proxy of this type can be called as a function. */
    readonly callable: boolean,
    /** What `token.for` was given. Other tokens have none. */
    readonly key?: string | symbol,
  ) {}

  /** Its name. */
  toString(): string {
    return this.name;
  }
}

/** Stands for a type that is defined later. Made by `forward`. */
export class Forward<T = unknown> {
  /** Carries `T` for the compiler, and is never set. */
  declare readonly valueType?: { readonly forward: T };

  constructor(
    /** Gives the type, once that is defined. */
    readonly resolve: () => unknown,
  ) {}
}

/** What beans are looked up by. Types compare by identity, never by name. */
export type Type<T = unknown> = Class<T> | Token<T>;

/** A type, or a `forward` reference to one. */
export type TypeRef<T = unknown> = Type<T> | Forward<T>;

/** The values of a type. `String`, `Number` and `Boolean` stand for the primitives. */
export type ValueOf<K> = K extends StringConstructor
  ? string
  : K extends NumberConstructor
    ? number
    : K extends BooleanConstructor
      ? boolean
      : K extends Class<infer T>
        ? T
        : K extends Token<infer T>
          ? T
          : K extends Forward<infer T>
            ? T
            : never;

/** Hides a class that is defined later from `emitDecoratorMetadata`, which would read it too early. */
export type Ref<T> = T;

/** Refers to a type that is defined later, or in a module that imports this one. */
export function forward<K extends Type>(type: () => K): Forward<ValueOf<K>> {
  if (typeof type !== 'function' || isClass(type)) {
    throw new TypeError('forward() takes an arrow function, as in forward(() => Later).');
  }
  return new Forward(type);
}

export function isClass(value: unknown): value is Class {
  // Every class has a shape of its own, so `value.prototype` would miss V8's inline cache each time, which costs more.
  return typeof value === 'function' && Reflect.get(value, 'prototype') !== undefined;
}

/** Whether `value` is a class or a token. */
export function isType(value: unknown): value is Type {
  return isClass(value) || value instanceof Token;
}

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

export function dereference(reference: unknown): unknown {
  return reference instanceof Forward ? reference.resolve() : reference;
}

export function parentOf(child: Class): Class | undefined {
  const parent: unknown = Object.getPrototypeOf(child);
  if (parent !== Function.prototype && isClass(parent)) return parent === Object ? undefined : parent;
  // Classes written as functions often link their prototypes only.
  const prototype = Reflect.get(child, 'prototype') as object;
  const inherited = Object.getPrototypeOf(prototype) as object | null;
  if (inherited === Object.prototype) return undefined;
  // A function that wraps a class, and shares its prototype, has the same parent.
  const wrapped: unknown = prototype.constructor;
  if (wrapped !== child && isClass(wrapped) && wrapped.prototype === prototype) return parentOf(wrapped);
  const constructor: unknown = inherited?.constructor;
  return isClass(constructor) && constructor !== Object && constructor !== child ? constructor : undefined;
}

/** The class and its ancestors, base class first. */
export function lineageOf(leaf: Class): Class[] {
  const lineage = [leaf];
  for (let parent = parentOf(leaf); parent; parent = parentOf(parent)) lineage.unshift(parent);
  return lineage;
}

/** A wrapper from another library's decorator goes by the name of the class that it stands for. */
export const writtenNames = new WeakMap<Type, string>();

export function nameOf(type: Type): string {
  const name: unknown = writtenNames.get(type) ?? type.name;
  return typeof name === 'string' && name !== '' ? name : '(anonymous class)';
}

/** Says what a wrong argument was, without showing the contents of an object. */
export function describeValue(value: unknown): string {
  if (isType(value)) return nameOf(value);
  if (typeof value === 'function') return 'type' in value || 'kind' in value ? 'an annotation' : 'a function';
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return 'an array';
  return isObject(value) ? 'an object' : String(value);
}

export const CIRCULAR_IMPORT_FIX =
  'a circular import is the usual cause: write forward(() => TheClass), or break the cycle';

export function requireType(reference: unknown, caller: string): Type {
  const type = dereference(reference);
  if (isType(type)) return type;
  const hint = type === undefined ? `; ${CIRCULAR_IMPORT_FIX}` : '';
  throw new TypeError(`${caller} needs a class or a token, but got ${describeValue(type)}${hint}.`);
}

/** The type that a reference stands for. Throws a `TypeError` if that is not a class or a token. */
export function resolveType<T>(reference: TypeRef<T>): Type<T> {
  return requireType(reference, 'A type reference') as Type<T>;
}
