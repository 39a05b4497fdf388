import type { Point } from '../../beans/point.js';
import { IllegalStateError } from '../../errors/errors.js';
import { isObject } from '../../metadata/types.js';
import type { Bean } from '../../spi/bean.js';
import type { Handle } from '../../spi/instance.js';
import type { Binding } from '../creation/binding.js';
import type { Boxed } from '../creation/injector.js';
import { Managed, NOW } from '../creation/managed.js';
import type { Owner } from '../creation/owner.js';
import { requireNotThenable } from '../later.js';
import type { Runtime } from '../runtime.js';

/** What `getAsync` and `createAsync` give, still boxed. */
export async function referenceAsync(
  binding: Binding,
  owner: Owner | undefined,
  point: Point,
  assisted?: unknown[],
): Promise<Boxed> {
  const { prerequisites, injector, creator, destroyer } = binding.runtime;
  const demand = { async: true, assisted, askedBy: creator.askerOf(NOW) };
  await prerequisites.prepare(binding);
  binding.runtime.assertRunning();
  const boxed = await injector.reference(binding, demand, owner, point);
  try {
    requireNotThenable(boxed.value, `getAsync() of ${binding.bean.toString()}`, 'Use get(), or inject it.');
  } catch (error) {
    if (boxed instanceof Managed && binding.dependent) await destroyer.discard(boxed);
    throw error;
  }
  return boxed;
}

/** Destroys a dependent object, or the instance behind a proxy. Anything else has nothing to destroy here. */
export async function destroyObject(runtime: Runtime, value: unknown, owner?: Owner): Promise<void> {
  runtime.assertRunning();
  const proxied = runtime.injector.proxies.get(value);
  if (proxied) return runtime.contexts.storeFor(proxied).destroy(proxied.bean);
  const known = isObject(value) ? runtime.creator.records.get(value) : undefined;
  // A primitive has no identity, and a producer may hand out one object twice: the owner knows those.
  const record =
    known && !known.destroyed
      ? known
      : [...(owner?.dependents ?? [])].findLast((held) => held instanceof Managed && Object.is(held.value, value));
  if (record) await runtime.destroyer.destroyOrReject(record);
}

export class BeanHandle<T> implements Handle<T> {
  #boxed: Boxed | undefined;
  #pending: Promise<Boxed> | undefined;
  #destroyed = false;
  readonly #binding: Binding;
  readonly #owner: Owner | undefined;
  readonly #point: Point;

  constructor(binding: Binding, owner: Owner | undefined, point: Point) {
    this.#binding = binding;
    this.#owner = owner;
    this.#point = point;
  }

  get bean(): Bean {
    return this.#binding.bean;
  }

  get(): T {
    this.#assertUsable();
    this.#boxed ??= this.#binding.runtime.injector.reference(this.#binding, NOW, this.#owner, this.#point) as Boxed;
    return this.#boxed.value as T;
  }

  async getAsync(): Promise<T> {
    this.#assertUsable();
    if (!this.#boxed) {
      this.#pending ??= referenceAsync(this.#binding, this.#owner, this.#point).finally(
        () => (this.#pending = undefined),
      );
      const boxed = await this.#pending;
      // get() may have made one in the meantime.
      this.#boxed ??= boxed;
      if (boxed !== this.#boxed && boxed instanceof Managed && this.#binding.dependent)
        await this.#binding.runtime.destroyer.discard(boxed);
    }
    return requireNotThenable(this.#boxed.value as T, 'getAsync()', 'Use get().');
  }

  async destroy(): Promise<void> {
    if (this.#pending) await Promise.allSettled([this.#pending]);
    const boxed = this.#boxed;
    const { runtime, dependent, proxied } = this.#binding;
    if (!boxed || this.#destroyed || !(dependent || proxied)) return;
    this.#destroyed = true;
    if (boxed instanceof Managed) await runtime.destroyer.destroyOrReject(boxed);
    else if (proxied && runtime.running) await destroyObject(runtime, boxed.value);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.destroy();
  }

  #assertUsable(): void {
    this.#binding.runtime.assertRunning();
    if (this.#destroyed)
      throw new IllegalStateError(`This handle's ${this.bean.toString()} was destroyed. Ask for a new handle.`);
  }
}
