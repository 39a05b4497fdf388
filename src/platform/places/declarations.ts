// V8 places a class at its constructor, and a field nowhere. The text of the file tells the rest, by its indentation.
import { unicodePattern } from '../patterns.js';

const startsWithWord = /* @__PURE__ */ unicodePattern('^\\s*[\\p{L}@]');

const classHead = /* @__PURE__ */ unicodePattern(
  '^(?!\\s*(?:\\/\\/|\\/?\\*)).*?(?<![\\w$.\'"`])class(?=\\s*\\{|\\s+[\\p{L}_$]|<)',
);
const BEFORE_MEMBER =
  /^\s*(?:@.*?\)\s+)?(?:(?:public|protected|private|static|override|readonly|declare|accessor|async|get|set)\s+)*$/;

function indentOf(text: string): number {
  return text.search(/\S/);
}

/** The line with the word `class`, given that of the constructor or of a decorator, where compilers put one they add. */
export function findClassLine(lines: readonly string[], start: number): number {
  const text = lines[start] ?? '';
  if (classHead().test(text)) return start;
  if (text.trimStart().startsWith('@')) {
    const next = lines.findIndex(
      (line, index) => index > start && indentOf(line) === indentOf(text) && !/^\s*(?:[@)\]}]|\/[/*])/.test(line),
    );
    if (classHead().test(lines[next] ?? '')) return next;
  }
  // The head is the nearest line above that is further left, leaving aside the rest of a head that takes several.
  const head = lines.findLastIndex(
    (line, index) => index < start && startsWithWord().test(line) && indentOf(line) < indentOf(text),
  );
  return classHead().test(lines[head] ?? '') ? head : start;
}

function declares(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    if (/^\s*(?:[!?:=(;<]|$)/.test(text.slice(at + name.length)) && BEFORE_MEMBER.test(text.slice(0, at))) return true;
  }
  return false;
}

/** The line on which the class that starts at `head` declares a member. */
export function findMemberLine(lines: readonly string[], head: number, name: string): number | undefined {
  const outer = indentOf(lines[head] ?? '');
  let inner: number | undefined;
  for (let index = head + 1; index < lines.length; index++) {
    const text = lines[index]!;
    const indent = indentOf(text);
    if (indent < 0 || /^\s*[{>]/.test(text)) continue;
    if (indent <= outer) break;
    if (indent === (inner ??= indent) && declares(text, name)) return index;
  }
  return undefined;
}
