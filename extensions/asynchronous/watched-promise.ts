/** A promise that knows whether anybody waits for it. `await` calls `then` on a subclass, unlike on a plain promise. */
class WatchedPromise<T> extends Promise<T> {
  // A field would be built as an assignment, which the getter that it inherits refuses.
  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  onWatched: (() => void) | undefined;

  // oxlint-disable-next-line unicorn/no-thenable -- it is a promise
  override then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.onWatched?.();
    return super.then(onFulfilled, onRejected);
  }
}

interface Watchers {
  /** Called when somebody first waits for the promise. */
  watched(): void;
  /** Gets the failure of a promise that nobody waits for, which would otherwise end the process. */
  ignored(error: unknown): void;
}

/** A promise that settles as `source` does. */
export function watch<T>(source: Promise<T>, watchers: Watchers): Promise<T> {
  const promise = new WatchedPromise<T>((resolve) => resolve(source));
  let watched = false;
  // Like Node, give the caller until the end of the turn to attach a handler.
  promise.catch((error: unknown) => setImmediate(() => watched || watchers.ignored(error)));
  promise.onWatched = () => {
    if (!watched) watchers.watched();
    watched = true;
  };
  return promise;
}
