import type { Point } from '../../beans/point.js';
import { count } from '../../errors/failures.js';
import type { Factory } from '../../spi/factory.js';
import type { Provider } from '../plans/provider.js';
import type { Providers } from '../plans/providers.js';
import { destroyValue, referenceAsync } from './references.js';

export class AssistedFactory implements Factory<unknown, unknown[]> {
  readonly #providers: Providers;
  readonly #provider: Provider;
  readonly #point: Point;

  constructor(providers: Providers, point: Point) {
    this.#providers = providers;
    this.#provider = providers.of(point.targets[0]!);
    this.#point = point;
  }

  create(...assisted: unknown[]): unknown {
    this.#check(assisted);
    return this.#provider.reference(undefined, this.#point, { async: false, assisted });
  }

  async createAsync(...assisted: unknown[]): Promise<unknown> {
    this.#check(assisted);
    return (await referenceAsync(this.#providers, this.#provider, undefined, this.#point, assisted)).value;
  }

  destroy(instance: unknown): Promise<void> {
    return destroyValue(this.#providers, instance);
  }

  #check(args: readonly unknown[]): void {
    this.#providers.lifetimes.state.assertRunning();
    const expected = this.#point.assistedCount;
    if (args.length === expected) return;
    throw new TypeError(
      `The factory of ${this.#provider.bean.bean.toString()} takes ${count(expected, 'argument')}, but got ${args.length}.`,
    );
  }
}
