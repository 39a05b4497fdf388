import type { ParsedNode } from 'yaml';
import type { TextFile } from '../../files/text-file.js';
import { OWN_KEYS } from '../documents.js';
import type { Settings } from '../setting.js';
import { Flattener, NOT_A_MAPPING } from './nested.js';
import { parseDocuments } from './yaml-syntax.js';
import { type Tree, TreeBuilder } from './yaml-tree.js';

/** Reads the documents of a YAML file. */
export function parseYaml(file: TextFile): Settings[] {
  return settingsOf(parseDocuments(file, 'core'), file);
}

/** The settings of each parsed document. */
export function settingsOf(documents: Iterable<ParsedNode>, file: TextFile): Settings[] {
  const trees = new TreeBuilder(file);
  const flattener = new Flattener(file);

  const add = (key: string, { content, offset }: Tree): void => {
    flattener.checkKey(key, offset);
    if (typeof content === 'string') flattener.addText(key, content, offset);
    // A condition that was left blank must not vanish, or its document would hold under every profile.
    else if (content === null && OWN_KEYS.includes(key)) flattener.addText(key, '', offset);
    else if (content instanceof Map) content.forEach((child, name) => add(`${key}.${name}`, child));
    else if (content !== null) {
      const texts = content.map((item) => (typeof item.content === 'string' ? item.content : null));
      const offsets = content.map((item) => item.offset);
      content.forEach((item, index) => isCollection(item) && add(`${key}[${index}]`, item));
      flattener.addList(key, texts, offsets, !content.some(isCollection), offset);
    }
  };

  return Array.from(documents, (document) => {
    const { content, offset } = trees.build(document);
    if (content instanceof Map) content.forEach((child, name) => add(name, child));
    else if (content !== null) throw file.errorAt(offset, NOT_A_MAPPING);
    return flattener.endDocument();
  });
}

function isCollection({ content }: Tree): boolean {
  return typeof content === 'object' && content !== null;
}
