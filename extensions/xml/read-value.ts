import { FileError } from '../files/file-error.js';
import type { XmlElement } from './document.js';
import { isKeyword } from './packages.js';
import { allowAttributes, allowNoText, attributeOf, type Reader } from './reader.js';
import { isTextual, type Value, withType } from './values.js';

/** Reads the value inside `holder`: its text, or else `content`, which are those of its children that are values. */
export function readContent(holder: XmlElement, reader: Reader, content = holder.children): Value {
  const { place, text } = holder;
  if (content.length === 0) return { kind: 'text', text, place };
  allowNoText(holder);
  if (content.some((child) => isKeyword(child, 'entry'))) {
    return { kind: 'map', entries: content.map((entry) => readEntry(entry, reader)), place };
  }
  const items = content.map((child) => readValue(child, reader));
  return items.length === 1 ? items[0]! : { kind: 'list', items, place };
}

/** Reads a `value`, a `key`, a `list` or an inline bean. */
export function readValue(element: XmlElement, reader: Reader): Value {
  const { place } = element;
  if (isKeyword(element, 'list')) {
    allowAttributes(element);
    allowNoText(element);
    return { kind: 'list', items: element.children.map((item) => readValue(item, reader)), place };
  }
  if (!isKeyword(element, 'value', 'key')) return { kind: 'bean', bean: reader.addInlineBean(element), place };
  allowAttributes(element, 'type');
  const value = readContent(element, reader);
  const typeName = attributeOf(element, 'type');
  if (typeName === undefined) return value;
  const type = reader.packages.typeNamed(typeName, place);
  if (isTextual(type) && value.kind === 'text') return withType(value, type, `<${element.name}>`);
  throw new FileError(place, '"type" converts text, to String, Number or Boolean');
}

function readEntry(entry: XmlElement, reader: Reader): [Value, Value] {
  const { place, children, attributes } = entry;
  const part = (name: 'key' | 'value'): Value => {
    const text = attributeOf(entry, name);
    const element = children.find((child) => isKeyword(child, name));
    if (text !== undefined) return { kind: 'text', text, place };
    if (element) return readValue(element, reader);
    throw new FileError(place, `this <entry> has no ${name}`);
  };
  if (!isKeyword(entry, 'entry')) throw new FileError(place, `<${entry.name}> cannot stand among entries`);
  allowAttributes(entry, 'key', 'value');
  allowNoText(entry);
  if (children.length + attributes.length > 2) throw new FileError(place, 'an <entry> takes one key and one value');
  return [part('key'), part('value')];
}
