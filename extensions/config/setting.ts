/** The items of a list that holds only text. A null keeps its place and sets nothing. */
export type PlainList = readonly (string | null)[];

/** A list that holds objects or lists. Its items have keys of their own. */
export interface NestedList {
  readonly length: number;
}

/** What a source holds for one key. */
export interface Setting {
  readonly value: string | PlainList | NestedList;
  /** Its line, if it comes from a file. */
  readonly line?: number;
  /** The line of each item of a plain list, unless all are on the list's own. */
  readonly itemLines?: readonly number[];
  /** `literal` text has no expressions, and `shell` text has those of a `.env` file. */
  readonly syntax?: 'literal' | 'shell';
  /** What an earlier line of a `.env` file gave the key. */
  readonly previous?: Setting;
}

/** The settings of one document by key. Being a Map, it treats `__proto__` like any other key. */
export type Settings = Map<string, Setting>;

/** A nested key repeats the names above it, so without a limit a small file could fill the memory. */
export const MAX_KEY_LENGTH = 2000;

/** Tells the kinds of value apart. */
export function isPlainList(value: Setting['value']): value is PlainList {
  return Array.isArray(value);
}
