import { adoptThenable, after, attempt } from '../later.js';

const STEPS = ['next', 'return', 'throw'] as const;

export type AnyGenerator = Record<(typeof STEPS)[number], (value?: unknown) => unknown>;

/** A context that lasts for several calls. */
export interface Span {
  enter<T>(work: () => T): T;
  /** Throws if it is too late to begin. */
  readonly admit: () => void;
  begin(): void;
  /** Gives a promise only if the caller can `wait`. */
  end(wait: boolean): unknown;
}

/** Judged by its shape, since compilers and tracing decorators give generators of their own making. */
export function isGenerator(value: unknown): value is AnyGenerator {
  if (typeof value !== 'object' || value === null) return false;
  try {
    return STEPS.every((step) => step in value) && (Symbol.asyncIterator in value || Symbol.iterator in value);
  } catch {
    // Another container's proxy, whose context is not active.
    return false;
  }
}

/** Has each step of the generator run inside the span, which ends when the generator does, fails or is closed. */
export function spanGenerator(generator: AnyGenerator, span: Span): AnyGenerator {
  let state: 'waiting' | 'running' | 'done' = 'waiting';
  const end = (wait: boolean): unknown => (state === 'done' ? undefined : ((state = 'done'), span.end(wait)));
  const settle = (result: unknown, wait: boolean): unknown =>
    (result as IteratorResult<unknown>).done ? after(end(wait), () => result) : result;
  const fail = (error: unknown, wait: boolean): unknown =>
    after(end(wait), () => {
      throw error;
    });
  const take = (step: () => unknown): unknown => {
    let result: unknown;
    try {
      result = adoptThenable(step());
    } catch (error) {
      return fail(error, false);
    }
    if (!(result instanceof Promise)) return settle(result, false);
    return result.then(
      (outcome) => settle(outcome, true),
      (error) => fail(error, true),
    );
  };
  const throwInto = generator.throw.bind(generator);
  for (const name of STEPS) {
    const step = generator[name].bind(generator);
    const value = (input?: unknown): unknown => {
      if (state === 'done') return step(input);
      const refusals: unknown[] = [];
      if (state === 'waiting') {
        if (name === 'next') void attempt(span.admit, refusals);
        span.begin();
      }
      state = 'running';
      // A generator that has not begun runs none of its code for an error that is thrown into it.
      return span.enter(() => take(() => (refusals.length > 0 ? throwInto(refusals[0]) : step(input))));
    };
    Object.defineProperty(generator, name, { value, writable: true, configurable: true });
  }
  return generator;
}
