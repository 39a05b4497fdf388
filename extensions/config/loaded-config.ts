import type { Type } from 'sinter';
import { suggestNearest } from '../files/nearest.js';
import { ConversionError } from '../files/scalars.js';
import type { ConfigPropertyOptions } from './annotations.js';
import { Config, ConfigError } from './config.js';
import type { Conversion } from './converters.js';
import { ExpressionError, ExpressionLimitError, Expressions } from './expressions.js';
import { type Found, type Source, type Sources, spellingsOf } from './sources.js';

// Each suggestion compares every key, so a boot with thousands of missing ones would crawl.
const MAX_SUGGESTIONS = 20;

/** The `Config` of one container. Its state is #private, so that logging it shows no value. */
export class LoadedConfig extends Config {
  readonly profile: string | undefined;
  readonly #sources: Sources;
  readonly #expressions: Expressions;
  readonly #conversions: ReadonlyMap<Type, Conversion>;
  #suggestions = 0;

  constructor(sources: Sources, conversions: ReadonlyMap<Type, Conversion>) {
    super();
    this.profile = sources.profile;
    this.#sources = sources;
    this.#expressions = new Expressions(sources);
    this.#conversions = conversions;
  }

  get<T>(name: string, type: Type = String): T {
    return this.require({ name }, type) as T;
  }

  getOptional<T>(name: string, type: Type = String): T | undefined {
    return this.read({ name }, type) as T | undefined;
  }

  sourceOf(name: string): string | undefined {
    return this.#sources.find(name)?.origin;
  }

  keys(): string[] {
    return this.#sources.keys();
  }

  /** The converted setting, else the default, else `undefined`. */
  read({ name, defaultValue }: ConfigPropertyOptions, type: Type): unknown {
    if (typeof name !== 'string' || name === '') throw new TypeError("A setting needs a name, such as 'db.url'.");
    const convert = this.#conversions.get(type);
    if (!convert) {
      const fix = 'add one with config({ converters: [converter(Type, (text) => ...)] })';
      throw new ConfigError(`"${name}" cannot be read as ${type.name}, which has no converter; ${fix}`);
    }
    const found = this.#sources.find(name);
    const value = found && this.#convert(name, found, convert);
    if (value !== undefined) return value;
    if (typeof defaultValue !== 'string') return Array.isArray(defaultValue) ? [...defaultValue] : defaultValue;
    return this.#convert(name, { key: name, value: defaultValue, origin: 'its defaultValue', literal: true }, convert);
  }

  /** As `read`, but there must be a value. */
  require(property: ConfigPropertyOptions, type: Type): unknown {
    const value = this.read(property, type);
    if (value !== undefined) return value;
    const { name } = property;
    const origin = this.sourceOf(name);
    if (origin) throw new ConfigError(`the value of "${name}" from ${origin} is empty; give it one, or a defaultValue`);
    const fix = `set it (as ${spellingsOf(name).at(-1)} in the environment), or give it a defaultValue`;
    const suggestion = this.#suggestions++ < MAX_SUGGESTIONS ? suggestNearest(name, this.keys()) : '';
    throw new ConfigError(`"${name}" is not set in ${this.#sources.describe()}; ${fix}${suggestion}`);
  }

  /** Throws `ConfigError` at the first cycle or broken limit among the expressions of `layers`. */
  checkExpressions(layers: readonly Source[]): void {
    for (const name of this.#sources.keys(layers)) {
      const found = this.#sources.find(name)!;
      try {
        this.#expressions.valueOf(found);
      } catch (error) {
        if (error instanceof ExpressionLimitError) throw new ConfigError(describeFault(name, found, error));
        // Other faults matter only if something reads the key.
        if (!(error instanceof ExpressionError)) throw error;
      }
    }
  }

  #convert(name: string, found: Found, convert: Conversion): unknown {
    try {
      return convert(this.#expressions.valueOf(found));
    } catch (error) {
      if (!(error instanceof ConversionError || error instanceof ExpressionError)) throw error;
      throw new ConfigError(describeFault(name, found, error));
    }
  }
}

function describeFault(name: string, { key, origin }: Found, { message }: Error): string {
  return `the value of "${name}" from ${origin}${key === name ? '' : ` (as ${key})`} ${message}`;
}
