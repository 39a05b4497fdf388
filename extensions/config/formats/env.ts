import { parseEnv } from 'node:util';
import type { TextFile } from '../../files/text-file.js';
import type { Settings } from '../setting.js';

const BLANK_OR_COMMENT = /\s+|#[^\n]*/y;
const KEY = /(?:export[ \t]+)?([^\s=#]+)[ \t]*=[ \t]*/y;
const QUOTED = /"[^"]*"|'[^']*'|`[^`]*`/y;
const UNQUOTED = /[^#\n]*/y;
const LINE_END = /[^\S\n]*(?:#|\n|$)/y;

/**
 * Reads a `.env` file. Of two lines with one key, the later wins.
 *
 * Node's parser sees one value at a time. Given a whole file it reports no faults, and on Node 20 a line of blanks,
 * an indented comment or a line without `=` becomes part of the next key, which is then silently lost.
 */
export function parseDotEnv(file: TextFile): Settings[] {
  const settings: Settings = new Map();
  let offset = 0;

  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(file.text);
    if (match) offset = pattern.lastIndex;
    return match;
  };

  const takeQuoted = (key: string): string => {
    const start = offset;
    const quoted = take(QUOTED)?.[0];
    LINE_END.lastIndex = offset;
    if (quoted !== undefined && LINE_END.test(file.text)) return quoted;
    const fix = 'close the quote, and put a value that holds quotes inside another kind';
    throw file.errorAt(start, `the value of ${key} does not end with the quote that opens it; ${fix}`);
  };

  const takeUnquoted = (key: string): string => {
    const text = take(UNQUOTED)![0];
    if (file.text[offset] !== '#' || /\s/.test(file.text[offset - 1]!)) return text.trim();
    const fix = 'quote the value, or put a space before the comment';
    throw file.errorAt(offset, `the # in ${key} may be part of the value or start a comment; ${fix}`);
  };

  while (offset < file.text.length) {
    if (take(BLANK_OR_COMMENT)) continue;
    const line = file.lineOf(offset);
    const key = take(KEY)?.[1];
    if (key === undefined) throw file.errorAt(offset, 'expected KEY=value, or a comment that starts with #');
    const written = /["'`]/.test(file.text.charAt(offset)) ? takeQuoted(key) : takeUnquoted(key);
    const { value = '' } = parseEnv(`value=${written}\n`) as { value?: string };
    settings.set(key, {
      value,
      line,
      syntax: written.startsWith("'") ? 'literal' : 'shell',
      previous: settings.get(key),
    });
  }
  return [settings];
}
