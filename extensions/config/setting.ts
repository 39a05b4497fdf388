/** What a source holds for one key. */
export interface Setting {
  /** The text, or the items of a list in a format that has lists. */
  readonly value: string | readonly string[];
  /** Where it was set, for messages: `app.yaml:12`, `the environment`. */
  readonly origin: string;
  /** Whether `${...}` in it is plain text. */
  readonly literal?: boolean;
}

/** The settings of one source by key. Being a Map, it treats `__proto__` like any other key. */
export type Settings = Map<string, Setting>;

/** A nested key repeats the names above it, so without a limit a small file could fill the memory. */
export const MAX_KEY_LENGTH = 2000;
