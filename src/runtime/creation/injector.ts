import type { Point } from '../../beans/point.js';
import { factoryFix } from '../../diagnostics/resolution-report.js';
import { IllegalStateError } from '../../errors/errors.js';
import { InjectionPoint } from '../../spi/bean.js';
import { EventMetadata } from '../../spi/observer.js';
import { after, inSequence, type Later } from '../later.js';
import { AssistedFactory } from '../lookup/assisted-factory.js';
import { Lookup } from '../lookup/lookup.js';
import { createClientProxy } from '../proxies/client-proxy.js';
import type { Runtime } from '../runtime.js';
import type { Binding } from './binding.js';
import { Managed, type Demand } from './managed.js';
import type { Owner } from './owner.js';

/** Keeps a user's value out of reach of the promises that carry it. */
export interface Boxed {
  readonly value: unknown;
}

/** Finds the values of injection points. */
export class Injector {
  /** The bean behind each client proxy. */
  readonly proxies = new Map<unknown, Binding>();
  readonly #constants = new WeakMap<Point, unknown>();
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** A value for each point. That of a receiver is its `Managed` record. */
  fill(points: readonly Point[], owner: Owner, demand: Demand): Later<unknown[]> {
    const values: unknown[] = [];
    const filled = inSequence(points, (point) => this.#inject(point, owner, demand, values));
    return after(filled, () => values);
  }

  /** What a consumer of the bean gets. Without an owner, a dependent instance belongs to the caller. */
  reference(binding: Binding, demand: Demand, owner?: Owner, point?: Point): Later<Boxed> {
    if (binding.ready !== undefined) return { value: binding.ready };
    if (binding.proxied) return { value: this.#proxyOf(binding) };
    if (binding.dependent) {
      const { bean } = binding;
      if (!demand.async && this.#runtime.linker.link(binding)) return { value: binding.supply() };
      if (bean.kind === 'built-in') return { value: contextualValue(binding, demand, owner) };
      if (!demand.assisted && bean.assistedCount > 0) {
        throw new IllegalStateError(`${bean.toString()} has assisted() parameters: ${factoryFix(bean)}.`);
      }
    } else if (!demand.async) return { value: this.#runtime.creator.instanceOf(binding) };
    return this.#runtime.creator.acquire(binding, demand, owner, point);
  }

  /** The emitter or factory of a point. They hold no state of their consumer, so all instances share one. */
  constantOf(point: Point): unknown {
    if (!this.#constants.has(point)) {
      const runtime = this.#runtime;
      const constant =
        point.kind === 'emitter'
          ? runtime.events.createEmitter(point.type, point.declaredQualifiers, point)
          : new AssistedFactory(runtime.bindingOf(point.targets[0]!), point);
      this.#constants.set(point, constant);
    }
    return this.#constants.get(point);
  }

  #proxyOf(binding: Binding): unknown {
    binding.ready = createClientProxy(binding);
    this.proxies.set(binding.ready, binding);
    return binding.ready;
  }

  #inject(point: Point, owner: Owner, demand: Demand, values: unknown[]): unknown {
    const runtime = this.#runtime;
    const { kind, targets } = point;
    if (kind === 'instance') return values.push(new Lookup(runtime, point, owner));
    if (kind === 'emitter' || kind === 'factory') return values.push(this.constantOf(point));
    if (kind === 'assisted') return values.push(demand.assisted?.shift());
    if (kind !== 'all' && targets.length === 0) return values.push(point.delegate ? demand.delegate : undefined);

    const inner = demand.assisted || demand.delegate ? { async: demand.async, askedBy: demand.askedBy } : demand;
    if (point.role === 'receiver') {
      return after(runtime.creator.acquire(runtime.bindingOf(targets[0]!), inner, owner, point), (record) =>
        values.push(record),
      );
    }
    const list = kind === 'all' ? [] : values;
    if (kind === 'all') values.push(list);
    return inSequence(targets, (target) =>
      after(this.reference(runtime.bindingOf(target), inner, owner, point), ({ value }) => list.push(value)),
    );
  }
}

/** The value of a built-in bean that depends on who asks. */
function contextualValue({ bean }: Binding, demand: Demand, owner: Owner | undefined): unknown {
  if (bean.declaredType === EventMetadata && demand.metadata) return demand.metadata;
  if (bean.declaredType === InjectionPoint && owner instanceof Managed && owner.point) return owner.point;
  const who =
    bean.declaredType === EventMetadata ? 'an observer, as a parameter' : 'a @Dependent bean, as it is created';
  throw new IllegalStateError(`${bean.toString()} is only available to ${who}.`);
}
