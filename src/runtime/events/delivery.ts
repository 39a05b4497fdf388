import pLimit from 'p-limit';
import { DeliveryTimeoutError } from '../../errors/errors.js';
import { aggregate } from '../../errors/failures.js';
import { append } from '../../metadata/lists.js';
import { nameOf } from '../../metadata/types.js';
import type { DeliveryOptions } from '../../spi/emitter.js';
import { attempt } from '../later.js';
import type { Runtime } from '../runtime.js';
import { Metadata } from './metadata.js';
import type { Notifier } from './notifier.js';
import type { Route, Watch } from './route.js';

const OFF_THE_STACK = Promise.resolve();

/** One call of `fireAsync`. */
export class Delivery<E> {
  readonly #failures: unknown[] = [];
  readonly #cancellation: AbortController | undefined;
  readonly #metadata: Metadata;
  readonly #watch: Watch | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly route: Route,
    private readonly event: E,
    private readonly options: DeliveryOptions,
  ) {
    const { type, qualifiers, injectionPoint } = route.metadata;
    if (options.timeout !== undefined || options.signal) this.#cancellation = new AbortController();
    this.#metadata = this.#cancellation
      ? new Metadata(type, qualifiers, injectionPoint, this.#cancellation.signal)
      : route.metadata;
    this.#watch = route.watch(event, this.#metadata, true);
  }

  start(): Promise<E> {
    const outcome = this.#cancellation ? this.#deliverCancellably(this.#cancellation) : this.#deliver();
    const watch = this.#watch;
    if (!watch) return outcome;
    const cancelled = this.#cancellation?.signal;
    return outcome.finally(() =>
      watch.end(cancelled?.aborted ? [...this.#failures, cancelled.reason] : this.#failures),
    );
  }

  #deliver(): Promise<E> {
    const { route, runtime } = this;
    try {
      if (this.options.syncObservers !== false) route.notifySync(this.event, this.#metadata, this.#watch);
    } catch (error) {
      this.#failures.push(error);
      return Promise.reject(this.#failure());
    }
    if (route.async.length === 0) return Promise.resolve(this.event);
    return runtime.work.needsIsolation ? runtime.work.runInBackground(() => this.#notifyAll()) : this.#notifyAll();
  }

  async #notifyAll(): Promise<E> {
    const { background } = this.runtime.work;
    const failures = this.#failures;
    const notifiers = this.route.async;
    background.begin();
    await OFF_THE_STACK;
    if (this.options.mode === 'parallel') await this.#notifyInParallel();
    else {
      for (let index = 0; index < notifiers.length; index++) {
        try {
          const result = this.#notify(notifiers[index]!);
          if (result instanceof Promise) await result;
        } catch (error) {
          failures.push(error);
        }
      }
    }

    background.end();
    if (failures.length > 0) throw this.#failure();
    return this.event;
  }

  async #notifyInParallel(): Promise<void> {
    // A limiter for each delivery: a shared one would deadlock on a nested fireAsync.
    const limit = pLimit(this.options.concurrency ?? Infinity);
    const byPriority = new Map<number, Notifier[]>();
    for (const notifier of this.route.async) append(byPriority, notifier.observer.priority, notifier);
    for (const peers of byPriority.values()) {
      await limit.map(peers, (notifier) => attempt(() => this.#notify(notifier), this.#failures));
    }
  }

  #notify(notifier: Notifier): unknown {
    if (this.#cancellation?.signal.aborted) return undefined;
    this.#watch?.observers.push(notifier.observer);
    return notifier.notify(this.event, this.#metadata, this.#failures);
  }

  #deliverCancellably(cancellation: AbortController): Promise<E> {
    const { timeout = Infinity, signal } = this.options;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const abort = (): void => cancellation.abort(signal?.reason);
    const expire = (): void =>
      cancellation.abort(
        new DeliveryTimeoutError(`The delivery of ${nameOf(this.#metadata.type)} took more than ${timeout} ms.`),
      );
    return new Promise<E>((resolve, reject) => {
      cancellation.signal.addEventListener('abort', () => reject(cancellation.signal.reason as Error));
      if (signal?.aborted) return abort();
      signal?.addEventListener('abort', abort);
      if (timeout !== Infinity) timer = setTimeout(expire, timeout);
      this.#deliver().then(resolve, (error: Error) => {
        // The caller of a cancelled delivery has had its answer.
        if (cancellation.signal.aborted) this.#failures.forEach(this.runtime.reportError);
        else reject(error);
      });
    }).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    });
  }

  #failure(): AggregateError {
    return aggregate(this.#failures, `delivering ${nameOf(this.#metadata.type)}`);
  }
}
