import { isScalar, type ParsedNode, visit } from 'yaml';
import { FileError } from '../../files/file-error.js';
import type { TextFile } from '../../files/text-file.js';
import type { Settings } from '../setting.js';
import { parseDocuments } from './yaml-syntax.js';
import { settingsOf } from './yaml.js';

const STRING_OR_COMMENT = /"[^"\n]*"?|'[^'\n]*'|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/g;
const JSON_ESCAPE = /\\(?:["\\/bfnrt\n]|u[\da-fA-F]{4})/g;

/**
 * Reads a file that is not JSON but whose meaning is plain, since it only borrows from YAML: single quotes, `#` comments,
 * tabs or line ends in text. Gives `undefined` for any other.
 */
export function parseLooseJson(original: TextFile): Settings | undefined {
  // Tabs are plain white space in JSON, but not everywhere in YAML.
  const text = withoutComments(original.text).replace(/^[ \t]+/gm, (indent) => ' '.repeat(indent.length));
  const file = original.withText(text);
  try {
    const documents = [...parseDocuments(file, 'json')];
    if (documents.length > 1 || documents.some((root) => isDoubtful(root, text))) return undefined;
    return settingsOf(documents, file)[0] ?? new Map();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** Whether YAML would guess: at a key without a value, or at an escape that JSON lacks, as in `"D:\archive"`. */
function isDoubtful(root: ParsedNode, text: string): boolean {
  let doubtful = false;
  visit(root, {
    Pair(_, { value }) {
      doubtful ||= value === null || (isScalar(value) && value.type === 'PLAIN' && value.source === '');
    },
    Scalar(_, { type, range }) {
      doubtful ||= type === 'QUOTE_DOUBLE' && text.slice(range![0], range![1]).replace(JSON_ESCAPE, '').includes('\\');
    },
  });
  return doubtful;
}

/** Puts blanks in place of comments, so that positions stay as they are. */
function withoutComments(json: string): string {
  // With escapes masked, strings match without backtracking, which would overflow on a long one.
  const masked = json.replace(/\\["\\]/g, '__');
  return masked.replace(STRING_OR_COMMENT, (match, offset: number) =>
    match.startsWith('/') ? match.replace(/[^\n]/g, ' ') : json.slice(offset, offset + match.length),
  );
}
