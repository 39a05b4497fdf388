import { checkOptions, FLAG } from './options.js';
import { describeValue, requireType, Token, type Type } from './types.js';

/** The options of `token`. */
export interface TokenOptions {
  /** The types that this one extends. The default is none. */
  readonly extends?: readonly Type[];
  /** Whether a proxy of this type can be called as a function. The default is false. */
  readonly callable?: boolean;
}

function createToken<T>(name: string, options: TokenOptions = {}): Token<T> {
  if (typeof name !== 'string' || name === '') throw new TypeError("token() needs a name, as in token('Mailer').");
  checkOptions(options, { extends: [Array.isArray, 'an array of types'], callable: FLAG }, `token('${name}')`);
  const checked = (options.extends ?? []).map((type) => requireType(type, `token('${name}', { extends })`));
  return new Token(name, checked, options.callable ?? false);
}

const tokensByKey = new Map<string | symbol, Token>();

function tokenFor<T>(key: string | symbol, ...rest: readonly unknown[]): Token<T> {
  if (typeof key !== 'symbol' && (typeof key !== 'string' || key === '')) {
    throw new TypeError(`token.for() needs a symbol or a string that is not empty, but got ${describeValue(key)}.`);
  }
  if (typeof rest[0] === 'object')
    throw new TypeError('token.for() takes no options, as all its callers share one token.');
  let known = tokensByKey.get(key);
  if (!known) {
    const name = typeof key === 'string' ? key : key.description || 'Symbol()';
    tokensByKey.set(key, (known = new Token(name, [], false, key)));
  }
  return known as Token<T>;
}

/** Makes a type that stands for the interface `T`. The name is for messages only. */
export const token: {
  <T>(name: string, options?: TokenOptions): Token<T>;
  /** The one token for a symbol or a string: each call with that key gives the same. `Token.key` gives the key back. */
  for<T>(key: string | symbol): Token<T>;
} = /* @__PURE__ */ Object.assign(createToken, { for: tokenFor });
