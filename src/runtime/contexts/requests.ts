import { aggregate } from '../../errors/failures.js';
import type { AnnotationFactory, AnnotationType } from '../../metadata/annotation.js';
import { BeforeDestroyed, Destroyed, Initialized, RequestScoped } from '../../metadata/built-in-annotations.js';
import { AsyncVariable } from '../../platform/async-variable.js';
import { ScopeEvent, type ObserverMethod } from '../../spi/observer.js';
import type { Route } from '../events/route.js';
import { adoptThenable, after, attempt, type Later } from '../later.js';
import type { Runtime } from '../runtime.js';
import type { Store } from './store.js';

/** Who gets the failures of a request's destruction hooks. */
type Recipient = 'caller' | 'onError';

const EVENT = new ScopeEvent(RequestScoped);

function observesRequests({ observedTypes, qualifiers }: ObserverMethod): boolean {
  if (qualifiers.some(({ value }) => value === RequestScoped)) return true;
  return observedTypes.includes(ScopeEvent) && qualifiers.every(({ value }) => value === undefined);
}

/** The built-in request context. */
export class Requests {
  readonly activationHint: string = AsyncVariable.supported
    ? 'use it inside container.runInRequest() or a method with @ActivateRequestContext, and await the work that needs it'
    : 'run on Node: the request scope needs its AsyncLocalStorage';
  /** Whether background work needs a request. Without one, AsyncLocalStorage stays off and promises stay fast. */
  used = false;
  readonly #store = new AsyncVariable<Store>();
  /** A set would cost a tenth of a request, so each store knows its place in this list. */
  readonly #open: Store[] = [];
  #routes: readonly [opened: Route, ending: Route, ended: Route] | undefined;
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  link(hasRequestBeans: boolean, observers: readonly ObserverMethod[]): void {
    this.used = AsyncVariable.supported && (hasRequestBeans || observers.some(observesRequests));
    const routeOf = (phase: AnnotationFactory<AnnotationType>): Route =>
      this.#runtime.events.routeOfOwn(EVENT, phase(RequestScoped));
    const routes = [routeOf(Initialized), routeOf(BeforeDestroyed), routeOf(Destroyed)] as const;
    if (routes.some(({ sync }) => sync.length > 0)) this.#routes = routes;
  }

  current(): Store | undefined {
    const store = this.#store.get();
    return store?.ended ? undefined : store;
  }

  runOutside<T>(work: () => T): T {
    return this.#store.run(undefined, work);
  }

  /** Runs `work` in a new request. The result is a promise if `work` returns one, or if the caller must hear of hooks that do. */
  run(work: () => unknown, recipient: Recipient): unknown {
    const store = this.#runtime.contexts.createStore(RequestScoped);
    return this.#store.run(store, () => this.#serve(store, work, recipient));
  }

  /** Ends the requests that `close()` could not wait for. */
  async endAll(failures: unknown[]): Promise<void> {
    while (this.#open.length > 0) {
      const oldestFirst = this.#open.toSorted((a, b) => a.id - b.id);
      for (const store of oldestFirst) await this.#store.run(store, () => this.#end(store, failures));
    }
  }

  #serve(store: Store, work: () => unknown, recipient: Recipient): unknown {
    store.openAt = this.#open.push(store) - 1;
    this.#runtime.work.requests.begin();
    let result: unknown;
    try {
      this.#routes?.[0].fire(EVENT);
      result = recipient === 'caller' ? adoptThenable(work()) : work();
    } catch (error) {
      return this.#fail(store, error, recipient === 'caller');
    }
    if (result instanceof Promise) return this.#endAfter(store, result, recipient);
    return this.#succeed(store, result, recipient, recipient === 'caller');
  }

  #endAfter(store: Store, result: Promise<unknown>, recipient: Recipient): Promise<unknown> {
    return result.then(
      (value) => this.#succeed(store, value, recipient, true),
      (error: unknown) => this.#fail(store, error, true),
    );
  }

  #succeed(store: Store, value: unknown, recipient: Recipient, wait: boolean): unknown {
    const failures: unknown[] = [];
    const ended = this.#end(store, failures);
    if (ended === undefined && failures.length === 0) return value;
    const settled = this.#report(ended, failures, value, recipient);
    return wait ? settled : value;
  }

  #report(ended: Later<void>, failures: unknown[], value: unknown, recipient: Recipient): unknown {
    return after(ended, () => {
      if (recipient === 'caller' && failures.length > 0) throw aggregate(failures, 'ending a request');
      failures.forEach(this.#runtime.reportError);
      return value;
    });
  }

  #fail(store: Store, error: unknown, wait: boolean): Promise<never> {
    const ended = this.#succeed(store, undefined, 'onError', wait);
    if (ended instanceof Promise) return ended.then(() => Promise.reject(error as Error));
    throw error;
  }

  #end(store: Store, failures: unknown[]): Later<void> {
    if (store.openAt < 0) return;
    const last = this.#open.pop()!;
    if (last !== store) this.#open[(last.openAt = store.openAt)] = last;
    store.openAt = -1;
    if (this.#routes) this.#announce(this.#routes[1], failures);
    const destroyed = store.destroyAll(failures);
    return destroyed instanceof Promise ? destroyed.then(() => this.#ended(failures)) : this.#ended(failures);
  }

  #ended(failures: unknown[]): void {
    if (this.#routes) this.#announce(this.#routes[2], failures);
    this.#runtime.work.requests.end();
  }

  #announce(route: Route, failures: unknown[]): void {
    void attempt(() => route.fire(EVENT), failures);
  }
}
