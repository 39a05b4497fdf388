import type { Settings } from './setting.js';
import { looseForm } from './spellings.js';

/** The keys such as `hosts[1]` or `SERVERS_0__PORT` that a document has for one list. */
export interface NumberedKeys {
  /** One more than the highest number. */
  readonly count: number;
  readonly firstKey: string;
}

const ITEM_NUMBER = /\[(0|[1-9]\d*)\](?=$|[.[])|_(0|[1-9]\d*)_(?=$|_)/g;

/** Answers what a document's map of keys cannot. Each table is built when it is first needed. */
export class KeyIndex {
  #numbered: Map<string, NumberedKeys> | undefined;
  #looselyNumbered: Map<string, NumberedKeys> | undefined;
  #looseKeys: Map<string, string> | undefined;
  #members: Map<string, Set<string>> | undefined;
  #variables: string[] | undefined;

  constructor(readonly settings: Settings) {}

  /** The keys that give single items of a list. */
  numbered(list: string): NumberedKeys | undefined {
    return (this.#numbered ??= this.#countItems((key) => key)).get(list);
  }

  /** As `numbered`, whichever way the words of the key are joined. */
  looselyNumbered(list: string): NumberedKeys | undefined {
    return (this.#looselyNumbered ??= this.#countItems(looseForm)).get(looseForm(list));
  }

  /** The key that differs from `key` only in how its words are joined. */
  looseKey(key: string): string | undefined {
    if (!this.#looseKeys) {
      this.#looseKeys = new Map();
      for (const own of this.settings.keys()) this.#looseKeys.set(looseForm(own), own);
    }
    return this.#looseKeys.get(looseForm(key));
  }

  /** The names that follow `prefix`, which is empty or ends in a dot. */
  members(prefix: string): Iterable<string> {
    if (!this.#members) {
      this.#members = new Map();
      for (const key of this.settings.keys()) {
        for (const { 0: name, index } of key.matchAll(/(?<=^|\.)[^.[]+/g)) {
          const parent = looseForm(key.slice(0, index));
          this.#members.set(parent, (this.#members.get(parent) ?? new Set<string>()).add(name));
        }
      }
    }
    return this.#members.get(looseForm(prefix)) ?? [];
  }

  /** The keys that are spelled like variables of the environment. */
  variables(): readonly string[] {
    return (this.#variables ??= [...this.settings.keys()].filter((key) => key.includes('_') && !key.includes('.')));
  }

  #countItems(normalize: (key: string) => string): Map<string, NumberedKeys> {
    const lists = new Map<string, NumberedKeys>();
    for (const key of this.settings.keys()) {
      if (!key.includes('[') && !key.includes('_')) continue;
      for (const { 1: bracketed, 2: underscored, index } of key.matchAll(ITEM_NUMBER)) {
        const count = Number(bracketed ?? underscored) + 1;
        const whole = this.settings.get(key.slice(0, index))?.value;
        // A nested list knows its own length.
        if (typeof whole === 'object' && !Array.isArray(whole) && whole.length >= count) continue;
        const list = normalize(key.slice(0, index));
        const known = lists.get(list);
        lists.set(list, { count: Math.max(count, known?.count ?? 0), firstKey: known?.firstKey ?? key });
      }
    }
    return lists;
  }
}
