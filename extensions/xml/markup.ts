import { MAX_DEPTH, TOO_DEEP } from '../files/limits.js';
import type { TextFile } from '../files/text-file.js';

// Comments, CDATA and processing instructions. They come first below, so that what looks like markup in them is passed over.
const VERBATIM = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)/.source;
// The bound on a tag's parts keeps a malformed one from overflowing the stack of the regular expression engine.
const MARKUP = new RegExp(`${VERBATIM}|(<!DOCTYPE)|<(/?)(?:[^<>"']+|"[^<"]*"|'[^<']*'){0,100000}>?`, 'gi');
// The parser checks each & that a name follows.
const REFERENCE = new RegExp(`${VERBATIM}|&#(x[\\da-f]+|\\d+);|&(?!#?\\w)`, 'gi');

const LAST_CODE_POINT = 0x10ffff;
const XML_CHARACTER = /[\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** Enforces the limits before the parser spends anything on the file. */
export function checkLimits(file: TextFile): void {
  for (const { offset, depth } of tagsOf(file)) if (depth > MAX_DEPTH) throw file.errorAt(offset, TOO_DEEP);
}

/** Whether the file holds more than comments and a declaration. */
export function hasContent(file: TextFile): boolean {
  if (!tagsOf(file).next().done) return true;
  return file.text.replace(MARKUP, (markup) => (markup.endsWith('>') ? '' : markup)).trim() !== '';
}

/** Names the faults that the parser lets through. Where the meaning is plain all the same, they are warnings. */
export function checkOverlooked(file: TextFile): void {
  const warn = (offset: number, reason: string): void => file.warnAt(offset, `not well-formed XML: ${reason}`);
  for (const { 0: match, 1: digits, index } of file.text.matchAll(REFERENCE)) {
    if (match === '&') warn(index, 'a bare & is read as the character itself; write &amp;');
    if (digits === undefined) continue;
    const code = Number(`0${digits}`);
    if (code > LAST_CODE_POINT) {
      throw file.errorAt(index, 'not well-formed XML: this &#...; names no character; correct its number');
    }
    if (!XML_CHARACTER.test(String.fromCodePoint(code))) {
      warn(index, 'this &#...; names a character that XML forbids, such as &#0;; remove it, or set the value in code');
    }
  }
  for (const { offset, depth } of tagsOf(file)) {
    if (depth < 1) warn(offset, 'this closing tag comes after the root element has ended; remove it');
  }
}

/** Each tag, with the level of its element. The root is at level 1. */
function* tagsOf(file: TextFile): Generator<{ offset: number; depth: number }> {
  let depth = 0;
  for (const { 0: markup, 1: doctype, 2: slash, index } of file.text.matchAll(MARKUP)) {
    if (doctype) throw file.errorAt(index, 'a DOCTYPE is not allowed, since its entities can be abused; remove it');
    if (slash === undefined) continue;
    if (!slash) depth++;
    yield { offset: index, depth };
    if (slash || markup.endsWith('/>')) depth--;
  }
}
