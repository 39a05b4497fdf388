import { IllegalStateError } from '../errors/errors.js';
import { aggregate } from '../errors/failures.js';
import { toAnnotationType, type AnnotationType } from '../metadata/annotation.js';
import { requireFunction } from '../metadata/arguments.js';
import { checkOptions, LIMIT, MAX_DELAY, TIMEOUT, type OptionRule } from '../metadata/options.js';
import { AsyncVariable } from '../platform/async-variable.js';
import { isPromise } from '../platform/promises.js';
import type { BeanStore, CapturedContext, ContextHost, KeyedContext, KeyedContextOptions } from './context.js';

interface Entry<K> {
  readonly key: K;
  readonly store: BeanStore;
  users: number;
  timer?: ReturnType<typeof setTimeout>;
}

const OPTION_RULES: Record<keyof KeyedContextOptions, OptionRule> = {
  idleTimeout: [(value) => value !== 0 && TIMEOUT[0](value), `a positive number of milliseconds, at most ${MAX_DELAY}`],
  maxKeys: LIMIT,
  activationHint: [(value) => typeof value === 'string', 'a string'],
};

class Keyed<K> implements KeyedContext<K> {
  readonly activationHint: string;
  readonly #current = new AsyncVariable<Entry<K>>();
  /** Least recently used first. */
  readonly #entries = new Map<K, Entry<K>>();
  /** Every entry not yet destroyed, those that have left `#entries` too. */
  readonly #unfinished = new Set<Entry<K>>();
  readonly #idleTimeout: number;
  readonly #maxKeys: number;
  #host: ContextHost | undefined;

  constructor(
    readonly scope: AnnotationType,
    options: KeyedContextOptions,
  ) {
    this.activationHint = options.activationHint ?? "use it inside the keyed context's run(key, fn)";
    this.#idleTimeout = options.idleTimeout ?? Infinity;
    this.#maxKeys = options.maxKeys ?? Infinity;
  }

  get size(): number {
    return this.#entries.size;
  }

  attach(host: ContextHost): void {
    if (this.#host) {
      throw new IllegalStateError(
        `The keyed context of @${this.scope.name} already serves a container. Call keyedContext() once for each boot.`,
      );
    }
    this.#host = host;
  }

  current(): BeanStore | undefined {
    const store = this.#current.get()?.store;
    return store?.ended ? undefined : store;
  }

  run<T>(key: K, work: () => T): T {
    if (key === undefined || key === null)
      throw new TypeError(`A key of @${this.scope.name} cannot be ${String(key)}.`);
    requireFunction(work, 'run(key, fn)');
    const use = this.#use(this.#open(key));
    this.#evict();
    let pending = false;
    try {
      const result = use.run(work);
      pending = isPromise(result);
      return isPromise(result) ? (result.finally(() => use.release()) as T) : result;
    } finally {
      if (!pending) use.release();
    }
  }

  runOutside<T>(work: () => T): T {
    return this.#current.run(undefined, work);
  }

  capture(): CapturedContext | undefined {
    const entry = this.#current.get();
    return entry && !entry.store.ended ? this.#use(entry) : undefined;
  }

  async end(key: K): Promise<void> {
    const entry = this.#entries.get(key);
    this.#entries.delete(key);
    if (entry?.users === 0) await this.#destroy(entry);
  }

  async close(): Promise<void> {
    this.#host = undefined;
    const failures: unknown[] = [];
    for (const entry of this.#unfinished) await this.#destroy(entry).catch((error) => failures.push(error));
    if (failures.length > 0) throw aggregate(failures, `ending @${this.scope.name}`);
  }

  #open(key: K): Entry<K> {
    if (!this.#host) {
      throw new IllegalStateError(
        `The keyed context of @${this.scope.name} belongs to no running container. Pass it to AfterBeanDiscovery.addContext().`,
      );
    }
    const entry = this.#entries.get(key) ?? { key, store: this.#host.createStore(), users: 0 };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    this.#unfinished.add(entry);
    return entry;
  }

  #use(entry: Entry<K>): CapturedContext {
    entry.users++;
    clearTimeout(entry.timer);
    return {
      run: (work) => this.#current.run(entry, work),
      release: () => {
        if (--entry.users === 0) this.#becomeIdle(entry);
      },
    };
  }

  #becomeIdle(entry: Entry<K>): void {
    if (this.#entries.get(entry.key) !== entry) return this.#expire(entry);
    if (this.#idleTimeout !== Infinity) entry.timer = setTimeout(() => this.#drop(entry), this.#idleTimeout);
    // Outside Node a timer may be a number.
    entry.timer?.unref?.();
    this.#evict();
  }

  #evict(): void {
    for (const entry of this.#entries.values()) {
      if (this.#entries.size <= this.#maxKeys) return;
      if (entry.users === 0) this.#drop(entry);
    }
  }

  /** The work that happens to evict a key is somebody else's, so the key's hooks must not see its beans. */
  #drop(entry: Entry<K>): void {
    this.#host?.runOutside(() => this.#expire(entry));
  }

  #expire(entry: Entry<K>): void {
    const host = this.#host;
    this.#destroy(entry).catch((error: unknown) => host?.reportError(error));
  }

  #destroy(entry: Entry<K>): Promise<void> {
    clearTimeout(entry.timer);
    if (this.#entries.get(entry.key) === entry) this.#entries.delete(entry.key);
    // Inside the key, so that a destruction hook can still reach its neighbours.
    return this.#current.run(entry, () => entry.store.end()).finally(() => this.#unfinished.delete(entry));
  }
}

/** Makes a context with one set of beans for each key. Pass it to `AfterBeanDiscovery.addContext`. Needs Node. */
export function keyedContext<K = unknown>(scope: AnnotationType, options: KeyedContextOptions = {}): KeyedContext<K> {
  checkOptions(options, OPTION_RULES, 'keyedContext()');
  return new Keyed(toAnnotationType(scope, 'keyedContext()'), options);
}
