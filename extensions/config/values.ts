import { ConversionError } from '../files/scalars.js';
import { ExpressionError } from './expression-syntax.js';
import { ExpressionLimitError, Expressions, type Lookup, type Text } from './expressions.js';
import type { Found, Layer, Matching } from './layers.js';
import { isPlainList, type PlainList } from './setting.js';

/** How to look for a setting. */
export interface Search {
  /** Default: `usual`. */
  readonly matching?: Matching;
  /** Whether expressions are left as they are. */
  readonly isRaw?: boolean;
  /** The rank of the strongest layer to look in. Default: 0. */
  readonly from?: number;
}

/** An item of a list. One that is an object has no setting of its own. */
export interface Item {
  readonly name: string;
  readonly found: Found | undefined;
}

/**
 * The settings in force. A list and its items are one thing here: a key such as `hosts[1]` replaces one item of a list
 * that is no stronger, and a whole list hides the items of every weaker layer.
 */
export class Values implements Lookup {
  readonly #expressions = new Expressions(this);

  constructor(readonly layers: readonly Layer[]) {}

  /** The setting in force. */
  find(name: string, search: Search = {}): Found | undefined {
    const { matching = 'usual' } = search;
    const [, list, index] = (name.endsWith(']') && /^(.+)\[(0|[1-9]\d*)\]$/s.exec(name)) || [];
    let override: Found | undefined;
    let numbered = 0;
    for (const layer of this.#layersFor(name, search)) {
      const items = layer.numbered(name, matching);
      numbered = Math.max(numbered, items?.numbered ?? 0);
      const own = layer.get(name, matching);
      const whole = own || list === undefined ? undefined : layer.get(list, matching);
      const found = own ?? (whole && this.#itemOf(whole, Number(index), search));
      if (found) return numbered === 0 ? found : { ...found, numbered, override };
      override ??= items;
    }
    return override && { ...override, numbered };
  }

  /** A setting's text. Throws `ConversionError`. */
  textOf(found: Found, search: Search = {}): string {
    if (typeof found.value !== 'string') {
      // A list of objects has a better message.
      for (const _ of this.textItemsOf(found, search));
      throw new ConversionError('is a list; write one value, or read it with listOf()');
    }
    if (!found.override) return this.#ownText(found as Text, search);
    if (!search.isRaw) return this.#expressions.flatten(found);
    return Array.from(this.textItemsOf(found, search), ({ value }) => value.replaceAll(',', '\\,')).join(',');
  }

  /** The items of a list, or of a text with commas. Throws `ConversionError`. */
  *itemsOf(found: Found, search: Search = {}): Generator<Item> {
    const { value, numbered = 0 } = found;
    const plain = this.#plainItems(found, search);
    const length = (plain ?? value).length;
    for (let index = 0; index < Math.max(length, numbered); index++) {
      const name = `${found.name}[${index}]`;
      const item = plain && numbered === 0 ? itemAt(found, plain, index) : this.find(name, search);
      if (item || (!plain && index < length) || (numbered > 0 && this.hasMembers(name))) yield { name, found: item };
      else if (index >= length) {
        throw new ConversionError(`is a list that lacks the item [${index}]; number the items from 0, without gaps`);
      }
    }
  }

  /** As `itemsOf`, but each must be text. */
  *textItemsOf(found: Found, search: Search = {}): Generator<Text> {
    for (const { found: item } of this.itemsOf(found, search)) {
      if (typeof item?.value !== 'string') {
        const [kind, example] = item ? ['lists', '[0][0]'] : ['objects', '[0].name'];
        throw new ConversionError(
          `is a list of ${kind}; bind it with settings(), or read keys that end like ${example}`,
        );
      }
      yield item as Text;
    }
  }

  listed(found: Found): Iterable<Text> | undefined {
    return typeof found.value === 'string' && !found.override ? undefined : this.textItemsOf(found);
  }

  /** The names of the members that are written with a dot after `name`, those of weaker layers first. */
  membersOf(name: string): string[] {
    const layers = [...this.#layersFor(name, { matching: 'loose' })];
    return [...new Set(layers.reverse().flatMap((layer) => layer.members(name)))];
  }

  /** What follows `name` in keys that are spelled like variables of the environment. */
  variablesBelow(name: string): string[] {
    return [...this.#layersFor(name, { matching: 'loose' })].flatMap((layer) => layer.variablesBelow(name));
  }

  /** Whether any key lies below `name`. */
  hasMembers(name: string): boolean {
    return this.membersOf(name).length > 0 || this.variablesBelow(name).length > 0;
  }

  /** The keys of every layer, without the items that a stronger list hides. */
  *keys(): Generator<string> {
    for (const layer of this.layers) {
      for (const [name, { value }] of layer.entries()) {
        const isPlain = isPlainList(value);
        if ((isPlain || typeof value === 'string') && (!name.includes('[') || this.find(name))) yield name;
        if (!isPlain) continue;
        const isInForce = this.find(name)?.layer === layer;
        for (const [index, item] of value.entries()) {
          if (item !== null && (isInForce || this.find(`${name}[${index}]`))) yield `${name}[${index}]`;
        }
      }
    }
  }

  /** The layers down to the first that sets, as a whole, a list that `name` lies in. */
  *#layersFor(name: string, { matching = 'usual', from = 0 }: Search): Generator<Layer> {
    const lists = Array.from(name.matchAll(/\[\d+\](\.)?/g), ({ 1: dot, index }) => ({
      list: name.slice(0, index),
      holdsObjects: dot !== undefined,
    }));
    for (const layer of this.layers.slice(from)) {
      yield layer;
      if (lists.some(({ list, holdsObjects }) => replacesList(layer.get(list, matching), holdsObjects))) return;
    }
  }

  #itemOf(whole: Found, index: number, search: Search): Found | undefined {
    try {
      const plain = this.#plainItems(whole, search);
      return plain && itemAt(whole, plain, index);
    } catch (error) {
      if (!(error instanceof ExpressionError) || (error instanceof ExpressionLimitError && this.#expressions.isBusy))
        throw error;
      // Whoever reads this meets the fault again, and can name the key.
      return { ...whole, name: `${whole.name}[${index}]` };
    }
  }

  #plainItems(found: Found, search: Search): PlainList | undefined {
    if (typeof found.value !== 'string') return isPlainList(found.value) ? found.value : undefined;
    return splitAtCommas(this.#ownText(found as Text, search));
  }

  #ownText(found: Text, { isRaw }: Search): string {
    return isRaw ? found.value : this.#expressions.expand(found);
  }
}

/** Text cannot give objects, and a variable such as `USER` or `PATH` only happens to have the name of a list of them. */
function replacesList(whole: Found | undefined, holdsObjects: boolean): boolean {
  return whole !== undefined && !(holdsObjects && whole.layer.source.isEnvironment && whole.value !== '');
}

function itemAt(
  { name, key, layer, value, line, itemLines }: Found,
  items: PlainList,
  index: number,
): Text | undefined {
  const text = items[index];
  if (text == null) return undefined;
  // Text is expanded before it is split.
  const syntax = typeof value === 'string' ? 'literal' : undefined;
  const suffix = `[${index}]`;
  return { value: text, name: name + suffix, key: key + suffix, layer, line: itemLines?.[index] ?? line, syntax };
}

/** The items of a list that is written as text. */
export function splitAtCommas(text: string): string[] {
  const items = text.split(/(?<!\\),/).map((item) => item.replaceAll('\\,', ',').trim());
  return items.filter((item) => item !== '');
}
