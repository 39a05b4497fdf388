export interface Deferred<T> {
  readonly promise: Promise<T>;
  readonly resolve: (value: T | PromiseLike<T>) => void;
  readonly reject: (error: unknown) => void;
}

export function ignore(): void {}

/** Keeps a rejection that is awaited later, or reported in another way, from counting as unhandled. */
export function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(ignore);
  return promise;
}

/** A promise that is settled from outside, and may be rejected with nobody waiting. */
export function deferred<T = void>(): Deferred<T> {
  let settle!: Omit<Deferred<T>, 'promise'>;
  const promise = handled(new Promise<T>((resolve, reject) => (settle = { resolve, reject })));
  return { promise, ...settle };
}

/** Runs tasks one after another. */
export class Turns {
  /** Resolves when the tasks taken so far have ended. */
  finished: Promise<void> = Promise.resolve();

  take<T>(task: () => PromiseLike<T>): Promise<T> {
    const result = this.finished.then(task);
    this.finished = result.then(ignore, ignore);
    // A promise of its own, so that a failure which the caller ignores still counts as unhandled.
    return result.then();
  }
}
