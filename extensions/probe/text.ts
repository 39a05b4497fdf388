import { inspect } from 'node:util';

const MAX_LENGTH = 500;

/** Bounds what one log entry can hold. */
export function shorten(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
}

/** A user's value as text, without running any of the user's code: no getter, proxy trap or custom inspector. */
export function showValue(value: unknown): string {
  return shorten(
    inspect(value, { depth: 1, maxArrayLength: 10, maxStringLength: 100, customInspect: false, breakLength: 100 }),
  );
}

/** An error's name and message. Anything else that was thrown is a value, and stays hidden. */
export function showError(error: unknown): string {
  return error instanceof Error ? shorten(`${error.name}: ${error.message}`) : `a thrown ${typeof error}`;
}

export function escapeHtml(text: string): string {
  return text.replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
