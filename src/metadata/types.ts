/** A class, abstract ones included. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** The options of `token`. */
export interface TokenOptions {
  /** The types that this one extends. The default is none. */
  readonly extends?: readonly Type[];
  /** Whether a proxy of this type can be called as a function. The default is false. */
  readonly callable?: boolean;
}

/** Stands at run time for an interface. Made by `token`. */
export class Token<T = unknown> {
  /** Carries `T` for the compiler, and is never set. */
  declare readonly valueType?: { readonly token: T };

  constructor(
    readonly name: string,
    readonly supertypes: readonly Type[],
    readonly callable: boolean,
  ) {}

  toString(): string {
    return this.name;
  }
}

/** Stands for a type that is defined later. Made by `forward`. */
export class Forward<T = unknown> {
  /** Carries `T` for the compiler, and is never set. */
  declare readonly valueType?: { readonly forward: T };

  constructor(readonly resolve: () => unknown) {}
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

/** Makes a type that stands for the interface `T`. The name is for messages only. */
export function token<T>(name: string, options: TokenOptions = {}): Token<T> {
  if (typeof name !== 'string' || name === '') throw new TypeError("token() needs a name, as in token('Mailer').");
  const supertypes = options.extends ?? [];
  if (!Array.isArray(supertypes)) throw new TypeError(`token('${name}'): "extends" must be an array of types.`);
  const checked = supertypes.map((type) => requireType(type, `token('${name}', { extends })`));
  return new Token(name, checked, options.callable ?? false);
}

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
  const inherited = Object.getPrototypeOf(Reflect.get(child, 'prototype')) as object | null;
  if (inherited === Object.prototype) return undefined;
  const constructor: unknown = inherited?.constructor;
  return isClass(constructor) && constructor !== Object && constructor !== child ? constructor : undefined;
}

export function nameOf(type: Type): string {
  return typeof type.name === 'string' && type.name !== '' ? type.name : '(anonymous class)';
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

/** The type that a reference stands for. Throws a `TypeError` if that is not a class or a token. */
export function resolveType<T>(reference: TypeRef<T>): Type<T> {
  return requireType(reference, 'A type reference') as Type<T>;
}
