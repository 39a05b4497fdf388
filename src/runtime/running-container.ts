import type { AnnotationLike } from '../metadata/annotation.js';
import { isObject, requireFunction, requireType, type TypeRef } from '../metadata/types.js';
import { bindAsyncVariables } from '../platform/async-variable.js';
import type { BeanManager } from '../spi/bean-manager.js';
import { Container, type CloseOptions } from '../spi/container.js';
import type { Emitter } from '../spi/emitter.js';
import type { Instance } from '../spi/instance.js';
import type { Monitor } from '../spi/monitor.js';
import type { Supplier } from './creation/binding.js';
import { checkOptions, FLAG_RULE, TIMEOUT_RULE } from './events/delivery-options.js';
import { adoptThenable, ignore } from './later.js';
import { destroyObject } from './lookup/handle.js';
import { Lookup, ROOT_POINT } from './lookup/lookup.js';
import type { Runtime } from './runtime.js';

export class RunningContainer extends Container {
  readonly id: string;
  readonly monitor: Monitor;
  readonly beanManager: BeanManager;
  /** Lookups that have been seen before. They are emptied on closing, so that a hit needs no further check. */
  readonly #byType = new Map<unknown, Supplier>();
  readonly #byQualifier = new Map<unknown, WeakMap<object, Supplier>>();
  readonly #runtime: Runtime;
  readonly #shutDown: (options: CloseOptions) => Promise<void>;
  #closed: Promise<void> | undefined;

  constructor(runtime: Runtime, beanManager: BeanManager, shutDown: (options: CloseOptions) => Promise<void>) {
    super();
    this.id = runtime.id;
    this.monitor = runtime.monitor;
    this.beanManager = beanManager;
    this.#runtime = runtime;
    this.#shutDown = shutDown;
  }

  get running(): boolean {
    return this.#runtime.running;
  }

  get closing(): boolean {
    return this.#runtime.work.closing;
  }

  get(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): never {
    const supplier =
      qualifiers.length === 0
        ? this.#byType.get(type)
        : qualifiers.length === 1
          ? this.#byQualifier.get(type)?.get(qualifiers[0]!)
          : undefined;
    if (supplier === undefined) return this.#getFirst(type, ...qualifiers);
    const { ready } = supplier;
    return (ready !== undefined ? ready : supplier.supply()) as never;
  }

  async getAsync(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): Promise<never> {
    return this.#lookUp(type, qualifiers, 'getAsync()').getAsync();
  }

  select(...selection: readonly unknown[]): Instance<never> {
    return new Lookup(this.#runtime, ROOT_POINT, undefined).select(...selection);
  }

  destroy(instance: unknown): Promise<void> {
    return destroyObject(this.#runtime, instance);
  }

  emitter(...selection: readonly AnnotationLike[]): Emitter<unknown>;
  emitter(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): Emitter<never>;
  emitter(...selection: readonly unknown[]): Emitter<unknown> {
    return this.beanManager.emitter(...(selection as AnnotationLike[]));
  }

  runInRequest<T>(work: () => T | Promise<T>): Promise<T> {
    const runtime = this.#runtime;
    try {
      requireFunction(work, 'runInRequest()');
      runtime.assertRunning();
      runtime.work.admitRequest();
      return Promise.resolve(runtime.requests.run(() => adoptThenable(work()), 'caller') as T);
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
    checkOptions(options, { timeout: TIMEOUT_RULE, drain: FLAG_RULE }, 'close()');
    // A second call that doesn't drain may come from inside the very work that the first is waiting for.
    if (this.#closed) return options.drain === false ? undefined : this.#closed.catch(ignore);
    return (this.#closed = this.#shutDown(options));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  forgetLookups(): void {
    this.#byType.clear();
    this.#byQualifier.clear();
  }

  #lookUp(type: TypeRef, qualifiers: readonly AnnotationLike[], caller: string): Lookup {
    const selected = this.#runtime.registry.vocabulary.select('qualifier', qualifiers, caller);
    return new Lookup(this.#runtime, ROOT_POINT.asking(requireType(type, caller), selected), undefined);
  }

  #getFirst(type: TypeRef, ...qualifiers: readonly AnnotationLike[]): never {
    const lookup = this.#lookUp(type, qualifiers, 'get()');
    const binding = lookup.resolve();
    // Only a dependent without a plan can care about the injection point, which the lookup knows.
    const supplier =
      !binding.dependent || this.#runtime.linker.planOf(binding) ? binding : { supply: (): unknown => lookup.get() };
    const [qualifier] = qualifiers;
    // A forward reference may be made anew for each call, and would pile up.
    if (!(typeof type === 'object' && 'resolve' in type)) {
      if (qualifiers.length === 0) this.#byType.set(type, supplier);
      else if (qualifiers.length === 1 && isObject(qualifier)) {
        this.#byQualifier.set(type, (this.#byQualifier.get(type) ?? new WeakMap()).set(qualifier, supplier));
      }
    }
    return lookup.get();
  }
}
