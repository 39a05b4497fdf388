import { Composer, type CST, type ErrorCode, isScalar, Lexer, type ParsedNode, Parser } from 'yaml';
import { MAX_DEPTH, TOO_DEEP } from '../../files/limits.js';
import type { TextFile } from '../../files/text-file.js';

/** `core` is YAML's usual schema; `json` refuses text that has no quotes. */
export type Schema = 'core' | 'json';

/** The reason given for a no-break space where YAML needs a plain one. */
export const NO_BREAK_SPACE = 'the line holds a no-break space, as text from a web page may; type a plain space';

const UNEXPECTED = 'unexpected text; check the quotes, brackets and indentation';
const QUOTE_IT = 'put the text in quotes';

// The parser's own messages may quote the file, and so a secret.
const REASONS: Partial<Record<ErrorCode, string>> = {
  BAD_DIRECTIVE: `a line that starts with % is a directive; for a profile's key, ${QUOTE_IT}`,
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts no known escape; double the backslash',
  BAD_INDENT: 'the indentation is uneven, or a bracket is not closed',
  BAD_SCALAR_START: `plain text cannot start with this character; ${QUOTE_IT}`,
  BLOCK_AS_IMPLICIT_KEY: `the indentation is uneven, or a value holds ": "; align the keys, or ${QUOTE_IT}`,
  MISSING_CHAR: 'a closing quote or bracket, a comma, a colon or a space is missing',
  MULTILINE_IMPLICIT_KEY: 'a key needs a colon and a space after it, on the same line',
  TAB_AS_INDENT: 'a tab is used to indent; use spaces',
  TAG_RESOLVE_FAILED: `this is neither a known kind of value nor a known tag; ${QUOTE_IT}`,
};

/** Parses the one document in a file. An empty file has none. */
export function parseDocument(file: TextFile, schema: Schema): ParsedNode | undefined {
  // The parser's check for repeated keys takes quadratic time, so the tree checks them instead.
  const composer = new Composer({ schema, uniqueKeys: false, resolveKnownTags: false });
  let root: ParsedNode | undefined;
  for (const { contents, errors, warnings } of composer.compose(shallowTokens(file), true, file.text.length)) {
    // These are only warnings to the parser, though `password: !abc` would lose its value.
    const fault = warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED' || code === 'BAD_DIRECTIVE') ?? errors[0];
    if (fault) {
      const reason = pastingFault(file.text, fault.pos[0]) ?? REASONS[fault.code] ?? UNEXPECTED;
      throw file.errorAt(fault.pos[0], `not valid ${schema === 'json' ? 'JSON' : 'YAML'}: ${reason}`);
    }
    if (contents === null || (isScalar(contents) && contents.source === '')) continue;
    if (root) throw file.errorAt(contents.range[0], 'a second document starts here; give each a file of its own');
    root = contents;
  }
  return root;
}

/** Names what copying from a page leaves behind, which the parser reports as some other fault. */
function pastingFault(text: string, offset: number): string | undefined {
  const [line = ''] = text.slice(text.lastIndexOf('\n', offset) + 1).split('\n', 1);
  if (line.startsWith('```')) return 'this is a Markdown code fence; remove it';
  return line.includes('\u00A0') ? NO_BREAK_SPACE : undefined;
}

/** Stops a file that nests far too deep while it is being read, before any recursion sees it. */
function* shallowTokens(file: TextFile): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(file.text)) {
    yield* parser.next(lexeme);
    // Beside the open collections, the stack holds the document and one scalar.
    if (parser.stack.length > MAX_DEPTH + 2) throw file.errorAt(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}
