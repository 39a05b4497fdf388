/// <reference lib="esnext.disposable" preserve="true" />
import { IllegalStateError } from '../errors/errors.js';
import type { AnnotationLike } from '../metadata/annotation.js';
import type { TypeRef, ValueOf } from '../metadata/types.js';
import type { BeanManager } from './bean-manager.js';
import type { Emitter } from './emitter.js';
import type { Instance } from './instance.js';
import type { Monitor } from './monitor.js';

/** The options of `Container.close`. */
export interface CloseOptions {
  /** How many milliseconds to wait for open requests, deliveries and creations. The default is 10,000. */
  readonly timeout?: number;
  /** False skips the wait, for a call from inside a request or an observer. The default is true. */
  readonly drain?: boolean;
  /** How many milliseconds to wait for each hook, before it is reported and the rest go on. The default is no limit. */
  readonly hookTimeout?: number;
}

/** Oldest first. */
export const runningContainers = new Map<Container, { readonly auxiliary: boolean }>();

/** A running application. `Bootstrap.initialize` makes one, and beans can inject it. */
export abstract class Container implements AsyncDisposable {
  /** The newest running container with this id, if there is one. */
  static byId(id: string): Container | undefined {
    return [...runningContainers.keys()].findLast((container) => container.id === id);
  }

  /** The running container. Throws `IllegalStateError` unless there is exactly one, not counting auxiliary ones. */
  static current(): Container {
    const containers = [...runningContainers].filter(([, { auxiliary }]) => !auxiliary).map(([container]) => container);
    if (containers.length === 1) return containers[0]!;
    throw new IllegalStateError(
      containers.length === 0
        ? 'No container is running. Await Bootstrap.initialize() first.'
        : `${containers.length} containers are running (${containers.map(({ id }) => id).join(', ')}). Pick one with Container.byId().`,
    );
  }

  constructor() {
    if ((new.target as unknown) === Container)
      throw new TypeError('Get a container with await new Bootstrap().initialize().');
  }

  /** The default is unique in the process. */
  abstract readonly id: string;
  /** True until `close()` has destroyed the beans. */
  abstract readonly running: boolean;
  /** True from the moment that `close()` is called. */
  abstract readonly closing: boolean;
  /** The container as extensions see it. */
  abstract readonly beanManager: BeanManager;
  /** Reports creations, destructions, events and contexts. */
  abstract readonly monitor: Monitor;

  /** The one bean with this type and these qualifiers. The default qualifier is `Default`. */
  abstract get<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): ValueOf<K>;
  /** The same, for beans that are created asynchronously. */
  abstract getAsync<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): Promise<ValueOf<K>>;
  /** A lazy lookup over beans of any type. The default qualifier is `Default`. */
  abstract select(...qualifiers: readonly AnnotationLike[]): Instance<unknown>;
  /** A lazy lookup of this type. The default qualifier is `Default`. */
  abstract select<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): Instance<ValueOf<K>>;
  /** Destroys a dependent instance, or the current instance behind a proxy. */
  abstract destroy(instance: unknown): Promise<void>;
  /** An emitter for events of any type. The default qualifier is `Default`. */
  abstract emitter(...qualifiers: readonly AnnotationLike[]): Emitter<unknown>;
  /** An emitter for events of this type. The default qualifier is `Default`. */
  abstract emitter<K extends TypeRef>(type: K, ...qualifiers: readonly AnnotationLike[]): Emitter<ValueOf<K>>;
  /** Runs `work` in a new request, and settles once the request's beans are destroyed. */
  abstract runInRequest<T>(work: () => T | Promise<T>): Promise<T>;
  /** Ties a callback to the current request, for emitters and pools that lose it. */
  abstract bind<A extends unknown[], R>(callback: (...args: A) => R): (...args: A) => R;
  /** Which bean a lookup gives, and why each other candidate loses. */
  abstract explain(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): string;
  /** Waits for work in flight, and then destroys every bean. A second call repeats nothing. */
  abstract close(options?: CloseOptions): Promise<void>;
  /** `close()`, for `await using`. */
  abstract [Symbol.asyncDispose](): Promise<void>;
}
