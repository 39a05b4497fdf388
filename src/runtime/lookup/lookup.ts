import { Point } from '../../beans/point.js';
import type { Annotation } from '../../metadata/annotation.js';
import { NONE } from '../../metadata/lists.js';
import type { Type } from '../../metadata/types.js';
import { breakTie, byPriority } from '../../resolution/tie-breaking.js';
import type { Handle, Instance } from '../../spi/instance.js';
import type { Binding } from '../creation/binding.js';
import type { Boxed } from '../creation/injector.js';
import { NOW } from '../creation/managed.js';
import type { Owner } from '../creation/owner.js';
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

  get(): never {
    const binding = this.#resolve();
    if (binding.ready !== undefined) return binding.ready as never;
    return (binding.inlinable ? binding.supply() : this.#reference(binding)) as never;
  }

  async getAsync(): Promise<never> {
    return (await referenceAsync(this.#resolve(), this.#owner, this.#point)).value as never;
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
    return new BeanHandle(this.#resolve(), this.#owner, this.#point);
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

  #resolve(): Binding {
    this.#runtime.assertRunning();
    return (this.#binding ??= this.#runtime.resolve(this.#point.type, this.#point.qualifiers));
  }

  #reference(binding: Binding): unknown {
    return (this.#runtime.injector.reference(binding, NOW, this.#owner, this.#point) as Boxed).value;
  }

  #bindings(): Binding[] {
    const runtime = this.#runtime;
    runtime.assertRunning();
    const beans = breakTie(runtime.registry.lookUp(this.#point.type, this.#point.qualifiers));
    return byPriority(beans).map((bean) => runtime.bindingOf(bean));
  }
}

/** A lookup that nobody injected. Its dependent instances belong to the caller. */
export function rootLookup(runtime: Runtime, type: Type = Object, qualifiers: readonly Annotation[] = NONE): Lookup {
  return new Lookup(runtime, ROOT_POINT.asking(type, qualifiers), undefined);
}
