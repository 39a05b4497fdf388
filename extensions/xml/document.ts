import { DOMParser, Element, type Node, Text } from '@xmldom/xmldom';
import { FileError, type Place } from '../files/file-error.js';
import type { TextFile } from '../files/text-file.js';
import { checkLimits, checkOverlooked, hasContent } from './markup.js';

/** An attribute without a namespace. */
export interface XmlAttribute {
  readonly name: string;
  readonly value: string;
  readonly place: Place;
}

/** An element, without the comments and layout around it. */
export interface XmlElement {
  readonly namespace: string;
  readonly name: string;
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** Its own text. White space at either end is dropped, unless it is inside CDATA. */
  readonly text: string;
  readonly place: Place;
}

// The parser's other messages may quote the file, and so a secret.
const NAMES_ONLY = /^(?:Opening and ending tag mismatch|unclosed xml tag|Attribute \S+ redefined)/;
const REASONS: readonly (readonly [RegExp, string])[] = [
  [/^entity/i, 'an & starts no known entity; write &amp; for the character itself'],
  [/NamespaceError/, 'a prefix is not declared; add its xmlns:prefix="urn:sinter:..." to the root element'],
  [/xml declaration/, 'the <?xml ...?> declaration is malformed, or is not the first thing in the file'],
  [/root element|end of the document/, 'everything must be inside one root element'],
  [/attribute|AttValue/i, 'each attribute must read name="value", with &lt; for a < in the value'],
  [/^comment/, 'a comment is not closed, or holds --'],
];

/** Parses a file into its root element. A file with nothing but comments has none. */
export function parseXml(file: TextFile): XmlElement | undefined {
  checkLimits(file);
  if (!hasContent(file)) return undefined;
  // Blank lines above the declaration are forbidden but harmless. Moving them below it keeps the line numbers.
  const text = file.text.replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1');
  let fault: FileError | undefined;
  const parser = new DOMParser({
    normalizeLineEndings: (source) => source,
    // The parser guesses its way past what it calls errors and warnings, so each of them stops it here.
    onError: (_level, message, { locator }: { locator: Position }) => {
      if (message.startsWith('Unicode replacement character')) return;
      fault ??= new FileError(placeOf(file, locator), `not well-formed XML: ${reasonFor(message)}`);
      throw fault;
    },
  });
  try {
    const root = parser.parseFromString(text, 'text/xml').documentElement!;
    checkOverlooked(file);
    return toElement(file, root);
  } catch (error) {
    throw fault ?? error;
  }
}

function reasonFor(message: string): string {
  if (NAMES_ONLY.test(message)) return message;
  return REASONS.find(([pattern]) => pattern.test(message))?.[1] ?? 'a tag is malformed; write &lt; for a < in text';
}

type Position = Pick<Node, 'lineNumber' | 'columnNumber'>;

function placeOf(file: TextFile, { lineNumber, columnNumber }: Position): Place {
  return { file: file.name, line: lineNumber || 1, column: columnNumber || 1 };
}

function toElement(file: TextFile, element: Element): XmlElement {
  const nodes = [...element.childNodes];
  return {
    namespace: element.namespaceURI ?? '',
    name: element.localName!,
    attributes: [...element.attributes]
      // This leaves out xmlns and what is meant for other tools, such as xsi:schemaLocation.
      .filter(({ namespaceURI }) => !namespaceURI || namespaceURI.startsWith('urn:sinter'))
      .map((node) => ({ name: node.localName!, value: node.value, place: placeOf(file, node) })),
    children: nodes.filter((node) => node instanceof Element).map((child) => toElement(file, child)),
    text: textOf(nodes.filter((node) => node instanceof Text)),
    place: placeOf(file, element),
  };
}

function textOf(nodes: readonly Text[]): string {
  const isContent = (node: Text): boolean => node.nodeType === node.CDATA_SECTION_NODE || node.data.trim() !== '';
  const content = nodes.slice(nodes.findIndex(isContent), nodes.findLastIndex(isContent) + 1);
  const trimEnds = ({ data, nodeType, TEXT_NODE }: Text, index: number): string => {
    if (nodeType !== TEXT_NODE) return data;
    const start = index === 0 ? data.trimStart() : data;
    return index === content.length - 1 ? start.trimEnd() : start;
  };
  return content.map(trimEnds).join('');
}
