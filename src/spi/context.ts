import type { AnnotationType } from '../metadata/annotation.js';
import type { Bean } from './bean.js';

/** The instances of one context, such as one request or one session. The container fills it. */
export interface BeanStore {
  /** Whether it has ended, by `end()` or with its container. */
  readonly ended: boolean;
  /** The bean's instance, if it has one here. Creates nothing. */
  get(bean: Bean): unknown;
  /** Destroys the bean's instance, so that the next use makes a new one. */
  destroy(bean: Bean): Promise<void>;
  /** Destroys every instance, each before those it depends on. Rejects with an `AggregateError` if hooks fail. */
  end(): Promise<void>;
}

/** What a container offers to its contexts. */
export interface ContextHost {
  /** A new, empty store. The context has to end it. */
  createStore(): BeanStore;
  /** Sends an error that no caller can receive to `onError`. */
  reportError(error: unknown): void;
  /** Runs `work` outside the caller's request and every other context that can be left. */
  runOutside<T>(work: () => T): T;
}

/** A context as it was at one moment, kept in use until it is released. */
export interface CapturedContext {
  /** Runs `work` in the context. */
  run<T>(work: () => T): T;
  /** Lets the context end. Called once, when the work is over. */
  release(): void;
}

/** Decides which store holds the instances of a scope. Register it with `AfterBeanDiscovery.addContext`. */
export interface Context {
  /** The scope that it serves. */
  readonly scope: AnnotationType;
  /** The store for the calling code, or `undefined` where the context is not active. */
  current(): BeanStore | undefined;
  /** Finishes the sentence "To fix this, ..." in a `ContextNotActiveError`. */
  readonly activationHint?: string;
  /** Called once, when the context is added. */
  attach?(host: ContextHost): void;
  /** Runs `work` with the context inactive. Singletons are created this way, and background work starts this way. */
  runOutside?<T>(work: () => T): T;
  /** Lets async observers and other background work keep the caller's context. Without it they leave it behind. */
  capture?(): CapturedContext | undefined;
  /** Ends every store when the container closes, before singletons are destroyed. */
  close?(): void | Promise<void>;
}

/** A view of a scope's current instances. Its methods throw `ContextNotActiveError` where the scope is not active. */
export interface ActiveContext {
  /** The scope that it shows. */
  readonly scope: AnnotationType;
  /** Whether the scope is active for the calling code. */
  readonly active: boolean;
  /** The bean's instance, if it has one. Creates nothing. */
  get(bean: Bean): unknown;
  /** Destroys the bean's instance, so that the next use makes a new one. */
  destroy(bean: Bean): Promise<void>;
}

/** The options of `keyedContext`. */
export interface KeyedContextOptions {
  /** Ends a key after this many milliseconds without work in it. The default is never. */
  readonly idleTimeout?: number;
  /** Ends the least recently used idle keys beyond this many. The default is no limit. */
  readonly maxKeys?: number;
  /** Finishes the sentence "To fix this, ..." when a bean is used outside every key. The default points to `run`. */
  readonly activationHint?: string;
}

/** A context with one set of beans for each key, such as a session or a tenant. It serves one container at a time. */
export interface KeyedContext<K = unknown> extends Context {
  /** How many keys are open. */
  readonly size: number;
  /** Runs `work` with the key's beans. The key is in use until `work`, or the promise that it returns, has ended. */
  run<T>(key: K, work: () => T): T;
  /**
   * Destroys the key's beans; the next `run` starts afresh. Work that still runs in the key keeps them until it ends.
   * The promise doesn't wait for such work, which may be the caller itself.
   */
  end(key: K): Promise<void>;
}
