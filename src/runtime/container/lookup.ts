import type { LinkedBean } from '../../beans/linked-bean.js';
import { Point } from '../../beans/point.js';
import type { BeanFinder } from '../../linking/bean-finder.js';
import { NONE } from '../../metadata/lists.js';
import { narrow } from '../../resolution/selection.js';
import type { Handle, Instance } from '../../spi/instance.js';
import { Lifetime } from '../lifetimes/lifetime.js';
import type { Owner } from '../lifetimes/owner.js';
import type { Provider } from '../plans/provider.js';
import type { Providers } from '../plans/providers.js';
import { BeanHandle } from './handle.js';
import { destroyValue, heirOf, referenceAsync } from './references.js';

/** Where lookups that nobody injected start. Their dependent instances belong to the caller. */
export const ROOT_POINT = new Point({ role: 'creation', bean: undefined }, 'instance', Object, NONE);

export class Lookup implements Instance<never> {
  #provider: Provider | undefined;
  readonly #providers: Providers;
  readonly #finder: BeanFinder;
  readonly #point: Point;
  readonly #owner: Owner | undefined;

  constructor(providers: Providers, finder: BeanFinder, point: Point, owner: Owner | undefined) {
    this.#providers = providers;
    this.#finder = finder;
    this.#point = point;
    this.#owner = owner;
  }

  get(): never {
    return this.#reference(this.#resolve()) as never;
  }

  async getAsync(): Promise<never> {
    return (await referenceAsync(this.#providers, this.#resolve(), this.#owner, this.#point)).value as never;
  }

  select(...selection: readonly unknown[]): Lookup {
    this.#providers.lifetimes.state.assertRunning();
    const point = this.#point;
    const { type, qualifiers } = narrow(
      this.#finder.vocabulary,
      point.type,
      point.declaredQualifiers,
      selection,
      'select()',
    );
    return new Lookup(this.#providers, this.#finder, point.asking(type, qualifiers), this.#owner);
  }

  isUnsatisfied(): boolean {
    return this.#beans().length === 0;
  }

  isAmbiguous(): boolean {
    return this.#beans().length > 1;
  }

  isResolvable(): boolean {
    return this.#beans().length === 1;
  }

  destroy(instance: unknown): Promise<void> {
    const { type } = this.#point;
    return destroyValue(this.#providers, instance, this.#owner, ({ bean }) => bean.bean.types.includes(type));
  }

  handle(): Handle<never> {
    return new BeanHandle(this.#providers, this.#resolve(), this.#owner, this.#point);
  }

  handles(): Iterable<Handle<never>> {
    const create = (bean: LinkedBean): Handle<never> =>
      new BeanHandle(this.#providers, this.#use(bean), this.#owner, this.#point);
    return { [Symbol.iterator]: () => this.#beans().map(create).values() };
  }

  *[Symbol.iterator](): Iterator<never> {
    for (const bean of this.#beans()) yield this.#reference(this.#use(bean)) as never;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<never> {
    for (const bean of this.#beans())
      yield (await referenceAsync(this.#providers, this.#use(bean), this.#owner, this.#point)).value as never;
  }

  #resolve(): Provider {
    this.#providers.lifetimes.state.assertRunning();
    return (this.#provider ??= this.#use(this.#finder.one(this.#point.type, this.#point.qualifiers)));
  }

  /** What the owner looks up must outlive it, as what it injects does. */
  #use(bean: LinkedBean): Provider {
    if (this.#owner instanceof Lifetime) this.#providers.contexts.stores.uses.noteLookup(this.#owner.bean, bean);
    return this.#providers.of(bean);
  }

  #reference(provider: Provider): unknown {
    if (provider.ready !== undefined) return provider.ready;
    return provider.compiled ? provider.get() : provider.reference(heirOf(this.#owner, this.#providers), this.#point);
  }

  #beans(): LinkedBean[] {
    this.#providers.lifetimes.state.assertRunning();
    return this.#finder.all(this.#point.type, this.#point.qualifiers);
  }
}
