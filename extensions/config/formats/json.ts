import { type JSONVisitor, type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { MAX_DEPTH, TOO_DEEP } from '../../files/limits.js';
import type { TextFile } from '../../files/text-file.js';
import type { Settings } from '../setting.js';
import { parseLooseJson } from './json-loose.js';
import { Flattener, NOT_A_MAPPING } from './nested.js';
import { pastingFault } from './yaml-syntax.js';

const DOUBLE_IT = 'double each backslash, or write / in a path';
const WINDOWS_PATH = /^"[a-z]:\\[bfnrt]/i;

const REASONS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'unexpected text; put keys and text in double quotes',
  PropertyNameExpected: 'a key in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing after the key',
  CommaExpected: 'a comma is missing, or a number is malformed (007 needs quotes)',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more after the top-level value; put everything inside one pair of braces',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a closing quote is missing on this line',
  InvalidUnicode: `\\u must be followed by four hexadecimal digits; ${DOUBLE_IT}`,
  InvalidEscapeCharacter: `a backslash starts no known escape; ${DOUBLE_IT}`,
  InvalidCharacter: 'text holds a tab or another control character; write it as an escape, such as \\t',
};

/** Stops the parser, which would otherwise guess its way on. */
class SyntaxFault extends Error {
  constructor(
    readonly offset: number,
    reason: string,
  ) {
    super(`not valid JSON: ${reason}`);
  }
}

/** Reads JSON, with comments and trailing commas. `JSON.parse` would keep neither `1.10` nor lines. */
export function parseJson(file: TextFile): Settings[] {
  const flattener = new Flattener(file);
  try {
    visit(file.text, visitorFor(file, flattener), { allowTrailingComma: true, allowEmptyContent: true });
    return [flattener.endDocument()];
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    flattener.endDocument();
    const settings = parseLooseJson(file);
    if (!settings) throw file.errorAt(error.offset, error.message);
    file.warnAt(error.offset, error.message);
    return [settings];
  }
}

/** An object or a list whose end has not come yet. The top level has no key. */
interface Open {
  readonly key: string | undefined;
  readonly offset: number;
  readonly names?: Set<string>;
  readonly list?: { texts: (string | null)[]; offsets: number[]; isPlain: boolean };
}

/** Makes settings as the parser goes. A tree of the whole file would take many times its size. */
function visitorFor(file: TextFile, flattener: Flattener): JSONVisitor {
  const open: Open[] = [];
  let member: Open = { key: undefined, offset: 0 };

  const begin = (offset: number, contents: Pick<Open, 'names' | 'list'>): void => {
    if (open.length >= MAX_DEPTH) throw file.errorAt(offset, TOO_DEEP);
    const { key, list } = open.at(-1) ?? {};
    if (list) {
      member = { key: flattener.checkKey(`${key}[${list.texts.length}]`, offset), offset };
      list.texts.push(null);
      list.offsets.push(offset);
      list.isPlain = false;
    }
    open.push({ key: member.key, offset: member.offset, ...contents });
  };

  return {
    onObjectBegin: (offset) => begin(offset, { names: new Set() }),
    onObjectProperty(name, offset): void {
      const { key, names } = open.at(-1)!;
      if (names!.has(name)) throw file.errorAt(offset, `the key "${name}" is repeated; keep one`);
      names!.add(name);
      member = { key: flattener.checkKey(key === undefined ? name : `${key}.${name}`, offset), offset };
    },
    onObjectEnd: () => void open.pop(),
    onArrayBegin(offset): void {
      if (open.length === 0) throw file.errorAt(offset, NOT_A_MAPPING);
      begin(offset, { list: { texts: [], offsets: [], isPlain: true } });
    },
    onArrayEnd(): void {
      const { key, offset, list } = open.pop()!;
      flattener.addList(key!, list!.texts, list!.offsets, list!.isPlain, offset);
    },
    onLiteralValue(value: unknown, offset, length): void {
      const written = file.text.slice(offset, offset + length);
      const text = typeof value === 'string' || value === null ? value : written;
      if (open.length === 0 && text !== null) throw new SyntaxFault(offset, NOT_A_MAPPING);
      if (WINDOWS_PATH.test(written)) {
        file.warnAt(offset, `this looks like a Windows path, but a backslash starts an escape; ${DOUBLE_IT}`);
      }
      const list = open.at(-1)?.list;
      list?.texts.push(text);
      list?.offsets.push(offset);
      if (!list && text !== null) flattener.addText(member.key!, text, member.offset);
    },
    onError(code: ParseErrorCode, offset): void {
      const reason = pastingFault(file.text, offset) ?? REASONS[printParseErrorCode(code)];
      throw new SyntaxFault(offset, reason ?? 'a number is malformed');
    },
  };
}
