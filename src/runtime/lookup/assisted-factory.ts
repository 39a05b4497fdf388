import type { Point } from '../../beans/point.js';
import { count } from '../../errors/failures.js';
import type { Factory } from '../../spi/factory.js';
import type { Binding } from '../creation/binding.js';
import type { Boxed } from '../creation/injector.js';
import { destroyObject, referenceAsync } from './handle.js';

export class AssistedFactory implements Factory<unknown, unknown[]> {
  readonly #binding: Binding;
  readonly #point: Point;

  constructor(binding: Binding, point: Point) {
    this.#binding = binding;
    this.#point = point;
  }

  create(...assisted: unknown[]): unknown {
    this.#check(assisted);
    const { injector } = this.#binding.runtime;
    return (injector.reference(this.#binding, { async: false, assisted }, undefined, this.#point) as Boxed).value;
  }

  async createAsync(...assisted: unknown[]): Promise<unknown> {
    this.#check(assisted);
    return (await referenceAsync(this.#binding, undefined, this.#point, assisted)).value;
  }

  destroy(instance: unknown): Promise<void> {
    return destroyObject(this.#binding.runtime, instance);
  }

  #check(args: readonly unknown[]): void {
    const { runtime, bean } = this.#binding;
    runtime.assertRunning();
    const expected = this.#point.assistedCount;
    if (args.length === expected) return;
    throw new TypeError(
      `The factory of ${bean.toString()} takes ${count(expected, 'argument')}, but got ${args.length}.`,
    );
  }
}
