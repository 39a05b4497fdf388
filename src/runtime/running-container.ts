import { orDefault } from '../beans/qualifiers.js';
import type { Annotation, AnnotationLike } from '../metadata/annotation.js';
import { requireFunction } from '../metadata/arguments.js';
import { NONE } from '../metadata/lists.js';
import { checkOptions, FLAG, TIMEOUT } from '../metadata/options.js';
import { requireType, type Type, type TypeRef } from '../metadata/types.js';
import { bindAsyncVariables } from '../platform/async-variable.js';
import type { BeanManager } from '../spi/bean-manager.js';
import { Container, type CloseOptions } from '../spi/container.js';
import type { Emitter } from '../spi/emitter.js';
import type { Instance } from '../spi/instance.js';
import type { Monitor } from '../spi/monitor.js';
import { take, type Supplier } from './creation/binding.js';
import { ignore } from './later.js';
import { destroyObject } from './lookup/handle.js';
import { rootLookup } from './lookup/lookup.js';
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
    const selected = this.#select(qualifiers, 'getAsync()');
    return rootLookup(this.#runtime, requireType(type, 'getAsync()'), selected).getAsync();
  }

  select(...selection: readonly unknown[]): Instance<never> {
    return rootLookup(this.#runtime).select(...selection);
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
      return Promise.resolve(runtime.requests.run(work, 'caller') as T);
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
    checkOptions(options, { timeout: TIMEOUT, drain: FLAG }, 'close()');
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

  #select(qualifiers: readonly AnnotationLike[], caller: string): readonly Annotation[] {
    return qualifiers.length === 0 ? NONE : this.#runtime.registry.vocabulary.select('qualifier', qualifiers, caller);
  }

  #getFirst(reference: TypeRef, ...qualifiers: readonly AnnotationLike[]): never {
    const runtime = this.#runtime;
    const selected = this.#select(qualifiers, 'get()');
    const type = requireType(reference, 'get()');
    const binding = runtime.resolve(type, orDefault(selected));
    // Only a dependent without a plan can care about the injection point, which a lookup knows.
    const supplier =
      binding.dependent && !runtime.linker.link(binding) ? lookupSupplier(runtime, type, selected) : binding;
    // A forward reference may be made anew for each call, and would pile up.
    if (type === reference) {
      if (qualifiers.length === 0) this.#byType.set(type, supplier);
      else if (qualifiers.length === 1) {
        this.#byQualifier.set(type, (this.#byQualifier.get(type) ?? new WeakMap()).set(qualifiers[0]!, supplier));
      }
    }
    return take(supplier) as never;
  }
}

function lookupSupplier(runtime: Runtime, type: Type, qualifiers: readonly Annotation[]): Supplier {
  const lookup = rootLookup(runtime, type, qualifiers);
  return { supply: () => lookup.get() };
}
