import { token, type Token } from 'sinter';
import { bare, ConversionError } from '../files/scalars.js';

/** The type of a setting such as `30s`, `1h30m` or `PT1H`. Its value is in milliseconds. */
export const Duration: Token<number> = token('Duration');

/** The type of a setting such as `512k` or `10MB`, where each unit is 1,024 of the one below. Its value is in bytes. */
export const ByteSize: Token<number> = token('ByteSize');

const AMOUNT = String.raw`(\d+(?:\.\d+)?|\.\d+)`;
const DURATION_PART = new RegExp(`${AMOUNT} ?([a-zµ]+) ?`, 'giy');
const ISO_DURATION = new RegExp(
  `^P(?=.)(?:${AMOUNT}W)?(?:${AMOUNT}D)?(?:T(?=.)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`,
  'i',
);
const SIZE = new RegExp(`^${AMOUNT} ?(?:([kmgtp])i?)?b?$`, 'i');

/** Each unit's length in nanoseconds, which keeps `1.1s` exact, and its names. */
const TIME_UNITS: readonly (readonly [number, RegExp])[] = [
  [604_800e9, /^(?:w|weeks?)$/],
  [86_400e9, /^(?:d|days?)$/],
  [3600e9, /^(?:h|hrs?|hours?)$/],
  [60e9, /^(?:m|mins?|minutes?)$/],
  [1e9, /^(?:s|secs?|seconds?)$/],
  [1e6, /^(?:ms|millis|milliseconds?)$/],
  [1e3, /^(?:us|µs)$/],
  [1, /^ns$/],
];

/** Reads a duration. A number alone is refused: it means seconds to some frameworks and milliseconds to others. */
export function toMilliseconds(text: string): number {
  const written = bare(text);
  if (written === '0') return 0;
  if (/^[\d.]+$/.test(written)) throw new ConversionError('is a duration without a unit; add ms, s, m, h or d');
  const iso = ISO_DURATION.exec(written);
  const parts = iso
    ? iso.slice(1).map((amount: string | undefined, unit) => Number(amount ?? 0) * TIME_UNITS[unit]![0])
    : partsOf(written);
  if (parts.length === 0 || parts.some(Number.isNaN)) {
    throw new ConversionError('is not a duration; write it like 500ms, 30s, 5m, 1h30m, 7d or PT1H');
  }
  return held(parts.reduce((sum, part) => sum + Math.round(part), 0) / 1e6);
}

function partsOf(written: string): number[] {
  if (written.replace(DURATION_PART, '') !== '') return [];
  return Array.from(written.matchAll(DURATION_PART), ([, amount, unit]) => {
    const [length = NaN] = TIME_UNITS.find(([, names]) => names.test(unit!.toLowerCase())) ?? [];
    return Number(amount) * length;
  });
}

/** Reads a size. A number alone counts bytes. */
export function toBytes(text: string): number {
  const [, amount, unit] = SIZE.exec(bare(text)) ?? [];
  if (amount === undefined || (unit === undefined && amount.includes('.'))) {
    throw new ConversionError('is not a size; write it like 512, 64KB, 10MB or 1.5GB');
  }
  const power = unit === undefined ? 0 : 'kmgtp'.indexOf(unit.toLowerCase()) + 1;
  return held(Math.round(Number(amount) * 1024 ** power));
}

function held(amount: number): number {
  if (amount > Number.MAX_SAFE_INTEGER) throw new ConversionError('is too large for a number to hold exactly');
  return amount;
}
