import type { Point } from '../../beans/point.js';
import { IllegalStateError } from '../../errors/errors.js';
import type { Bean } from '../../spi/bean.js';
import type { Handle } from '../../spi/instance.js';
import { requireNotThenable } from '../later.js';
import { Lifetime } from '../lifetimes/lifetime.js';
import type { Owner } from '../lifetimes/owner.js';
import { NOW } from '../plans/plan.js';
import type { Provider } from '../plans/provider.js';
import type { Providers } from '../plans/providers.js';
import { heirOf, referenceAsync, type Reference } from './references.js';

export class BeanHandle<T> implements Handle<T> {
  #reference: Reference | undefined;
  #pending: Promise<Reference> | undefined;
  #destroyed = false;
  readonly #providers: Providers;
  readonly #provider: Provider;
  readonly #owner: Owner | undefined;
  readonly #point: Point;

  constructor(providers: Providers, provider: Provider, owner: Owner | undefined, point: Point) {
    this.#providers = providers;
    this.#provider = provider;
    this.#owner = owner;
    this.#point = point;
  }

  get bean(): Bean {
    return this.#provider.bean.bean;
  }

  get(): T {
    this.#assertUsable();
    const provider = this.#provider;
    this.#reference ??=
      !provider.bean.dependent || provider.compiled
        ? { value: provider.get() }
        : (provider.acquire(NOW, heirOf(this.#owner, this.#providers), this.#point) as Lifetime);
    return this.#reference.value as T;
  }

  async getAsync(): Promise<T> {
    this.#assertUsable();
    if (!this.#reference) {
      this.#pending ??= referenceAsync(this.#providers, this.#provider, this.#owner, this.#point).finally(
        () => (this.#pending = undefined),
      );
      const made = await this.#pending;
      // get() may have made one in the meantime.
      this.#reference ??= made;
      if (made !== this.#reference && made instanceof Lifetime && made.bean.dependent)
        await this.#providers.lifetimes.discard(made);
    }
    return requireNotThenable(this.#reference.value as T, 'getAsync()', 'Use get().');
  }

  async destroy(): Promise<void> {
    if (this.#pending) await Promise.allSettled([this.#pending]);
    const reference = this.#reference;
    const { bean } = this.#provider;
    const { lifetimes } = this.#providers;
    if (!reference || this.#destroyed || !(bean.dependent || bean.proxied)) return;
    this.#destroyed = true;
    if (reference instanceof Lifetime) await lifetimes.destroyOrReject(reference);
    else if (bean.proxied && lifetimes.state.running) await this.#provider.destroyCurrent();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.destroy();
  }

  #assertUsable(): void {
    this.#providers.lifetimes.state.assertRunning();
    if (this.#destroyed)
      throw new IllegalStateError(`This handle's ${this.bean.toString()} was destroyed. Ask for a new handle.`);
  }
}
