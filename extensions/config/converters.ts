import { token, type Token, type Type, type ValueOf } from 'sinter';
import { isType } from 'sinter/spi';
import { ConversionError, toBoolean, toNumber } from '../files/scalars.js';

/** Turns a setting's text into a value of one type. Made by `converter`. */
export interface Converter<T = unknown> {
  /** The type that injection points ask for. `listOf(type)` is served too. */
  readonly type: Type;
  /** Throws to refuse a text. */
  readonly convert: (text: string) => T;
}

/** Makes a converter for `config({ converters })`. `convert` throws to refuse a text. */
export function converter<K extends Type>(type: K, convert: (text: string) => ValueOf<K>): Converter<ValueOf<K>> {
  if (!isType(type) || typeof convert !== 'function') {
    throw new TypeError('converter() takes a type and a function, as in converter(URL, (text) => new URL(text)).');
  }
  return { type, convert };
}

const listTypes = new WeakMap<Type, Token>();

/** The type of a list setting: a YAML or JSON list, or text with commas between the items. */
export function listOf<K extends Type>(item: K): Token<ValueOf<K>[]> {
  if (!isType(item)) throw new TypeError('listOf() takes the type of the items, as in listOf(Number).');
  if (!listTypes.has(item)) listTypes.set(item, token(`listOf(${item.name})`));
  return listTypes.get(item) as Token<ValueOf<K>[]>;
}

/** Converts what a source holds; `undefined` counts as not set. Throws `ConversionError`. */
export type Conversion = (value: string | readonly string[]) => unknown;

type Convert = (text: string) => unknown;

/** The conversion for each type that a setting can be read as. Users' converters beat the built-in ones. */
export function conversionsFor(converters: readonly Converter[]): Map<Type, Conversion> {
  const all: [Type, Convert][] = [
    [String, (text) => text],
    [Number, toNumber],
    [Boolean, toBoolean],
    ...converters.map((own): [Type, Convert] => [own.type, discreet(own)]),
  ];
  return new Map([
    // `Array` is all that emitDecoratorMetadata keeps of `string[]`.
    [Array, list((text) => text)],
    ...all.map(([type, convert]) => [listOf(type), list(convert)] as const),
    ...all.map(([type, convert]) => [type, single(type, convert)] as const),
  ]);
}

function single(type: Type, convert: Convert): Conversion {
  return (value) => {
    if (typeof value !== 'string') throw new ConversionError('is a list; write one value, or read it with listOf()');
    // `PORT=` is how people leave a setting out, though it is a fine text and an empty list.
    return value === '' && type !== String ? undefined : convert(value);
  };
}

function list(convert: Convert): Conversion {
  return (value) =>
    (typeof value === 'string' ? splitAtCommas(value) : value).map((item, index) => {
      try {
        return convert(item);
      } catch (error) {
        throw new ConversionError(`has an item, number ${index + 1}, that ${(error as ConversionError).message}`);
      }
    });
}

function splitAtCommas(text: string): string[] {
  const items = text.split(/(?<!\\),/).map((item) => item.replaceAll('\\,', ',').trim());
  return items.filter((item) => item !== '');
}

/** What a converter throws usually quotes the text, so only its kind is passed on. */
function discreet({ type, convert }: Converter): Convert {
  return (text) => {
    try {
      return convert(text);
    } catch (error) {
      const kind = error instanceof Error ? ` (${error.name})` : '';
      throw new ConversionError(`was refused by the converter for ${type.name}${kind}`);
    }
  };
}
