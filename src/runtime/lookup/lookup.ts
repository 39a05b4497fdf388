import type { BeanDefinition } from '../../beans/bean-definition.js';
import { Point } from '../../beans/point.js';
import { describeFailure, toResolutionError } from '../../diagnostics/resolution-report.js';
import { NONE } from '../../metadata/elements.js';
import { breakTie, byPriority } from '../../resolution/tie-breaking.js';
import type { Handle, Instance } from '../../spi/instance.js';
import type { Binding } from '../creation/binding.js';
import type { Boxed } from '../creation/injector.js';
import { NOW, type Owner } from '../creation/managed.js';
import type { Runtime } from '../runtime.js';
import { BeanHandle, destroyObject, referenceAsync } from './handle.js';
import { narrow } from './selection.js';

/** Where lookups that nobody injected start. */
export const ROOT_POINT = new Point({ role: 'creation', bean: undefined }, 'instance', Object, NONE);

export class Lookup implements Instance<never> {
  #binding: Binding | undefined;
  readonly #runtime: Runtime;
  readonly #point: Point;
  readonly #owner: Owner | undefined;

  constructor(runtime: Runtime, point: Point, owner: Owner | undefined) {
    this.#runtime = runtime;
    this.#point = point;
    this.#owner = owner;
  }

  /** The one matching bean. Throws if there is none, or a tie. */
  resolve(): Binding {
    this.#runtime.assertRunning();
    if (this.#binding) return this.#binding;
    const beans = this.#beans();
    if (beans.length === 1) return (this.#binding = this.#runtime.bindingOf(beans[0]!));
    const { type, qualifiers } = this.#point;
    throw toResolutionError(describeFailure(this.#runtime.registry, type, qualifiers, beans));
  }

  get(): never {
    const binding = this.resolve();
    if (binding.ready !== undefined) return binding.ready as never;
    return (binding.plan ? binding.supply() : this.#reference(binding)) as never;
  }

  async getAsync(): Promise<never> {
    return (await referenceAsync(this.resolve(), this.#owner, this.#point)).value as never;
  }

  select(...selection: readonly unknown[]): Lookup {
    this.#runtime.assertRunning();
    const point = this.#point;
    const { type, qualifiers } = narrow(
      this.#runtime.registry,
      point.type,
      point.declaredQualifiers,
      selection,
      'select()',
    );
    return new Lookup(this.#runtime, point.asking(type, qualifiers), this.#owner);
  }

  isUnsatisfied(): boolean {
    return this.#bindings().length === 0;
  }

  isAmbiguous(): boolean {
    return this.#bindings().length > 1;
  }

  isResolvable(): boolean {
    return this.#bindings().length === 1;
  }

  destroy(instance: unknown): Promise<void> {
    return destroyObject(this.#runtime, instance, this.#owner);
  }

  handle(): Handle<never> {
    return new BeanHandle(this.resolve(), this.#owner, this.#point);
  }

  handles(): Iterable<Handle<never>> {
    const create = (binding: Binding): Handle<never> => new BeanHandle(binding, this.#owner, this.#point);
    return { [Symbol.iterator]: () => this.#bindings().map(create).values() };
  }

  *[Symbol.iterator](): Iterator<never> {
    for (const binding of this.#bindings()) yield this.#reference(binding) as never;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<never> {
    for (const binding of this.#bindings())
      yield (await referenceAsync(binding, this.#owner, this.#point)).value as never;
  }

  #reference(binding: Binding): unknown {
    return (this.#runtime.injector.reference(binding, NOW, this.#owner, this.#point) as Boxed).value;
  }

  #beans(): readonly BeanDefinition[] {
    return breakTie(this.#runtime.registry.match(this.#point.type, this.#point.qualifiers));
  }

  #bindings(): Binding[] {
    this.#runtime.assertRunning();
    return byPriority(this.#beans()).map((bean) => this.#runtime.bindingOf(bean));
  }
}
