import { activeDocuments, type Source } from './documents.js';
import { KeyIndex } from './key-index.js';
import { splitProfiles } from './profiles.js';
import type { Setting } from './setting.js';
import { spellingsOf } from './spellings.js';

/** A setting, and how it was found. */
export interface Found extends Setting {
  /** The key that was asked for. */
  readonly name: string;
  /** The key as its source spells it. */
  readonly key: string;
  readonly layer: Layer;
  /** How far keys such as `hosts[1]` reach, in this layer and the stronger ones. */
  readonly numbered?: number;
  /** The strongest such key, if it is in a stronger layer. */
  readonly override?: Found;
}

/** `exact` takes a key as written, `usual` in the environment's spellings too, and `loose` with its words joined in any way. */
export type Matching = 'exact' | 'usual' | 'loose';

/** The keys of one document that hold under one profile, or those that hold under any. */
export class Layer {
  constructor(
    readonly source: Source,
    private readonly index: KeyIndex,
    /** Such as `%dev.`, or empty. */
    readonly prefix: string,
    /** Its place among the layers. The strongest is 0. */
    readonly rank: number,
  ) {}

  /** The setting of that name. */
  get(name: string, matching: Matching): Found | undefined {
    const { settings } = this.index;
    if (settings.size === 0) return undefined;
    const full = this.prefix + name;
    let key = (matching === 'exact' ? [full] : spellingsOf(full)).find((spelling) => settings.has(spelling));
    if (matching === 'loose') key ??= this.index.looseKey(full);
    return key === undefined ? undefined : { ...settings.get(key)!, name, key, layer: this };
  }

  /** A list that has only the items that keys such as `name[0]` give it. */
  numbered(name: string, matching: Matching): Found | undefined {
    if (matching === 'exact' || this.index.settings.size === 0) return undefined;
    const full = this.prefix + name;
    const candidates = spellingsOf(full).map((spelling) => this.index.numbered(spelling));
    if (matching === 'loose') candidates.push(this.index.looselyNumbered(full));
    const lists = candidates.filter((list) => list !== undefined);
    if (lists.length === 0) return undefined;
    const { line } = this.index.settings.get(lists[0]!.firstKey)!;
    return { value: [], line, name, key: name, layer: this, numbered: Math.max(...lists.map(({ count }) => count)) };
  }

  /** The names that follow `name` and a dot. */
  members(name: string): string[] {
    // Most of the environment is meant for other programs.
    if (name === '' && this.source.isEnvironment) return [];
    const names = [...this.index.members(name === '' ? this.prefix : `${this.prefix}${name}.`)];
    return names.filter((member) => !member.startsWith('%'));
  }

  /** What follows `name` in keys that are spelled like variables: `MAX_SIZE` for `db` and `DB_MAX_SIZE`. */
  variablesBelow(name: string): string[] {
    const starts = spellingsOf(`${this.prefix}${name}.`);
    return this.index.variables().flatMap((key) => {
      const start = starts.find((spelling) => key.startsWith(spelling));
      return start === undefined || start === key ? [] : key.slice(start.length);
    });
  }

  /** Its settings, by their keys without the profile. */
  *entries(): Generator<[string, Setting]> {
    for (const [key, setting] of this.index.settings) {
      const name = key.slice(this.prefix.length);
      if (key.startsWith(this.prefix) && !name.startsWith('%')) yield [name, setting];
    }
  }
}

/** Lays out the sources, strongest first. A profile's key beats the plain key only within one source. */
export function layersOf(sources: readonly Source[], profiles: readonly string[]): Layer[] {
  const layers: Layer[] = [];
  for (const source of sources) {
    const indexes = activeDocuments(source, profiles)
      .reverse()
      .map(({ settings }) => new KeyIndex(settings));
    const add = (index: KeyIndex, prefix: string): unknown =>
      layers.push(new Layer(source, index, prefix, layers.length));
    for (const profile of profiles.toReversed()) {
      for (const index of indexes) for (const prefix of prefixesFor(profile, index)) add(index, prefix);
    }
    for (const index of indexes) add(index, '');
  }
  return layers;
}

/** `%dev.`, then prefixes such as `%dev,test.` that the document uses: the fewer profiles, the stronger. */
function prefixesFor(profile: string, { settings }: KeyIndex): string[] {
  const shared = new Map<string, number>();
  for (const key of settings.keys()) {
    const [prefix, group = ''] = /^%([^.,]*,[^.]*)\./.exec(key) ?? [];
    const names = splitProfiles(group);
    if (names.includes(profile)) shared.set(prefix!, names.length);
  }
  return [`%${profile}.`, ...[...shared.keys()].reverse().sort((a, b) => shared.get(a)! - shared.get(b)!)];
}

/** Where a setting comes from, for messages: `app.yaml:12`, `the environment`. */
export function originOf(found: Found): string {
  const { layer, line } = found.override ?? found;
  return line === undefined ? layer.source.name : `${layer.source.name}:${line}`;
}

/** Starts a message about a setting. */
export function describeSetting(found: Found, name = found.name): string {
  const spelling = found.key === name || found.override ? '' : ` (as ${found.key})`;
  return `the value of "${name}" from ${originOf(found)}${spelling}`;
}
