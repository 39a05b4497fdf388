import { token, type Token, type Type } from 'sinter';
import { checkOptionNames, isType } from 'sinter/spi';

/** The part of the Standard Schema interface, version 1, that settings need. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: T } | undefined;
  };
}

/** The options of `settings`. */
export interface SettingsOptions {
  /**
   * Members to read as a type before the schema sees them, such as `{ timeout: Duration, 'users[*].password': RawText }`.
   * A `*` stands for any index or name. Default: none.
   */
  readonly types?: Readonly<Record<string, Type>>;
}

/** What `settings` was given. */
export interface Definition {
  readonly prefix: string;
  readonly schema: StandardSchema;
  readonly types: readonly (readonly [path: string, type: Type])[];
}

const definitions = new WeakMap<Type, Definition>();

/** Makes the type of an object that holds the keys under `prefix`, as a Standard Schema (zod, valibot, ...) checks them. */
export function settings<T>(prefix: string, schema: StandardSchema<T>, options: SettingsOptions = {}): Token<T> {
  if (typeof prefix !== 'string' || typeof schema?.['~standard']?.validate !== 'function') {
    throw new TypeError("settings() takes a prefix and a Standard Schema, as in settings('db', z.object({ ... })).");
  }
  checkOptionNames(options, ['types'], 'settings()');
  const types = Object.entries(options.types ?? {});
  if (!types.every(([, type]) => isType(type))) {
    throw new TypeError('settings(): "types" must map members to types, as in { timeout: Duration }.');
  }
  const type = token<T>(`settings(${JSON.stringify(prefix)})`);
  definitions.set(type, { prefix: prefix.replace(/[._]$/, ''), schema, types });
  return type;
}

/** The definition behind a type that `settings` made. */
export function definitionOf(type: Type): Definition | undefined {
  return definitions.get(type);
}
