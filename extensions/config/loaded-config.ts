import type { InjectionPoint, Type } from 'sinter';
import { suggestNearest } from '../files/nearest.js';
import { ConversionError } from '../files/scalars.js';
import { ConfigProperty, type ConfigPropertyOptions } from './annotations.js';
import { Config, ConfigError } from './config.js';
import type { Conversion } from './converters.js';
import type { Source } from './documents.js';
import { ExpressionLimitError, RequiredKeyError } from './expressions.js';
import { describeSetting, type Found, layersOf, type Matching, originOf } from './layers.js';
import { splitProfiles } from './profiles.js';
import { isPlainList } from './setting.js';
import { variableFor } from './spellings.js';
import { splitAtCommas, Values } from './values.js';

// Each suggestion compares every key, so a boot with thousands of missing ones would crawl.
const MAX_SUGGESTIONS = 20;

/** The `Config` of one container. Its state is #private, so that logging it shows no value. */
export class LoadedConfig extends Config {
  readonly profile: string | undefined;
  readonly #sources: readonly Source[];
  readonly #values: Values;
  readonly #conversions: ReadonlyMap<Type, Conversion>;
  readonly #boundKeys = new Map<Type, readonly string[]>();
  #suggestions = 0;

  /** `sources` come strongest first. */
  constructor(sources: readonly Source[], profile: string | undefined, conversions: ReadonlyMap<Type, Conversion>) {
    super();
    this.profile = profile;
    this.#sources = sources;
    this.#values = new Values(layersOf(sources, this.profiles));
    this.#conversions = conversions;
  }

  /** The active profiles, weakest first. */
  get profiles(): string[] {
    return splitProfiles(this.profile ?? '');
  }

  get values(): Values {
    return this.#values;
  }

  get<T>(name: string, type: Type = String): T {
    return this.require({ name }, type) as T;
  }

  getOptional<T>(name: string, type: Type = String): T | undefined {
    return this.read({ name }, type) as T | undefined;
  }

  sourceOf(name: string): string | undefined {
    const found = this.#values.find(name);
    return found && originOf(found);
  }

  keys(point?: InjectionPoint): string[] {
    if (point === undefined) return [...new Set(this.#values.keys())];
    if (!Array.isArray(point?.qualifiers)) throw new TypeError('keys() takes an injection point, or nothing.');
    if (point.kind === 'emitter') return [];
    const property = point.qualifiers.find(({ type }) => type === ConfigProperty)?.value as
      ConfigPropertyOptions | undefined;
    return property?.name ? [property.name] : [...(this.#boundKeys.get(point.type) ?? [])];
  }

  /** Remembers which keys a settings object was made from. */
  recordKeys(type: Type, keys: readonly string[]): void {
    this.#boundKeys.set(type, keys);
  }

  /** The converted setting, else the default, else `undefined`. */
  read({ name, defaultValue }: ConfigPropertyOptions, type: Type, matching: Matching = 'usual'): unknown {
    if (typeof name !== 'string' || name === '') throw new TypeError("A setting needs a name, such as 'db.url'.");
    const conversion = this.#conversions.get(type);
    if (!conversion) {
      const fix = 'add one with config({ converters: [converter(Type, (text) => ...)] })';
      throw new ConfigError(`"${name}" cannot be read as ${type.name}, which has no converter; ${fix}`);
    }
    const found = this.#values.find(name, { matching, isRaw: conversion.isRaw });
    const value = found && this.#convert(found, conversion, matching);
    if (value !== undefined) return value;
    if (typeof defaultValue !== 'string') return Array.isArray(defaultValue) ? [...defaultValue] : defaultValue;
    return naming(
      () => `the value of "${name}" from its defaultValue`,
      () =>
        conversion.isList
          ? splitAtCommas(defaultValue).map((item, index) => convertItem(item, index, conversion))
          : convertText(defaultValue, conversion),
    );
  }

  /** As `read`, but there must be a value. */
  require(property: ConfigPropertyOptions, type: Type): unknown {
    const value = this.read(property, type);
    if (value !== undefined) return value;
    const { name } = property;
    const origin = this.sourceOf(name);
    if (origin) throw new ConfigError(`the value of "${name}" from ${origin} is empty; give it one, or a defaultValue`);
    throw new ConfigError(this.describeMissing(name, 'a defaultValue'));
  }

  /** Says that a key is not set, and what to do. */
  describeMissing(name: string, otherwise: string): string {
    const names = this.#sources.map((source) => source.name);
    const fix = `set it (as ${variableFor(name)} in the environment), or give it ${otherwise}`;
    const suggestion = this.#suggestions++ < MAX_SUGGESTIONS ? suggestNearest(name, this.#values.keys()) : '';
    return `"${name}" is not set in ${names.slice(0, -1).join(', ')} or ${names.at(-1)}; ${fix}${suggestion}`;
  }

  /** Throws `ConfigError` at the first cycle or broken limit among the expressions outside the environment. */
  checkExpressions(warn: (message: string) => void): void {
    const names = new Set<string>();
    for (const layer of this.#values.layers.filter(({ source }) => !source.isEnvironment)) {
      for (const [name, { value }] of layer.entries()) {
        const texts = typeof value === 'string' ? [value] : isPlainList(value) ? value : [];
        if (texts.some((text) => text?.includes('$'))) names.add(name);
      }
    }
    for (const name of names) {
      const found = this.#values.find(name);
      if (!found) continue;
      try {
        for (const text of this.#values.listed(found) ?? [found]) this.#values.textOf(text);
      } catch (error) {
        if (!(error instanceof ConversionError)) throw error;
        const message = `${describeSetting(found)} ${error.message}`;
        if (error instanceof ExpressionLimitError) throw new ConfigError(message);
        // Other faults stop only what reads the key.
        if (error instanceof RequiredKeyError) warn(message);
      }
    }
  }

  #convert(found: Found, conversion: Conversion, matching: Matching): unknown {
    const search = { matching, isRaw: conversion.isRaw };
    const describe = (): string => describeSetting(found);
    if (!conversion.isList) return naming(describe, () => convertText(this.#values.textOf(found, search), conversion));
    return naming(describe, () =>
      Array.from(this.#values.textItemsOf(found, search), (item, index) =>
        naming(
          // An item may come from another line or source than its list.
          () => describeSetting(item.key.startsWith(`${found.key}[`) ? { ...item, key: found.key } : item, found.name),
          () => convertItem(this.#values.textOf(item, search), index, conversion),
        ),
      ),
    );
  }
}

function convertText(text: string, { convert, takesEmpty }: Conversion): unknown {
  return text === '' && !takesEmpty ? undefined : convert(text);
}

function convertItem(text: string, index: number, { convert }: Conversion): unknown {
  try {
    return convert(text);
  } catch (error) {
    throw new ConversionError(`has an item, number ${index + 1}, that ${(error as ConversionError).message}`);
  }
}

/** Runs `read`, and puts the subject before the message of a `ConversionError`. */
export function naming<T>(subject: () => string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    throw new ConfigError(`${subject()} ${error.message}`);
  }
}
