import { requireOptions } from '../../metadata/member-annotations.js';
import { describeValue } from '../../metadata/types.js';
import type { DeliveryOptions } from '../../spi/emitter.js';
import { MAX_DELAY } from '../../spi/keyed-context.js';

type Rule = readonly [isValid: (value: unknown) => boolean, expected: string];

export const TIMEOUT_RULE: Rule = [
  (value) => typeof value === 'number' && value >= 0 && (value <= MAX_DELAY || value === Infinity),
  `a number of milliseconds from 0 to ${MAX_DELAY}`,
];
export const FLAG_RULE: Rule = [(value) => typeof value === 'boolean', 'true or false'];

const DELIVERY_RULES: Record<keyof DeliveryOptions, Rule> = {
  mode: [(value) => value === 'serial' || value === 'parallel', "'serial' or 'parallel'"],
  concurrency: [
    (value) => (Number.isInteger(value) && (value as number) > 0) || value === Infinity,
    'a positive whole number',
  ],
  timeout: TIMEOUT_RULE,
  signal: [(value) => value instanceof AbortSignal, 'an AbortSignal'],
  syncObservers: FLAG_RULE,
};

export function checkOptions(options: object, rules: Readonly<Record<string, Rule>>, caller: string): void {
  requireOptions(options, Object.keys(rules), caller);
  for (const [name, value] of Object.entries(options)) {
    const [isValid, expected] = rules[name]!;
    if (value === undefined || isValid(value)) continue;
    throw new TypeError(`${caller}: "${name}" must be ${expected}, but got ${describeValue(value)}.`);
  }
}

export function checkDeliveryOptions(options: DeliveryOptions): void {
  checkOptions(options, DELIVERY_RULES, 'fireAsync()');
}
