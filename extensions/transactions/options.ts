import { inspect } from 'node:util';
import { checkOptionNames } from 'sinter/spi';
import type { DriverCapabilities, Isolation, TransactionSettings } from './driver.js';

/** How a call relates to the transaction of its caller. */
export type Propagation = 'required' | 'requiresNew' | 'nested' | 'mandatory';

/** The options of `Transactional` and `TransactionManager.run`. */
export interface TransactionOptions extends TransactionSettings {
  /** The default is `'required'`: join the caller's transaction, or start one. */
  readonly propagation?: Propagation;
  /** How often a call that starts a transaction runs again after a serialization failure or deadlock. The default is 0. */
  readonly retries?: number;
}

/** From the weakest to the strongest. */
export const ISOLATIONS: readonly Isolation[] = [
  'read uncommitted',
  'read committed',
  'repeatable read',
  'serializable',
];
const PROPAGATIONS: readonly Propagation[] = ['required', 'requiresNew', 'nested', 'mandatory'];

type Rule = readonly [isValid: (value: unknown) => boolean, expected: string];

function oneOf(values: readonly unknown[]): Rule {
  return [(value) => values.includes(value), `one of '${values.join("', '")}'`];
}

const RULES: Record<keyof TransactionOptions, Rule> = {
  propagation: oneOf(PROPAGATIONS),
  isolation: oneOf(ISOLATIONS),
  readOnly: [(value) => typeof value === 'boolean', 'true or false'],
  retries: [(value) => Number.isInteger(value) && (value as number) >= 0, 'a whole number from 0'],
};

export const OPTION_NAMES = Object.keys(RULES) as (keyof TransactionOptions)[];

/** Throws a `TypeError` for options that are malformed, or beyond the driver's `capabilities` if those are given. */
export function checkOptions(options: TransactionOptions, caller: string, capabilities?: DriverCapabilities): void {
  checkOptionNames(options, OPTION_NAMES, caller);
  for (const name of OPTION_NAMES) {
    const [isValid, expected] = RULES[name];
    if (options[name] === undefined || isValid(options[name])) continue;
    throw new TypeError(`${caller}: "${name}" must be ${expected}, but got ${inspect(options[name])}.`);
  }
  if (options.propagation === 'mandatory' && options.retries) {
    throw new TypeError(
      `${caller}: a 'mandatory' call never starts a transaction. Put "retries" on the call that does.`,
    );
  }
  const lacking = capabilities && beyond(capabilities, options);
  if (lacking) {
    throw new TypeError(
      `${caller} asks for ${lacking}, which is not among the driver's capabilities. Drop the option, or use a driver that has it.`,
    );
  }
}

function beyond(can: DriverCapabilities, { isolation, readOnly, propagation }: TransactionOptions): string | undefined {
  if (isolation && !can.isolation?.includes(isolation)) return `isolation '${isolation}'`;
  if (readOnly && !can.readOnly) return 'readOnly';
  if (propagation === 'nested' && !can.savepoints) return "propagation 'nested' (a savepoint)";
  return undefined;
}

/** What a call wants that a transaction begun with `given` cannot offer, if anything. */
export function shortfall(wanted: TransactionSettings, given: TransactionSettings): string | undefined {
  if (wanted.readOnly === false && given.readOnly) return 'readOnly: false';
  const strength = ISOLATIONS.indexOf(given.isolation ?? 'read committed');
  if (wanted.isolation && ISOLATIONS.indexOf(wanted.isolation) > strength) return `isolation '${wanted.isolation}'`;
  return undefined;
}
