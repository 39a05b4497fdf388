import { checkOptions, FLAG } from './options.js';
import { requireType, Token, type Type } from './types.js';

/** The options of `token`. */
export interface TokenOptions {
  /** The types that this one extends. The default is none. */
  readonly extends?: readonly Type[];
  /** Whether a proxy of this type can be called as a function. The default is false. */
  readonly callable?: boolean;
}

/** Makes a type that stands for the interface `T`. The name is for messages only. */
export function token<T>(name: string, options: TokenOptions = {}): Token<T> {
  if (typeof name !== 'string' || name === '') throw new TypeError("token() needs a name, as in token('Mailer').");
  checkOptions(options, { extends: [Array.isArray, 'an array of types'], callable: FLAG }, `token('${name}')`);
  const checked = (options.extends ?? []).map((type) => requireType(type, `token('${name}', { extends })`));
  return new Token(name, checked, options.callable ?? false);
}
