import pLimit from 'p-limit';
import { DeliveryTimeoutError } from '../../errors/errors.js';
import { aggregate } from '../../errors/failures.js';
import { append } from '../../metadata/lists.js';
import { nameOf } from '../../metadata/types.js';
import { isAwaitedBy } from '../../platform/async-stack.js';
import type { DeliveryOptions } from '../../spi/emitter.js';
import { OFF_THE_STACK, runInBackground } from '../contexts/background.js';
import type { Contexts } from '../contexts/contexts.js';
import type { Store } from '../contexts/store.js';
import { attempt } from '../later.js';
import { Metadata } from './metadata.js';
import type { Notifier } from './notifier.js';
import type { Route, Watch } from './route.js';

/** One call of `fireAsync`. */
export class Delivery<E> {
  readonly #failures: unknown[] = [];
  readonly #cancellation: AbortController | undefined;
  readonly #metadata: Metadata;
  #watch: Watch | undefined;

  constructor(
    private readonly contexts: Contexts,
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

  /** Whether the calling code is part of a delivery. It is slow, and serves deliveries that no request marks. */
  static isCalling(): boolean {
    return isAwaitedBy(Delivery.prototype.awaitObservers.name);
  }

  start(): Promise<E> {
    return this.#cancellation ? this.#deliverCancellably(this.#cancellation) : this.#deliver();
  }

  async awaitObservers(request?: Store): Promise<E> {
    const { lifetimes } = this.contexts.stores;
    const failures = this.#failures;
    const notifiers = this.route.async;
    lifetimes.background.begin();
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

    if (request && !request.closeIfIdle()) await lifetimes.discard(request);
    lifetimes.background.end();
    return this.#end();
  }

  #deliver(): Promise<E> {
    const { route, contexts } = this;
    try {
      if (this.options.syncObservers !== false) route.notifySync(this.event, this.#metadata, this.#watch);
    } catch (error) {
      this.#failures.push(error);
    }
    if (route.async.length === 0 || this.#failures.length > 0) return new Promise((resolve) => resolve(this.#end()));
    const { requests } = contexts;
    if (contexts.extended || requests.announcers) return runInBackground(contexts, () => this.awaitObservers());
    return requests.family.used
      ? requests.runUnannounced((request) => this.awaitObservers(request))
      : this.awaitObservers();
  }

  #end(): E {
    this.#report(this.#failures);
    if (this.#failures.length > 0) throw aggregate(this.#failures, `delivering ${nameOf(this.#metadata.type)}`);
    return this.event;
  }

  /** A promise of its own for the report would shift the order in which the callers of deliveries go on. */
  #report(errors: readonly unknown[]): void {
    this.#watch?.end(errors);
    this.#watch = undefined;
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
    return notifier.notify(this.event, this.#metadata, this.#failures, this.#watch?.called);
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
      cancellation.signal.addEventListener('abort', () => {
        this.#report([...this.#failures, cancellation.signal.reason]);
        reject(cancellation.signal.reason as Error);
      });
      if (signal?.aborted) return abort();
      signal?.addEventListener('abort', abort);
      if (timeout !== Infinity) timer = setTimeout(expire, timeout);
      this.#deliver().then(resolve, (error: Error) => {
        // The caller of a cancelled delivery has had its answer.
        if (cancellation.signal.aborted) this.#failures.forEach(this.contexts.stores.lifetimes.reportError);
        else reject(error);
      });
    }).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    });
  }
}
