import type { Token, Type } from 'sinter';
import { FileError, type Place } from '../files/file-error.js';
import { ConversionError, toBoolean, toNumber } from '../files/scalars.js';

/** A value as a file writes it. What it becomes depends on what the field held before. */
export type Value = { readonly place: Place } & (
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'constant'; readonly constant: unknown }
  | { readonly kind: 'bean'; readonly bean: Token }
  | { readonly kind: 'list'; readonly items: readonly Value[] }
  | { readonly kind: 'map'; readonly entries: readonly (readonly [Value, Value])[] }
);

/** The instances of a value's inline beans. */
export type InlineInstances = ReadonlyMap<Token, unknown>;

// A value of each type that text converts to, to stand in for an initial value.
const EXAMPLES = new Map<unknown, unknown>([
  [String, ''],
  [Number, 0],
  [Boolean, false],
]);

/** Whether text can be converted to a type. */
export function isTextual(type: unknown): type is Type {
  return EXAMPLES.has(type);
}

/** Converts text now if its type is known, so that boot reports a fault. Any other value is left as it is. */
export function withType(value: Value, type: unknown, target: string): Value {
  if (value.kind !== 'text' || !isTextual(type)) return value;
  return { kind: 'constant', constant: realize(value, EXAMPLES.get(type), target), place: value.place };
}

/** The tokens of the inline beans in a value. */
export function inlineBeansOf(value: Value): Token[] {
  if (value.kind === 'list') return value.items.flatMap(inlineBeansOf);
  if (value.kind === 'map') return value.entries.flat().flatMap(inlineBeansOf);
  return value.kind === 'bean' ? [value.bean] : [];
}

/** A value where a list is expected: one value is a list of one, and empty text a list of none. */
export function itemsOf(value: Value): readonly Value[] {
  if (value.kind === 'list') return value.items;
  return value.kind === 'text' && value.text === '' ? [] : [value];
}

/** Makes a fresh value of the same type as `initial`. Messages call what is being set `target`. */
export function realize(value: Value, initial: unknown, target: string, beans?: InlineInstances): unknown {
  const isCollection = Array.isArray(initial) || initial instanceof Set;
  if (value.kind === 'list' || (isCollection && value.kind !== 'map')) {
    if (!isCollection && initial != null) throw mismatch(value, 'a list', initial, target);
    const [example] = isCollection ? initial : [];
    const items = itemsOf(value).map((item) => realize(item, example, target, beans));
    return initial instanceof Set ? new Set(items) : items;
  }
  if (value.kind === 'map') {
    const isMap = initial == null || initial instanceof Map;
    if (!isMap && !isPlainObject(initial)) throw mismatch(value, 'entries', initial, target);
    const [[exampleKey, example] = []] = initial instanceof Map ? initial : Object.entries(initial ?? {});
    const entries = value.entries.map(([written, item]): [PropertyKey, unknown] => {
      const key = realize(written, exampleKey, target, beans) as PropertyKey;
      // A plain object is more often a record of differing members than a dictionary.
      const like = isMap ? example : (Object.getOwnPropertyDescriptor(initial, key)?.value ?? commonExample(initial));
      return [key, realize(item, like, target, beans)];
    });
    return isMap ? new Map(entries) : Object.fromEntries(entries);
  }
  if (value.kind === 'text') return convert(value, initial, target);
  return value.kind === 'bean' ? beans?.get(value.bean) : value.constant;
}

function convert(value: Value & { kind: 'text' }, initial: unknown, target: string): unknown {
  try {
    if (initial == null || typeof initial === 'string') return value.text;
    if (typeof initial === 'number') return toNumber(value.text);
    if (typeof initial === 'boolean') return toBoolean(value.text);
    if (typeof initial === 'bigint' && /^[+-]?\d+$/.test(value.text)) return BigInt(value.text);
  } catch (error) {
    throw new FileError(value.place, `the value of ${target} ${(error as ConversionError).message}`);
  }
  throw mismatch(value, 'this text', initial, target);
}

/** The first member of an object, if the second is of its type too. */
function commonExample(initial: object): unknown {
  const [first, second = first] = Object.values(initial) as unknown[];
  return typeof first === typeof second ? first : undefined;
}

function isPlainObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function mismatch({ place }: Value, written: string, initial: unknown, target: string): FileError {
  const type = (Object(initial) as object).constructor?.name ?? 'Object';
  return new FileError(place, `${target} cannot take ${written}, since its initial value is of type ${type}`);
}
