import { token, type Token, type Type, type ValueOf } from 'sinter';
import { isType } from 'sinter/spi';
import { ConversionError, toBoolean, toNumber } from '../files/scalars.js';
import { ByteSize, Duration, toBytes, toMilliseconds } from './units.js';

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

/** The type of a setting that is read as written, with no `${...}` or `$NAME` expanded. */
export const RawText: Token<string> = token('RawText');

const listTypes = new WeakMap<Type, Token>();

/** The type of a list setting: a YAML or JSON list, or text with commas between the items. */
export function listOf<K extends Type>(item: K): Token<ValueOf<K>[]> {
  if (!isType(item)) throw new TypeError('listOf() takes the type of the items, as in listOf(Number).');
  if (!listTypes.has(item)) listTypes.set(item, token(`listOf(${item.name})`));
  return listTypes.get(item) as Token<ValueOf<K>[]>;
}

/** Throws `ConversionError`. */
type Convert = (text: string) => unknown;

/** How a setting becomes a value of one type. */
export interface Conversion {
  /** Converts the text, or each item of a list. */
  readonly convert: Convert;
  readonly isList: boolean;
  readonly isRaw: boolean;
  /** `PORT=` is how people leave a setting out, though it is a fine text and an empty list. */
  readonly takesEmpty: boolean;
}

/** The conversion for each type that a setting can be read as. Users' converters beat the built-in ones. */
export function conversionsFor(converters: readonly Converter[]): Map<Type, Conversion> {
  const all: [Type, Convert][] = [
    [String, String],
    [Number, toNumber],
    [Boolean, toBoolean],
    [RawText, String],
    [Duration, toMilliseconds],
    [ByteSize, toBytes],
    ...converters.map((own): [Type, Convert] => [own.type, discreet(own)]),
  ];
  const conversion = (type: Type, convert: Convert, isList: boolean): Conversion => {
    const isRaw = type === RawText;
    return { convert, isList, isRaw, takesEmpty: isRaw || type === String };
  };
  return new Map([
    // `Array` is all that emitDecoratorMetadata keeps of `string[]`.
    [Array, conversion(String, String, true)],
    ...all.map(([type, convert]) => [listOf(type), conversion(type, convert, true)] as const),
    ...all.map(([type, convert]) => [type, conversion(type, convert, false)] as const),
  ]);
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
