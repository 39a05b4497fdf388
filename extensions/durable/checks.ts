import { inspect } from 'node:util';

/** Timers fire at once beyond this. */
const MAX_DELAY = 2 ** 31 - 1;

/** Observers' names become part of Redis keys, which BullMQ divides at colons. */
const NAME = /^\w[\w./-]{0,99}$/;

export function refuse(caller: string, what: string, expected: string, value: unknown): never {
  throw new TypeError(`${caller}: ${what} must be ${expected}, but got ${inspect(value, { depth: -1 })}.`);
}

export function requireName(value: unknown, caller: string, what = 'the name'): string {
  if (typeof value === 'string' && NAME.test(value)) return value;
  return refuse(caller, what, 'a string of up to 100 letters, digits and the signs _ . / -', value);
}

export function requireWholeNumber(value: unknown, least: number, caller: string, option: string): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= MAX_DELAY) return value;
  return refuse(caller, `"${option}"`, `a whole number from ${least} to ${MAX_DELAY}`, value);
}
