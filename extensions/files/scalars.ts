/** Text that does not stand for a value of the wanted type. The message completes "the value ..." without quoting it. */
export class ConversionError extends Error {}

const NUMBER = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|0x[\da-f]+|0o[0-7]+)$/i;
const TRUE = ['true', 'yes', 'y', 'on', '1'];
const FALSE = ['false', 'no', 'n', 'off', '0'];

/** Reads a number strictly: `Number()` takes blank text for 0, and `parseFloat()` takes `54x` for 54. */
export function toNumber(text: string): number {
  const digits = bare(text);
  if (!NUMBER.test(digits)) {
    throw new ConversionError(
      /^[+-]?[\d.]+,[\d.,]+$/.test(digits)
        ? 'is ambiguous as a number: its comma may mark decimals or thousands; use a point for decimals, and no separators'
        : 'is not a number; write digits only, with a point for decimals, and no unit or separators',
    );
  }
  const number = Number(digits);
  if (!Number.isFinite(number) || (/^(?:[+-]?\d+|0[xo].+)$/i.test(digits) && !Number.isSafeInteger(number))) {
    throw new ConversionError('is too large for a number to hold exactly; read it as a String');
  }
  return number;
}

/** Reads a boolean in any letter case. Other words are refused, so that a typo is not taken for `false`. */
export function toBoolean(text: string): boolean {
  const word = bare(text).toLowerCase();
  if (TRUE.includes(word)) return true;
  if (FALSE.includes(word)) return false;
  throw new ConversionError('is not a boolean; write true or false (or yes/no, on/off, 1/0)');
}

/** A `.properties` file keeps quotes as part of a value. Around anything but text they can mean nothing else. */
export function bare(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/, '$2');
}
