import type { Setting, Settings } from './setting.js';

/** A setting, with the spelling of the key that it was found under. */
export interface Found extends Setting {
  readonly key: string;
}

/** A file, the environment or the bootstrap's properties. */
export interface Source {
  readonly name: string;
  readonly settings: Settings;
}

/** The names a key may go by: `db.max-size`, `db_max_size` and `DB_MAX_SIZE`. */
export function spellingsOf(key: string): string[] {
  const underscored = key.replace(/[^\p{L}\p{N}_]/gu, '_');
  return [...new Set([key, underscored, underscored.toUpperCase()])];
}

/** Turns the environment or the bootstrap's properties into a source. Entries without a value are left out. */
export function sourceFrom(entries: Iterable<readonly [string, unknown]>, origin: string): Source {
  const isScalar = (value: unknown): value is string | number | boolean | bigint | URL =>
    ['string', 'number', 'boolean', 'bigint'].includes(typeof value) || value instanceof URL;
  const settings: Settings = new Map();
  for (const [key, value] of entries) {
    // Other objects are properties meant for other extensions.
    if (isScalar(value)) settings.set(key, { value: String(value), origin });
    else if (Array.isArray(value) && value.every(isScalar)) settings.set(key, { value: value.map(String), origin });
  }
  return { name: origin, settings };
}

/** All sources of settings, strongest first. */
export class Sources {
  constructor(
    private readonly layers: readonly Source[],
    readonly profile?: string,
  ) {}

  /** The setting in force. A profile's key beats the plain key only within one source. */
  find(name: string): Found | undefined {
    const profiled = this.profile === undefined ? [] : spellingsOf(`%${this.profile}.${name}`);
    const keys = [...profiled, ...spellingsOf(name)];
    for (const { settings } of this.layers) {
      const key = keys.find((candidate) => settings.has(candidate));
      if (key !== undefined) return { ...settings.get(key)!, key };
    }
    return undefined;
  }

  /** Names the sources, for a message about a key that none of them has. */
  describe(): string {
    const names = this.layers.map(({ name }) => name);
    return `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
  }

  /** The keys of some of the sources, with the active profile's prefix removed and other profiles' keys left out. */
  keys(layers: readonly Source[] = this.layers): string[] {
    const prefix = `%${this.profile}.`;
    const keys = layers.flatMap(({ settings }) => [...settings.keys()]);
    const plain = keys.map((key) =>
      this.profile !== undefined && key.startsWith(prefix) ? key.slice(prefix.length) : key,
    );
    return [...new Set(plain.filter((key) => !key.startsWith('%')))];
  }
}
