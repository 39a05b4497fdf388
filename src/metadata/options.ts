import { describeValue } from './types.js';

/** Says whether an option's value is valid, and what would be. */
export type OptionRule = readonly [isValid: (value: unknown) => boolean, expected: string];

/** Timers fire at once beyond this. */
export const MAX_DELAY = 2 ** 31 - 1;

export const FLAG: OptionRule = [(value) => typeof value === 'boolean', 'true or false'];
export const LIST: OptionRule = [Array.isArray, 'an array'];
export const LIMIT: OptionRule = [
  (value) => (Number.isInteger(value) && (value as number) > 0) || value === Infinity,
  'a positive whole number',
];
export const TIMEOUT: OptionRule = [
  (value) => typeof value === 'number' && value >= 0 && (value <= MAX_DELAY || value === Infinity),
  `a number of milliseconds from 0 to ${MAX_DELAY}`,
];

/**
 * Throws a `TypeError` unless `options` is an object with only `known` keys, since a misspelt option would silently do
 * nothing. `caller` starts the message, as in `'audit()'`.
 */
export function checkOptionNames(options: unknown, known: readonly string[], caller: string): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options) || options instanceof URL) {
    throw new TypeError(`${caller} takes options as { ${known.join(', ')} }, but got ${describeValue(options)}.`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`${caller} has no option "${unknown}". It takes ${known.join(', ')}.`);
}

/** Checks the names, and each value that is not `undefined`. */
export function checkOptions(options: object, rules: Readonly<Record<string, OptionRule>>, caller: string): void {
  checkOptionNames(options, Object.keys(rules), caller);
  for (const [name, value] of Object.entries(options)) {
    const [isValid, expected] = rules[name]!;
    if (value === undefined || isValid(value)) continue;
    throw new TypeError(`${caller}: "${name}" must be ${expected}, but got ${describeValue(value)}.`);
  }
}
