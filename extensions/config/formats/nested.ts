import type { TextFile } from '../../files/text-file.js';
import { MAX_KEY_LENGTH, type Setting, type Settings } from '../setting.js';

/** The reason given for a file whose top level is a list or a single value. */
export const NOT_A_MAPPING = 'expected keys with values ("key": value) at the top level';

// Each key repeats the names above it. This many fit in a heap of 512 MB.
const MAX_KEYS = 1_500_000;
const TOO_MANY_KEYS = 'the file has more than the limit of 1,500,000 keys (long ones count as several); split it';

/** Turns the nested values of YAML or JSON into settings, whose keys are joined with dots. */
export class Flattener {
  #settings: Settings = new Map();
  #keys = 0;

  constructor(private readonly file: TextFile) {}

  /** Refuses a key that is too long. */
  checkKey(key: string, offset: number): string {
    if (key.length <= MAX_KEY_LENGTH) return key;
    throw this.file.errorAt(offset, `the full key is longer than the limit of ${MAX_KEY_LENGTH} characters`);
  }

  /** Adds a single value. */
  addText(key: string, value: string, offset: number): void {
    this.#add(key, { value, line: this.file.lineOf(offset) }, offset);
  }

  /** Adds a list. `texts` has a null for each item that is not text; `isPlain` says that those are nulls in the file too. */
  addList(key: string, texts: (string | null)[], offsets: readonly number[], isPlain: boolean, offset: number): void {
    const line = this.file.lineOf(offset);
    if (isPlain) {
      const isOneLine = offsets.every((itemOffset) => this.file.lineOf(itemOffset) === line);
      const itemLines = isOneLine ? undefined : offsets.map((itemOffset) => this.file.lineOf(itemOffset));
      // A copy has none of the spare room that an array gains as it grows.
      return this.#add(key, { value: texts.slice(), line, itemLines }, offset);
    }
    this.#add(key, { value: { length: texts.length }, line }, offset);
    texts.forEach((text, index) => text === null || this.addText(`${key}[${index}]`, text, offsets[index]!));
  }

  /** Gives the settings so far, and starts the next document. */
  endDocument(): Settings {
    const settings = this.#settings;
    this.#settings = new Map();
    return settings;
  }

  #add(key: string, setting: Setting, offset: number): void {
    this.#keys += 1 + Math.floor(key.length / 50);
    if (this.#keys > MAX_KEYS) throw this.file.errorAt(offset, TOO_MANY_KEYS);
    this.#settings.set(this.checkKey(key, offset), setting);
  }
}
