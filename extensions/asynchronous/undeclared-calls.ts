import type { BeanManager, InvocationContext } from 'sinter';
import { watch } from './watched-promise.js';

/**
 * Looks after the methods of an `Asynchronous` class that are not known to be async, such as those that a decorator
 * has wrapped. When one returns a promise it has started already, but it can still end as a background call does.
 */
export class UndeclaredCalls {
  readonly #warned = new Set<string>();

  constructor(private readonly manager: BeanManager) {}

  judge(call: InvocationContext, result: unknown): unknown {
    if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return result;
    this.#warn(`${(call.target as object).constructor.name}.${String(call.method)}()`);
    if (!isPlainPromise(result)) return result;
    // This only makes close() wait, and fails only if the container is closed.
    this.manager.runInBackground(() => Promise.allSettled([result])).catch(() => {});
    return watch(result, { watched: () => {}, ignored: (error) => this.manager.reportError(error) });
  }

  #warn(method: string): void {
    if (this.#warned.has(method)) return;
    this.#warned.add(method);
    console.warn(
      `Sinter warning: ${method} returned a promise but is not async, so @Asynchronous could not move it off its caller's stack and request. Declare it async, or add @Async() if a decorator hides that it is.`,
    );
  }
}

/** Other thenables have members that their caller may need, and a query builder would run if it were asked. */
function isPlainPromise(value: unknown): value is Promise<unknown> {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const tag = prototype && Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag);
  return tag?.value === 'Promise' && Object.keys(value as object).length === 0;
}
