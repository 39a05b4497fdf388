import { MAX_DEPTH, MAX_SIZE } from '../files/limits.js';
import { ConversionError } from '../files/scalars.js';
import { ExpressionError, partsOf, type Reference } from './expression-syntax.js';
import type { Found, Matching } from './layers.js';
import { MAX_KEY_LENGTH } from './setting.js';

/** A cycle or a broken limit, which is refused whether or not anything asks for the key. */
export class ExpressionLimitError extends ExpressionError {}

/** A `${KEY:?reason}` whose key is missing. */
export class RequiredKeyError extends ExpressionError {}

/** A setting whose value is text. */
export type Text = Found & { readonly value: string };

/** How expressions reach other settings. */
export interface Lookup {
  /** The setting in force among the layers from the rank `from` down. */
  find(name: string, options?: { matching?: Matching; from?: number }): Found | undefined;
  /** The items of a setting that is a list, and `undefined` for one that is text. */
  listed(found: Found): Iterable<Text> | undefined;
}

interface Expansion {
  readonly text: string;
  /** How many levels of expressions lie below it. */
  readonly depth: number;
}

/** Expands references to other keys. Each key is expanded once, however many others refer to it. */
export class Expressions {
  readonly #expanded = new Map<string, Expansion | ConversionError>();
  /** The keys being expanded, by their ids. */
  readonly #open = new Map<string, string>();
  #level = 0;

  constructor(private readonly lookup: Lookup) {}

  /** Whether an expansion is under way. */
  get isBusy(): boolean {
    return this.#open.size > 0;
  }

  /** A setting's own text, expanded. */
  expand(found: Text): string {
    return this.#expandText(found).text;
  }

  /** A setting as an expression gives it: the items of a list are joined with commas. */
  flatten(found: Found): string {
    return this.#expandSetting(found).text;
  }

  #expandText(found: Text): Expansion {
    if (found.syntax === 'literal' || !found.value.includes('$')) return { text: found.value, depth: 0 };
    return this.#once('text', found, () => this.#expand(found.value, found));
  }

  #expandSetting(found: Found): Expansion {
    const items = this.lookup.listed(found);
    if (!items) return this.#expandText(found as Text);
    return this.#once('list', found, () => {
      const texts: string[] = [];
      let size = 0;
      let depth = 0;
      for (const item of items) {
        const escaped = item.value.replaceAll(',', '\\,');
        const inner = item.syntax === 'literal' ? { text: escaped, depth: 0 } : this.#expand(escaped, item);
        checkSize((size += inner.text.length + 1));
        depth = Math.max(depth, inner.depth);
        texts.push(inner.text);
      }
      return { text: texts.join(','), depth };
    });
  }

  #once(kind: string, { key, layer, line }: Found, expand: () => Expansion): Expansion {
    const id = `${kind} ${layer.rank} ${line} ${key}`;
    const outcome = this.#expanded.get(id) ?? this.#attempt(id, key, expand);
    this.#expanded.set(id, outcome);
    if (outcome instanceof ConversionError) throw outcome;
    return outcome;
  }

  #attempt(id: string, key: string, expand: () => Expansion): Expansion | ConversionError {
    if (this.#open.has(id)) {
      const cycle = [...[...this.#open.values()].slice([...this.#open.keys()].indexOf(id)), key].join(' -> ');
      throw new ExpressionLimitError(`is part of an expression cycle: ${cycle}; give one of these a plain value`);
    }
    this.#open.set(id, key);
    try {
      return expand();
    } catch (error) {
      // A broken limit may be the fault of the key that led here, so it is not remembered for this one.
      if (error instanceof ConversionError && !(error instanceof ExpressionLimitError)) return error;
      throw error;
    } finally {
      this.#open.delete(id);
    }
  }

  #expand(source: string, owner: Found): Expansion {
    let text = '';
    let depth = 0;
    for (const part of partsOf(source, owner.syntax === 'shell', (name) => !!this.lookup.find(name))) {
      const inner = typeof part === 'string' ? { text: part, depth: 0 } : this.#evaluate(part, owner);
      text += inner.text;
      depth = Math.max(depth, inner.depth);
      if (depth > 0) checkSize(text.length);
    }
    return { text, depth };
  }

  #evaluate(reference: Reference, owner: Found): Expansion {
    try {
      checkDepth(++this.#level);
      const name = this.#expand(reference.name, owner);
      if (name.text.length > MAX_KEY_LENGTH && reference.operator !== '$') {
        throw new ExpressionLimitError(`refers to a key longer than the limit of ${MAX_KEY_LENGTH} characters`);
      }
      // `pa$path` is a password, though PATH is set.
      const found = this.#find(name.text.trim(), reference.operator === '$' ? 'exact' : 'usual', owner);
      const { text, depth } = this.#apply(reference, found && this.#expandReferred(found, reference), owner);
      return { text, depth: checkDepth(Math.max(depth, name.depth) + 1) };
    } finally {
      this.#level--;
    }
  }

  /** In a `.env` file, a key that names itself means what it was before: on an earlier line, or in a weaker source. */
  #find(name: string, matching: Matching, owner: Found): Found | undefined {
    const found = this.lookup.find(name, { matching });
    const isOwner = name === owner.key || (found?.key === owner.key && found.layer === owner.layer);
    if (owner.syntax !== 'shell' || !isOwner) return found;
    const { key, layer, previous } = owner;
    return previous ? { ...previous, name, key, layer } : this.lookup.find(name, { matching, from: layer.rank + 1 });
  }

  #expandReferred(found: Found, { name }: Reference): Expansion {
    try {
      return this.#expandSetting(found);
    } catch (error) {
      if (error instanceof ExpressionError || !(error instanceof ConversionError)) throw error;
      throw new ExpressionError(`refers to ${keyIn(name)}, which ${error.message}`);
    }
  }

  #apply({ name, operator, operand }: Reference, value: Expansion | undefined, owner: Found): Expansion {
    // To the shell's operators with a colon, an empty value is a missing one.
    const present = operator.length === 2 && value?.text === '' ? undefined : value;
    if (operator.endsWith('+')) return this.#expand(present ? operand : '', owner);
    if (present) return present;
    if (operator === '$') return { text: `$${name}`, depth: 0 };
    // The name as written: once expanded, it could hold another key's value.
    const missing = `refers to ${keyIn(name)}, which is ${value ? 'empty' : 'not set'}`;
    if (operator.endsWith('?')) throw new RequiredKeyError(`${missing}${operand ? `: ${operand}` : '; set it'}`);
    if (operator !== '') return this.#expand(operand, owner);
    throw new ExpressionError(`${missing}; set it, add a :fallback, write \\\${ for plain text, or read it as RawText`);
  }
}

function checkDepth(depth: number): number {
  if (depth <= MAX_DEPTH) return depth;
  throw new ExpressionLimitError(`nests expressions deeper than the limit of ${MAX_DEPTH} levels`);
}

function checkSize(size: number): void {
  if (size > MAX_SIZE) throw new ExpressionLimitError('expands to more than the limit of 10 MB');
}

/** What does not look like a key is more likely a piece of a password that happens to hold `${`. */
function keyIn(name: string): string {
  return /^[\w.[\]-]{1,200}$/.test(name) ? `"${name}"` : 'a key';
}
