import { MAX_DEPTH, MAX_SIZE } from '../files/limits.js';
import { MAX_KEY_LENGTH } from './setting.js';
import type { Found, Sources } from './sources.js';

/** An expression that cannot be expanded. The message completes "the value ..." and names keys only. */
export class ExpressionError extends Error {}

/** A cycle or a broken limit, which is refused whether or not anything asks for the key. */
export class ExpressionLimitError extends ExpressionError {}

interface Expansion {
  readonly text: string;
  /** How many levels of expressions lie below it. */
  readonly depth: number;
}

/** Expands `${key}` and `${key:fallback}`. Each key is expanded once, however many others refer to it. */
export class Expressions {
  readonly #expanded = new Map<string, Expansion | ExpressionError>();
  readonly #open: string[] = [];
  #level = 0;

  constructor(private readonly sources: Sources) {}

  /** A setting's text or items, expanded. */
  valueOf(found: Found): string | readonly string[] {
    if (typeof found.value === 'string') return this.#expandSetting(found).text;
    return found.value.map((item) => this.#within(found.key, () => this.#expand(item)).text);
  }

  #expandSetting(found: Found): Expansion {
    if (found.literal) return { text: String(found.value), depth: 0 };
    const outcome = this.#expanded.get(found.key) ?? this.#attempt(found);
    this.#expanded.set(found.key, outcome);
    if (outcome instanceof ExpressionError) throw outcome;
    return outcome;
  }

  #attempt({ key, value }: Found): Expansion | ExpressionError {
    const text = typeof value === 'string' ? value : value.map((item) => item.replaceAll(',', '\\,')).join(',');
    try {
      return this.#within(key, () => this.#expand(text));
    } catch (error) {
      // A broken limit may be the fault of the key that led here, so it is not remembered for this one.
      if (error instanceof ExpressionError && !(error instanceof ExpressionLimitError)) return error;
      throw error;
    }
  }

  #within(key: string, expand: () => Expansion): Expansion {
    if (this.#open.includes(key)) {
      const cycle = [...this.#open.slice(this.#open.indexOf(key)), key].join(' -> ');
      throw new ExpressionLimitError(`is part of an expression cycle: ${cycle}; give one of these a plain value`);
    }
    this.#open.push(key);
    try {
      return expand();
    } finally {
      this.#open.pop();
    }
  }

  #expand(source: string): Expansion {
    let text = '';
    let depth = 0;
    let offset = 0;
    for (let start = source.indexOf('${'); start >= 0; start = source.indexOf('${', offset)) {
      if (source[start - 1] === '\\') {
        text += `${source.slice(offset, start - 1)}\${`;
        offset = start + 2;
        continue;
      }
      const { colon, end } = bounds(source, start);
      const fallback = colon === undefined ? undefined : source.slice(colon + 1, end);
      const inner = this.#evaluate(source.slice(start + 2, colon ?? end), fallback);
      text += source.slice(offset, start) + inner.text;
      depth = Math.max(depth, inner.depth);
      offset = end + 1;
      if (text.length > MAX_SIZE) throw new ExpressionLimitError('expands to more than the limit of 10 MB');
    }
    return { text: text + source.slice(offset), depth };
  }

  #evaluate(nameSource: string, fallback: string | undefined): Expansion {
    try {
      this.#checkDepth(++this.#level);
      const name = this.#expand(nameSource);
      if (name.text.length > MAX_KEY_LENGTH) {
        throw new ExpressionLimitError(`refers to a key longer than the limit of ${MAX_KEY_LENGTH} characters`);
      }
      const found = this.sources.find(name.text.trim());
      if (!found && fallback === undefined) {
        // The name as written: once expanded, it could hold another key's value.
        throw new ExpressionError(
          `refers to ${keyIn(nameSource)}, which is not set; set it, add a :fallback, or write \\\${ for plain text`,
        );
      }
      const { text, depth } = found ? this.#expandSetting(found) : this.#expand(fallback!);
      return { text, depth: this.#checkDepth(Math.max(depth, name.depth) + 1) };
    } finally {
      this.#level--;
    }
  }

  #checkDepth(depth: number): number {
    if (depth > MAX_DEPTH)
      throw new ExpressionLimitError(`nests expressions deeper than the limit of ${MAX_DEPTH} levels`);
    return depth;
  }
}

/** Finds the closing brace of the expression at `start`, and its own first colon. */
function bounds(source: string, start: number): { colon: number | undefined; end: number } {
  let colon: number | undefined;
  let open = 0;
  for (let end = start + 1; end < source.length; end++) {
    if (source[end] === '{') open++;
    else if (source[end] === ':' && open === 1) colon ??= end;
    else if (source[end] === '}' && --open === 0) return { colon, end };
  }
  throw new ExpressionError('has a ${ that is never closed; close it, or write \\${ for plain text');
}

/** What does not look like a key is more likely a piece of a password that happens to hold `${`. */
function keyIn(name: string): string {
  return /^[\w.[\]-]{1,200}$/.test(name) ? `"${name}"` : 'a key';
}
