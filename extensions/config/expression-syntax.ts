import { ConversionError } from '../files/scalars.js';

/** An expression that cannot be expanded. The message completes "the value ..." and names keys only. */
export class ExpressionError extends ConversionError {}

/** What an expression refers to, as written. */
export interface Reference {
  readonly name: string;
  /** `:` is the usual fallback, and `$` a name without braces. The others are the shell's, such as `:-` and `?`. */
  readonly operator: string;
  /** What follows the operator. */
  readonly operand: string;
}

const START = /\\\$\{|\$\{/g;
// `$$` stays as typed, and so does `$_`, though every shell sets `_`.
const SHELL_START = /\\\$|\$\{|\$\$(?!\{)|\$(?!_\b)[A-Za-z_]\w*/g;
const SHELL_OPERATOR = /^:[-=?+]/;
// Only in capitals, since `${max-size}` is a key.
const WITHOUT_COLON = /^([A-Z_][A-Z\d_]*)([-?+])([^]*)$/;

/** Splits a text into plain parts and references. `isSet` tells a key with a dash from the shell's `${NAME-fallback}`. */
export function* partsOf(
  text: string,
  isShell: boolean,
  isSet: (name: string) => boolean,
): Generator<string | Reference> {
  const pattern = isShell ? SHELL_START : START;
  let offset = 0;
  for (;;) {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    yield text.slice(offset, match?.index);
    if (!match) return;
    const { 0: start, index } = match;
    offset = index + start.length;
    if (start === '${') {
      const { colon, end } = bounds(text, index);
      const name = text.slice(offset, colon ?? end);
      const rest = text.slice(colon ?? end, end);
      yield (
        (isShell && shellReference(name, rest, isSet)) || { name, operator: rest.charAt(0), operand: rest.slice(1) }
      );
      offset = end + 1;
    } else if (start.startsWith('\\')) yield start.slice(1);
    else yield start === '$$' ? start : { name: start.slice(1), operator: '$', operand: '' };
  }
}

function shellReference(name: string, rest: string, isSet: (name: string) => boolean): Reference | undefined {
  const [, variable, operator, operand] = WITHOUT_COLON.exec(name + rest) ?? [];
  const isDashedKey = (): boolean => (rest !== '' && /^[A-Z\d_.-]+$/.test(name)) || isSet(name);
  if (variable !== undefined && !isDashedKey()) return { name: variable, operator: operator!, operand: operand! };
  return SHELL_OPERATOR.test(rest) ? { name, operator: rest.slice(0, 2), operand: rest.slice(2) } : undefined;
}

/** Finds the closing brace of the expression at `start`, and its own first colon. */
function bounds(text: string, start: number): { colon: number | undefined; end: number } {
  let colon: number | undefined;
  let open = 0;
  for (let end = start + 1; end < text.length; end++) {
    if (text[end] === '{') open++;
    else if (text[end] === ':' && open === 1) colon ??= end;
    else if (text[end] === '}' && --open === 0) return { colon, end };
  }
  throw new ExpressionError(
    'has a ${ that is never closed; close it, write \\${ for plain text, or read it as RawText',
  );
}
