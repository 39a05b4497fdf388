import { orDefault } from '../../beans/qualifiers.js';
import type { Annotation, AnnotationLike } from '../../metadata/annotation.js';
import { requireFunction } from '../../metadata/arguments.js';
import { NONE } from '../../metadata/lists.js';
import { checkOptions, FLAG, TIMEOUT, type OptionRule } from '../../metadata/options.js';
import { isObject, requireType, type Type, type TypeRef } from '../../metadata/types.js';
import { bindAsyncVariables } from '../../platform/async-variable.js';
import type { BeanManager } from '../../spi/bean-manager.js';
import { Container, type CloseOptions } from '../../spi/container.js';
import type { Emitter } from '../../spi/emitter.js';
import type { Instance } from '../../spi/instance.js';
import type { Monitor } from '../../spi/monitor.js';
import { ignore } from '../later.js';
import { take, type Shortcut } from '../plans/plan.js';
import { Lookup, ROOT_POINT } from './lookup.js';
import { destroyValue } from './references.js';
import type { Runtime } from './runtime.js';

export const CLOSE_OPTIONS: Record<keyof CloseOptions, OptionRule> = {
  timeout: TIMEOUT,
  drain: FLAG,
  hookTimeout: TIMEOUT,
};

export class RunningContainer extends Container {
  readonly id: string;
  readonly monitor: Monitor;
  readonly beanManager: BeanManager;
  /** Lookups that have been seen before. They are emptied on closing, so that a hit needs no further check. */
  readonly #byType = new Map<unknown, Shortcut>();
  readonly #byQualifier = new Map<unknown, WeakMap<object, Shortcut>>();
  readonly #runtime: Runtime;
  readonly #origin: object;
  readonly #shutDown: (options: CloseOptions) => Promise<void>;
  #closed: Promise<void> | undefined;

  /** The boot that made a container. A weak map of these would keep each closed one until a full collection. */
  static originOf(value: unknown): object | undefined {
    return isObject(value) && #origin in value ? value.#origin : undefined;
  }

  constructor(
    runtime: Runtime,
    beanManager: BeanManager,
    origin: object,
    shutDown: (options: CloseOptions) => Promise<void>,
  ) {
    super();
    this.id = runtime.state.id;
    this.monitor = runtime.monitor;
    this.beanManager = beanManager;
    this.#runtime = runtime;
    this.#origin = origin;
    this.#shutDown = shutDown;
  }

  get running(): boolean {
    return this.#runtime.state.running;
  }

  get closing(): boolean {
    return this.#runtime.state.closing;
  }

  get(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): never {
    const shortcut =
      qualifiers.length === 0
        ? this.#byType.get(type)
        : qualifiers.length === 1
          ? this.#byQualifier.get(type)?.get(qualifiers[0]!)
          : undefined;
    if (shortcut === undefined)
      return qualifiers.length === 0 ? this.#getFirst(type) : this.#getTheLongWay(type, ...qualifiers);
    const { ready } = shortcut;
    return (ready !== undefined ? ready : shortcut.get()) as never;
  }

  async getAsync(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): Promise<never> {
    const selected = this.#select(qualifiers, 'getAsync()');
    return this.#lookUp(requireType(type, 'getAsync()'), selected).getAsync();
  }

  select(...selection: readonly unknown[]): Instance<never> {
    return this.#lookUp(Object, NONE).select(...selection);
  }

  destroy(instance: unknown): Promise<void> {
    return destroyValue(this.#runtime.providers, instance);
  }

  emitter(...selection: readonly unknown[]): Emitter<never> & Emitter<unknown> {
    return this.beanManager.emitter(...(selection as AnnotationLike[]));
  }

  runInRequest<T>(work: () => T | Promise<T>): Promise<T> {
    const runtime = this.#runtime;
    try {
      requireFunction(work, 'runInRequest()');
      if (runtime.state.phase !== 'running' || runtime.parent !== undefined) {
        runtime.state.assertRunning();
        runtime.admission.admitRequest();
      }
      return Promise.resolve(runtime.contexts.requests.run(work, 'caller') as T);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  bind<A extends unknown[], R>(callback: (...args: A) => R): (...args: A) => R {
    return bindAsyncVariables(requireFunction(callback, 'bind()'));
  }

  explain(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): string {
    return this.beanManager.deployment.explain(type, ...qualifiers);
  }

  async close(options: CloseOptions = {}): Promise<void> {
    checkOptions(options, CLOSE_OPTIONS, 'close()');
    const { admission, lifetimes, state } = this.#runtime;
    const { inHook } = admission;
    if (options.hookTimeout !== undefined) lifetimes.hooks.limitTo(options.hookTimeout);
    // A second call that doesn't drain may come from inside the very work that the first is waiting for.
    if (state.closing) return inHook || options.drain === false ? undefined : this.#closed?.catch(ignore);
    this.#closed = this.#shutDown(options);
    // Closing waits for hooks, so a hook cannot wait for it.
    return inHook && options.drain !== false ? lifetimes.leaveRunning(this.#closed) : this.#closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** For its parent, which waits whoever calls, and hears of failures unless another caller does. */
  closeWithParent(options: CloseOptions): Promise<void> {
    if (options.hookTimeout !== undefined) this.#runtime.lifetimes.hooks.limitTo(options.hookTimeout);
    if (this.closing) return this.#closed?.catch(ignore) ?? Promise.resolve();
    return (this.#closed = this.#shutDown(options));
  }

  forgetLookups(): void {
    this.#byType.clear();
    this.#byQualifier.clear();
  }

  #select(qualifiers: readonly AnnotationLike[], caller: string): readonly Annotation[] {
    return qualifiers.length === 0 ? NONE : this.#runtime.finder.vocabulary.select('qualifier', qualifiers, caller);
  }

  #lookUp(type: Type, qualifiers: readonly Annotation[]): Lookup {
    const { providers, finder } = this.#runtime;
    return new Lookup(providers, finder, ROOT_POINT.asking(type, qualifiers), undefined);
  }

  /** Most first lookups name a type that just one shared bean has, and then nothing else about them needs checking. */
  #getFirst(type: TypeRef): never {
    const { finder, providers, state } = this.#runtime;
    const bean = state.running ? finder.sole(type) : undefined;
    if (!bean || bean.dependent) return this.#getTheLongWay(type);
    const provider = providers.of(bean);
    this.#byType.set(type, provider);
    return provider.reference(undefined, undefined) as never;
  }

  #getTheLongWay(reference: TypeRef, ...qualifiers: readonly AnnotationLike[]): never {
    const runtime = this.#runtime;
    const selected = this.#select(qualifiers, 'get()');
    const type = requireType(reference, 'get()');
    runtime.state.assertRunning();
    const provider = runtime.providers.of(runtime.finder.one(type, orDefault(selected)));
    const shortcut = provider.shortcut ?? shortcutOf(this.#lookUp(type, selected));
    // A forward reference may be made anew for each call, and would pile up.
    if (type === reference) {
      if (qualifiers.length === 0) this.#byType.set(type, shortcut);
      else if (qualifiers.length === 1) {
        this.#byQualifier.set(type, (this.#byQualifier.get(type) ?? new WeakMap()).set(qualifiers[0]!, shortcut));
      }
    }
    return take(shortcut) as never;
  }
}

/** For a dependent bean that may care about its injection point, which a lookup knows. */
function shortcutOf(lookup: Lookup): Shortcut {
  return { ready: undefined, get: () => lookup.get() };
}
