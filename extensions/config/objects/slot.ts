import type { Type } from 'sinter';
import { ConversionError, toBoolean, toNumber } from '../../files/scalars.js';
import { ConfigError } from '../config.js';
import { describeSetting, type Found } from '../layers.js';
import { type LoadedConfig, naming } from '../loaded-config.js';
import { looseForm, memberKey, variableFor } from '../spellings.js';

/** One way to present a key to the schema. */
export type Reading = 'string' | 'number' | 'boolean' | 'bigint' | 'array' | 'object' | 'converted' | 'absent';

/** What all slots of one settings object share. */
export interface SlotContext {
  readonly config: LoadedConfig;
  /** The type that the options give to a key. */
  typeOf(key: string): Type | undefined;
}

const SEARCH = { matching: 'loose' } as const;

const SCALARS: readonly (readonly [Reading, (text: string) => unknown])[] = [
  ['string', String],
  ['number', toNumber],
  ['boolean', toBoolean],
  ['bigint', (text) => (/^[+-]?\d+$/.test(text) ? BigInt(text) : undefined)],
];

/** A key, the readings that its setting allows, and the one that the schema is being offered. */
export class Slot {
  readonly found: Found | undefined;
  /** Why the setting cannot be read at all. */
  fault: string | undefined;
  /** Whether the schema has looked for it by name. */
  isAsked = false;
  /** Best first. Lists and objects have no value here, since their own slots give it. */
  readonly #readings = new Map<Reading, unknown>();
  #reading: Reading;
  #untried: Reading[];
  #closest: Reading | undefined;
  #items: Slot[] | undefined;
  #members: Map<string, Slot> | undefined;

  constructor(
    readonly key: string,
    private readonly context: SlotContext,
    isTop = false,
  ) {
    const { values } = context.config;
    const found = key === '' ? undefined : values.find(key, SEARCH);
    // The variable USER says nothing about the settings under `user`.
    if (isTop && typeof found?.value !== 'object') this.#readings.set('object', undefined);
    this.found = found;
    this.#guard(() => this.#listReadings());
    if (this.#readings.size === 0) this.#readings.set('absent', undefined);
    [this.#reading, ...this.#untried] = [...this.#readings.keys()] as [Reading, ...Reading[]];
  }

  get reading(): Reading {
    return this.#reading;
  }

  /** Whether it, or anything below it, has a setting. */
  get isSet(): boolean {
    return this.#reading === 'object'
      ? [...this.children.values()].some(({ isSet }) => isSet)
      : this.found !== undefined;
  }

  /** The slots directly below it, in its present reading. */
  get children(): ReadonlyMap<PropertyKey, Slot> {
    if (this.#reading === 'array') return new Map(this.#listItems().entries());
    return this.#reading === 'object' ? this.#listMembers() : new Map();
  }

  /** What the setting would be under a reading. */
  valueAs(reading: Reading): unknown {
    return this.#readings.get(reading);
  }

  /** Gives up a reading that is still untried. */
  ruleOut(reading: Reading): void {
    this.#untried = this.#untried.filter((untried) => untried !== reading);
  }

  /** Turns to `wanted` if that is still untried. */
  tryReading(wanted: string | undefined): boolean {
    const index = this.#untried.indexOf(wanted as Reading);
    if (index >= 0) [this.#reading] = this.#untried.splice(index, 1) as [Reading];
    return index >= 0;
  }

  /**
   * Turns to the next reading, and when none is left, back to the one to report on: the first that `wasClose`.
   * Tells whether anything changed.
   */
  tryNext(wasClose: boolean): boolean {
    const before = this.#reading;
    // The schema has taken settings from this object, so it must not be passed over as absent.
    if (before === 'object' && [...this.children.values()].some((slot) => slot.isAsked && slot.isSet)) return false;
    if (wasClose) this.#closest ??= before;
    this.#reading = this.#untried.shift() ?? this.#closest ?? this.#fallback();
    return this.#reading !== before;
  }

  /** The slot at one step of an issue's path. */
  child(step: PropertyKey): Slot | undefined {
    if (this.#reading === 'array') return this.#listItems()[Number(step)];
    return this.#reading === 'object' && typeof step === 'string' ? this.#member(step) : undefined;
  }

  /** The value to validate. While `isWatched`, its objects fetch each member that the schema looks for. */
  input(isWatched: boolean): unknown {
    if (this.#reading === 'array') return this.#listItems().map((item) => item.input(isWatched));
    if (this.#reading !== 'object') return this.#readings.get(this.#reading);
    if (isWatched) return this.#watchedObject();
    return Object.fromEntries(this.#presentNames().map((name) => [name, this.#member(name).input(false)]));
  }

  #listReadings(): void {
    const { config } = this.context;
    const { key, found } = this;
    const add = (reading: Reading, value?: unknown): unknown => this.#readings.set(reading, value);
    const type = found && this.context.typeOf(key);
    if (type) {
      const value = config.read({ name: key }, type, 'loose');
      add(value === undefined ? 'absent' : 'converted', value);
      return;
    }
    const isWrittenAsObject = config.values.membersOf(key).length > 0;
    if (typeof found?.value === 'object') add('array');
    else if (found && !this.#readings.has('object')) {
      const text = config.values.textOf(found, SEARCH);
      for (const [reading, convert] of SCALARS) {
        const value = attempt(convert, text);
        if (value !== undefined) add(reading, value);
      }
      add('array');
      // `PORT=` is how people leave a setting out.
      if (text === '') add('absent');
    } else if (found) add('array');
    if (isWrittenAsObject || config.values.variablesBelow(key).length > 0) add('object');
    // DB_MAX_SIZE may be meant for `db.maxSize`, and then `db.max` is not set.
    if (!found && !isWrittenAsObject) add('absent');
    // An empty object lets the schema fill in its defaults, or name each key that it lacks.
    if (!found) add('object');
  }

  #fallback(): Reading {
    return !this.found && this.#readings.has('absent') ? 'absent' : this.#readings.keys().next().value!;
  }

  #listItems(): Slot[] {
    if (this.#items) return this.#items;
    const items: Slot[] = (this.#items = []);
    this.#guard(() => {
      for (const { name } of this.context.config.values.itemsOf(this.found!, SEARCH))
        items.push(new Slot(name, this.context));
    });
    return items;
  }

  #listMembers(): Map<string, Slot> {
    const names = this.#members ? [] : this.context.config.values.membersOf(this.key);
    return (this.#members ??= new Map(names.map((name) => [name, new Slot(memberKey(this.key, name), this.context)])));
  }

  #member(name: string): Slot {
    const members = this.#listMembers();
    if (!members.has(name)) members.set(name, new Slot(memberKey(this.key, name), this.context));
    return members.get(name)!;
  }

  /** The members that have a value. `max-size` is left out once the schema has taken it as `maxSize`. */
  #presentNames(): string[] {
    const members = [...this.#listMembers()];
    const asked = members.filter(([, slot]) => slot.isAsked);
    const taken = new Set(asked.flatMap(([name]) => [looseForm(name), variableFor(name)]));
    const isOwn = (name: string, { isAsked }: Slot): boolean => isAsked || !taken.has(looseForm(name));
    return members.filter(([name, slot]) => slot.reading !== 'absent' && isOwn(name, slot)).map(([name]) => name);
  }

  /** A record names no members, so `DB_LABELS_TEAM` gives it the member `team`. */
  #adoptVariables(): void {
    const members = this.#listMembers();
    if (this.key === '' || [...members.values()].some(({ isAsked }) => isAsked)) return;
    const known = [...members.keys()].flatMap((name) => [variableFor(name), name.toUpperCase()]);
    for (const rest of this.context.config.values.variablesBelow(this.key)) {
      if (!known.some((name) => `${rest.toUpperCase()}_`.startsWith(`${name}_`))) this.#member(rest.toLowerCase());
    }
  }

  /** The standard has no way to list a schema's members, and `DB_MAX_SIZE` does not tell which one it means. */
  #watchedObject(): object {
    const inputs = new Map<Slot, unknown>();
    let listed = new Set<string | symbol>();
    const ask = (name: string | symbol): Slot | undefined => {
      if (typeof name !== 'string' || (name in Object.prototype && !this.#listMembers().has(name))) return undefined;
      const slot = this.#member(name);
      slot.isAsked = true;
      return slot.reading === 'absent' ? undefined : slot;
    };
    const inputOf = (slot: Slot): unknown => {
      if (!inputs.has(slot)) inputs.set(slot, slot.input(true));
      return inputs.get(slot);
    };
    return new Proxy(
      {},
      {
        has: (target, name) => ask(name) !== undefined || name in target,
        get(target, name): unknown {
          const slot = ask(name);
          return slot ? inputOf(slot) : Reflect.get(target, name);
        },
        getOwnPropertyDescriptor: (_, name) => {
          // Going through all members is not asking for one.
          const slot = listed.has(name) ? this.#member(name as string) : ask(name);
          return slot && { value: inputOf(slot), enumerable: true, configurable: true, writable: true };
        },
        ownKeys: () => {
          this.#adoptVariables();
          listed = new Set(this.#presentNames());
          return [...listed];
        },
      },
    );
  }

  #guard(read: () => void): void {
    try {
      naming(() => describeSetting(this.found!), read);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      this.fault = error.message;
    }
  }
}

function attempt(convert: (text: string) => unknown, text: string): unknown {
  try {
    return convert(text);
  } catch (error) {
    if (error instanceof ConversionError) return undefined;
    throw error;
  }
}
