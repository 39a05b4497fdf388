import properties from 'dot-properties';
import type { TextFile } from '../../files/text-file.js';
import { hasCondition } from '../documents.js';
import type { Settings } from '../setting.js';

const DIVIDER = /^[#!]---$/;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|[^])/g;
const WINDOWS_PATH = /^"?[a-z]:\\[^\\\n]/i;
const DOUBLE_IT = 'double each backslash, or write / in a path';

/** Reads a Java `.properties` file, which `#---` may divide into documents. Of two lines with one key, the later wins. */
export function parseProperties(original: TextFile): Settings[] {
  const file = original.withText(withoutTrailingBlanks(original.text));
  const blocks: Block[] = [{ settings: new Map(), followsComment: false }];
  let followsComment = false;
  for (const node of properties.parseLines(file.text, true)) {
    if (node instanceof properties.Pair) {
      // The format does not count a no-break space, as pasted from a web page, as a blank.
      const key = node.key.trim();
      checkPair(file, key, node.range);
      blocks.at(-1)!.settings.set(key, { value: node.value, line: file.lineOf(node.range[0]) });
    } else if (node instanceof properties.Comment && DIVIDER.test(node.comment)) {
      blocks.push({ settings: new Map(), followsComment });
    }
    followsComment = node instanceof properties.Comment;
  }
  return documentsOf(blocks);
}

interface Block {
  readonly settings: Settings;
  readonly followsComment: boolean;
}

/** `#---` is also a plain comment. It divides where a condition starts, and where one ends unless it underlines a comment. */
function documentsOf(blocks: readonly Block[]): Settings[] {
  const documents: Settings[] = [];
  for (const { settings, followsComment } of blocks) {
    const last = documents.at(-1);
    if (!last || hasCondition(settings) || (hasCondition(last) && !followsComment)) documents.push(settings);
    else for (const [key, setting] of settings) last.set(key, setting);
  }
  return documents;
}

function checkPair(file: TextFile, key: string, [start, , valueStart, end]: readonly number[]): void {
  for (const { 0: escape, index } of file.text.slice(start, end).matchAll(ESCAPE)) {
    if (escape !== '\\u') continue;
    throw file.errorAt(
      start! + index,
      `\\u must be followed by four hexadecimal digits; for a backslash, ${DOUBLE_IT}`,
    );
  }
  if (WINDOWS_PATH.test(file.text.slice(valueStart, end))) {
    file.warnAt(valueStart!, `"${key}" looks like a Windows path, but a backslash starts an escape; ${DOUBLE_IT}`);
  }
  if (/^%[^.]*,$/.test(key)) file.warnAt(start!, 'a blank ends this key; write its profiles as %dev,test.key');
}

/** The format keeps blanks at the end of a value, where nobody sees them. Only an escaped one is meant. */
function withoutTrailingBlanks(text: string): string {
  const trim = (line: string, index: number, lines: string[]): string => {
    const trimmed = line.trimEnd();
    // Above an indented line, a backslash and stray blanks are a continuation and not an escaped blank.
    const continues = /^[ \t]+\S/.test(lines[index + 1] ?? '');
    return endsInEscape(trimmed) && !continues ? line.slice(0, trimmed.length + 1) : trimmed;
  };
  return text.split('\n').map(trim).join('\n');
}

function endsInEscape(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}
