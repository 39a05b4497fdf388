import { Composer, CST, type ErrorCode, isScalar, Lexer, type ParsedNode, Parser } from 'yaml';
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

// The parser keeps several objects for each token. This many of any kind fit in a heap of 512 MB.
const MAX_TOKENS = 500_000;
const TOO_MANY_TOKENS =
  'the file has more than the limit of 500,000 YAML tokens (about 80,000 lines); split it, or write it as JSON';

/** Parses the documents of a file, leaving out the empty ones. */
export function* parseDocuments(file: TextFile, schema: Schema): Generator<ParsedNode> {
  // The parser's check for repeated keys takes quadratic time, so the tree checks them instead.
  const composer = new Composer({ schema, uniqueKeys: false, resolveKnownTags: false });
  for (const { contents, errors, warnings } of composer.compose(boundedTokens(file), true, file.text.length)) {
    const fault =
      // These are only warnings to the parser, though `password: !abc` would lose its value.
      warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED' || code === 'BAD_DIRECTIVE') ??
      // Such a key is read all the same, and the limit on keys is the same in every format.
      errors.find(({ code }) => code !== 'KEY_OVER_1024_CHARS');
    if (fault) {
      const reason = pastingFault(file.text, fault.pos[0]) ?? REASONS[fault.code] ?? UNEXPECTED;
      throw file.errorAt(fault.pos[0], `not valid YAML: ${reason}`);
    }
    if (contents !== null && !(isScalar(contents) && contents.source === '')) yield contents;
  }
}

/** Names what copying from a page leaves behind, which the parser reports as some other fault. */
export function pastingFault(text: string, offset: number): string | undefined {
  const [line = ''] = text.slice(text.lastIndexOf('\n', offset) + 1).split('\n', 1);
  if (line.startsWith('```')) return 'this is a Markdown code fence; remove it';
  return line.includes('\u00A0') ? NO_BREAK_SPACE : undefined;
}

/** Stops a file that is too large or too deep while it is being read, before it fills the heap or the stack. */
function* boundedTokens(file: TextFile): Generator<CST.Token> {
  const parser = new Parser();
  let tokens = 0;
  for (const lexeme of new Lexer().lex(file.text)) {
    tokens += weightOf(lexeme);
    if (tokens > MAX_TOKENS) throw file.errorAt(parser.offset, TOO_MANY_TOKENS);
    yield* parser.next(lexeme);
    // Beside the open collections, the stack holds the document and one scalar.
    if (parser.stack.length > MAX_DEPTH + 2) throw file.errorAt(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}

/** The parser takes text apart by lines, and text in double quotes by characters. */
function weightOf(lexeme: string): number {
  if (lexeme === CST.SCALAR) return 0;
  let weight = lexeme.startsWith('"') ? 1 + Math.floor(lexeme.length / 10) : 1;
  for (let end = lexeme.indexOf('\n', 1); end >= 0; end = lexeme.indexOf('\n', end + 1)) weight++;
  return weight;
}
