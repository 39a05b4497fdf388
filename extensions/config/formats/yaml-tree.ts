import { type Alias, isAlias, isMap, isScalar, type ParsedNode, type YAMLMap } from 'yaml';
import { MAX_DEPTH, TOO_DEEP } from '../../files/limits.js';
import type { TextFile } from '../../files/text-file.js';
import { NO_BREAK_SPACE } from './yaml-syntax.js';

/** A value with its aliases and merges resolved. Aliases share their anchor's tree. */
export interface Tree {
  readonly content: string | null | Tree[] | Map<string, Tree>;
  readonly offset: number;
  /** How many values it holds once every alias is written out. */
  readonly size: number;
  readonly depth: number;
}

const MIN_ALIAS_BUDGET = 100_000;

/** Long text counts as several values, or aliases could multiply it for free. */
function sizeOfText(text: string): number {
  return 1 + Math.floor(text.length / 100);
}

/** Builds trees in one pass. The parser's `toJS()` would turn `007` into 7, and search the file for each alias. */
export class TreeBuilder {
  readonly #anchors = new Map<string, Tree>();
  #aliasBudget: number;

  constructor(private readonly file: TextFile) {
    this.#aliasBudget = Math.max(MIN_ALIAS_BUDGET, file.text.length);
  }

  /** An anchor holds for the rest of the file, and so does the budget. */
  build(node: ParsedNode | null): Tree {
    if (node === null) return { content: null, offset: 0, size: 1, depth: 0 };
    if (isAlias(node)) return this.#resolve(node);
    const offset = node.range[0];
    const tree = isScalar(node)
      ? { content: node.value === null ? null : node.source, offset, size: sizeOfText(node.source), depth: 0 }
      : this.#collection(isMap(node) ? this.#mapping(node) : node.items.map((item) => this.build(item)), offset);
    if (node.anchor) this.#anchors.set(node.anchor, tree);
    return tree;
  }

  #resolve({ source, range: [offset] }: Alias.Parsed): Tree {
    const tree = this.#anchors.get(source);
    if (!tree) {
      throw this.file.errorAt(offset, 'this alias names no anchor that ends before it; quote text that starts with *');
    }
    this.#aliasBudget -= tree.size;
    if (this.#aliasBudget < 0) {
      throw this.file.errorAt(offset, 'aliases repeat more values than the limit allows (an alias bomb); use fewer');
    }
    return tree;
  }

  #collection(content: Tree[] | Map<string, Tree>, offset: number): Tree {
    let size = 1;
    let depth = 1;
    for (const child of content.values()) {
      size += child.size;
      depth = Math.max(depth, child.depth + 1);
    }
    if (depth > MAX_DEPTH) throw this.file.errorAt(offset, TOO_DEEP);
    return { content, offset, size, depth };
  }

  #mapping(node: YAMLMap.Parsed): Map<string, Tree> {
    const entries = new Map<string, Tree>();
    const merged: Tree[] = [];
    for (const { key, value } of node.items) {
      const offset = key.range[0];
      const name = this.build(key).content ?? (isScalar(key) ? key.source : null);
      if (typeof name !== 'string') throw this.file.errorAt(offset, 'a key must be text; quote a value like {{this}}');
      if (name.startsWith('\u00A0')) throw this.file.errorAt(offset, NO_BREAK_SPACE);
      if (entries.has(name)) throw this.file.errorAt(offset, `the key "${name}" is repeated; keep one`);
      const tree = { ...this.build(value), offset };
      if (name === '<<' && isScalar(key) && key.type === 'PLAIN') merged.push(tree);
      else entries.set(name, tree);
    }
    for (const { content, offset } of merged.flatMap((tree) => (Array.isArray(tree.content) ? tree.content : tree))) {
      if (!(content instanceof Map)) throw this.file.errorAt(offset, '<< merges only mappings');
      for (const [name, tree] of content) if (!entries.has(name)) entries.set(name, tree);
    }
    return entries;
  }
}
