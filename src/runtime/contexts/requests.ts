import { aggregate } from '../../errors/failures.js';
import { RequestScoped } from '../../metadata/built-in-annotations.js';
import { AsyncVariable } from '../../platform/async-variable.js';
import { isPromise } from '../../platform/promises.js';
import { adoptThenable, after, attempt, inSequence, type Later } from '../later.js';
import { isGenerator, spanGenerator, type AnyGenerator } from './generators.js';
import { Store } from './store.js';
import type { Stores } from './stores.js';

/** Who gets the failures of a request's destruction hooks. */
type Recipient = 'caller' | 'onError';

/** Fires the three scope events of a request. */
export type Announcers = readonly [opened: () => void, ending: () => void, ended: () => void];

/** What a container shares with its descendants: a request is open in all of them or in none. */
interface Family {
  readonly stores: Stores;
  readonly current: AsyncVariable<Store>;
  /** Whether deliveries get a request. Until they do, AsyncLocalStorage stays off and promises stay fast. */
  used: boolean;
}

/** The caller of a method that gives a Bluebird promise may use that library's methods on it. */
function sameKindOfPromise(original: unknown, served: unknown): unknown {
  if (!(served instanceof Promise) || isPromise(original)) return served;
  const Kind = (original as object).constructor as { resolve?: (value: unknown) => unknown } | undefined;
  return typeof Kind?.resolve === 'function' ? Kind.resolve(served) : served;
}

/** The built-in request context. */
export class Requests {
  readonly activationHint: string = AsyncVariable.supported
    ? 'use it inside container.runInRequest() or a method with @ActivateRequestContext, and await the work that needs it'
    : 'run on Node: the request scope needs its AsyncLocalStorage';
  /** Set if anything observes the scope events. */
  announcers: Announcers | undefined;
  readonly family: Family;

  constructor(
    private readonly stores: Stores,
    parent: Requests | undefined,
  ) {
    this.family = parent?.family ?? { stores, current: new AsyncVariable(), used: false };
  }

  current(): Store | undefined {
    const store = this.family.current.get();
    return store?.ended ? undefined : store;
  }

  runOutside<T>(work: () => T): T {
    return this.family.current.run(undefined, work);
  }

  /** Runs `work` in a new request. The result is a promise if `work` returns one, or if the caller must hear of hooks that do. */
  run(work: () => unknown, recipient: Recipient): unknown {
    const store = this.#open();
    return this.family.current.run(store, () => this.#serve(store, work, recipient));
  }

  /** Runs a method in a new request. If the method gives a generator, the request lasts as long as that does. */
  around(method: () => unknown, admit: () => void, isProxy: (value: unknown) => boolean): unknown {
    let result: unknown;
    let lasts = false;
    const store = this.#open();
    const { foreground } = this.stores.lifetimes;
    const enter = <T>(work: () => T): T => this.family.current.run(store, work);
    const served = enter(() =>
      this.#serve(
        store,
        () => (result = method()),
        'onError',
        // Asking a proxy for its members would create its instance.
        (made) => (lasts = !isProxy(made) && isGenerator(made)),
      ),
    );
    if (!lasts) return sameKindOfPromise(result, served);
    // Until its first step nothing says that a generator will ever run, so close() does not wait for it.
    foreground.end();
    return spanGenerator(result as AnyGenerator, {
      enter,
      admit,
      begin: () => foreground.begin(),
      end: (wait) => this.#succeed(store, undefined, 'onError', wait),
    });
  }

  /** For a delivery, which waits and is waited for already: opens a request that `work` ends, with no promise of its own. */
  runUnannounced<T>(work: (request: Store) => T): T {
    const store = this.#open();
    return this.family.current.run(store, () => work(store));
  }

  /** Ends the requests that `close()` could not wait for, oldest first. */
  endAll(failures: unknown[]): Later<void> {
    const attached = [...(this.stores.lifetimes.root.dependents ?? [])];
    const open = attached.filter(
      (owner): owner is Store => owner instanceof Store && owner.scope === RequestScoped && owner.kind !== 'added',
    );
    open.sort((a, b) => a.id - b.id);
    return inSequence(open, (store) => this.#endEarly(store, store, failures));
  }

  #open(): Store {
    this.family.used = AsyncVariable.supported;
    return this.family.stores.create(RequestScoped, this.announcers ? 'announced request' : 'request');
  }

  /** A child ends only its own part of a request. */
  #endEarly(store: Store, request: Store, failures: unknown[]): Later<void> {
    if (request.guestOf) return this.#endEarly(store, request.guestOf, failures);
    return this.family.current.run(request, () =>
      store === request ? this.#end(store, failures) : store.tearDown(failures),
    );
  }

  #serve(store: Store, work: () => unknown, recipient: Recipient, goesOn?: (result: unknown) => boolean): unknown {
    this.stores.lifetimes.foreground.begin();
    let result: unknown;
    try {
      this.announcers?.[0]();
      result = adoptThenable(work());
    } catch (error) {
      return this.#fail(store, error, recipient === 'caller');
    }
    if (goesOn?.(result)) return result;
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
    if (!store.closeIfIdle()) return this.#succeedAfterHooks(store, value, recipient, wait);
    this.stores.lifetimes.foreground.end();
    return value;
  }

  #succeedAfterHooks(store: Store, value: unknown, recipient: Recipient, wait: boolean): unknown {
    const { foreground, reportError } = this.stores.lifetimes;
    const failures: unknown[] = [];
    const settled = after(this.#end(store, failures), () => {
      foreground.end();
      if (recipient === 'caller' && failures.length > 0) throw aggregate(failures, 'ending a request');
      failures.forEach(reportError);
      return value;
    });
    return wait ? settled : value;
  }

  #fail(store: Store, error: unknown, wait: boolean): Promise<never> {
    const ended = this.#succeed(store, undefined, 'onError', wait);
    if (ended instanceof Promise) return ended.then(() => Promise.reject(error as Error));
    throw error;
  }

  #end(store: Store, failures: unknown[]): Later<void> {
    const { announcers } = this;
    if (!announcers || store.state !== 'alive') return store.tearDown(failures);
    void attempt(announcers[1], failures);
    return after(store.tearDown(failures), () => attempt(announcers[2], failures));
  }
}
