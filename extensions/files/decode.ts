import { isUtf8 } from 'node:buffer';
import { FileError } from './file-error.js';

const BYTE_ORDER_MARKS = [
  ['fffe0000', 'UTF-32'], // Before UTF-16LE, whose mark it starts with.
  ['0000feff', 'UTF-32'],
  ['efbbbf', 'UTF-8'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
] as const;

const XML_DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;

// Bytes that Windows-1252 leaves unused, and stray accents beside other non-ASCII bytes: signs of a multi-byte code page.
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[¦¨¯´¸][\x80-\xff]|[\x80-\xff][¦¨¯´¸]/;

/**
 * Turns a file's bytes into text with `\n` line ends. The encoding is the first of: what the bytes mark, what an XML
 * declaration names, UTF-8 if the bytes are valid as that, `fallback`, and Windows-1252 (a superset of Latin-1).
 */
export function decode(bytes: Buffer, file: string, fallback?: string): string {
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? unmarkedEncoding(bytes, file, fallback);
  const text = decodeAs(encoding, bytes, file);
  if (text.includes('\0')) throw new FileError({ file }, 'this is not a text file; save it as UTF-8');
  // Joining files leaves byte-order marks at the start of later lines too.
  return text.replace(/\r\n?/g, '\n').replace(/^\uFEFF+/gm, '');
}

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // Only UTF-16 puts zero bytes into text: the high half of each ASCII character.
  const zero = bytes.indexOf(0);
  if (zero < 0 || zero > 1) return undefined;
  return zero === 0 ? 'UTF-16BE' : 'UTF-16LE';
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const declared = XML_DECLARATION.exec(bytes.toString('latin1', 0, 1024))?.[1];
  // Editors re-encode a file and leave its declaration. The bytes tell better which Unicode form it is in.
  return declared === undefined || /^utf-?(8|16)/i.test(declared) ? undefined : declared;
}

function unmarkedEncoding(bytes: Buffer, file: string, fallback: string | undefined): string {
  if (isUtf8(bytes)) return 'UTF-8';
  if (fallback !== undefined) return fallback;
  const lines = bytes.toString('utf8').split('\n');
  const isBroken = (line: string): boolean => line.includes('\uFFFD');
  if (lines.some((line) => !isBroken(line) && /\P{ASCII}/u.test(line))) {
    const place = { file, line: lines.findIndex(isBroken) + 1 };
    throw new FileError(place, 'this line is not UTF-8, though others are; save the whole file as UTF-8');
  }
  const foreign = bytes
    .toString('latin1')
    .split('\n')
    .findIndex((line) => NOT_WESTERN.test(line));
  if (foreign >= 0) {
    const fix = 'save the file as UTF-8, or list it as { path, encoding }';
    throw new FileError({ file, line: foreign + 1 }, `this line seems to be neither UTF-8 nor Windows-1252; ${fix}`);
  }
  return 'windows-1252';
}

function decodeAs(encoding: string, bytes: Buffer, file: string): string {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1 and so loses € and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    const cause =
      error instanceof RangeError ? `the encoding ${encoding} is not supported` : `the text is not valid ${encoding}`;
    throw new FileError({ file }, `${cause}; save the file as UTF-8`);
  }
}
