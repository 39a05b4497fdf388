import type { Point } from '../../beans/point.js';
import { IllegalStateError } from '../../errors/errors.js';
import { isObject } from '../../metadata/types.js';
import { AsyncVariable } from '../../platform/async-variable.js';
import { postOrder } from '../../resolution/graph.js';
import type { Store } from '../contexts/store.js';
import { decorate } from '../interception/decoration.js';
import { after, ignore, type Later } from '../later.js';
import type { Runtime } from '../runtime.js';
import { assemble } from './assemble.js';
import type { Binding } from './binding.js';
import { asyncBeanError, checkProduct, unfinishedError } from './creation-errors.js';
import { Managed, NOW, type Demand } from './managed.js';
import { adopt, isSwept, type Owner } from './owner.js';

/** Whether `target` cannot finish before `waiter` does. */
function wouldDeadlock(waiter: Managed | undefined, target: Managed): boolean {
  if (!waiter) return false;
  const blocked = new Set(postOrder([target], ({ awaiting }) => awaiting ?? []));
  for (let link: Managed | undefined = waiter; link; link = link.askedBy) if (blocked.has(link)) return true;
  return false;
}

/** Takes instances through creation: once for each store, never left half-built, and never in a circle. */
export class Creator {
  /** Finds the record of a dependent object, without keeping the object alive. */
  readonly records = new WeakMap<object, Managed>();
  /** The instance whose code is on the stack. It never spans an await; `#across` does that. */
  current: Managed | undefined;
  readonly #across = new AsyncVariable<Managed>();
  /** How many instances are waiting for a promise. */
  pendingCount = 0;
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Runs work that no creation in progress waits for. */
  detached<T>(work: () => T): T {
    return this.#across.run(undefined, work);
  }

  askerOf(demand: Demand): Managed | undefined {
    const asker = demand.askedBy ?? this.current ?? (this.pendingCount > 0 ? this.#across.get() : undefined);
    return asker?.creating ? asker : undefined;
  }

  /** Whether the caller can wait for this instance without waiting for itself. */
  canAwait(held: Managed, demand: Demand): boolean {
    return held.pending !== undefined && !wouldDeadlock(this.askerOf(demand), held);
  }

  /** A new instance of a dependent bean, or the current one of any other. */
  acquire(binding: Binding, demand: Demand, owner?: Owner, point?: Point): Later<Managed> {
    if (binding.dependent)
      return this.#create(new Managed(binding, this.askerOf(demand), undefined, owner, point), demand);
    return this.acquireIn(this.#runtime.contexts.storeFor(binding), binding, demand);
  }

  acquireIn(store: Store, binding: Binding, demand: Demand): Later<Managed> {
    const held = store.slots[binding.slot];
    if (held) return held.creating ? this.#join(held, demand) : held;
    const record = new Managed(binding, this.askerOf(demand), store);
    store.slots[binding.slot] = record;
    if (!binding.global) return this.#create(record, demand);
    return this.#runtime.contexts.outside(() => this.#create(record, demand));
  }

  /** The current instance of a bean that is not dependent, for a caller who cannot wait. It takes the short way if it can. */
  instanceOf(binding: Binding): unknown {
    const { contexts, linker } = this.#runtime;
    const store = contexts.storeFor(binding);
    const held = store.slots[binding.slot];
    if (held !== undefined && !held.creating) return held.value;
    if (held !== undefined || !linker.link(binding) || (binding.global && contexts.entered)) {
      return (this.acquireIn(store, binding, NOW) as Managed).value;
    }

    const outer = this.current;
    const record = new Managed(binding, this.askerOf(NOW), store);
    store.slots[binding.slot] = this.current = record;
    try {
      record.value = record.instance = binding.make!();
      return this.#finish(record).value;
    } catch (error) {
      store.vacate(record);
      throw error;
    } finally {
      this.current = outer;
    }
  }

  #join(held: Managed, demand: Demand): Promise<Managed> {
    const asker = this.askerOf(demand);
    if (!this.canAwait(held, demand)) throw unfinishedError(held.binding.bean, asker);
    if (!demand.async) throw asyncBeanError(held.binding.bean, asker);
    if (asker) (asker.awaiting ??= []).push(held);
    return held.pending!;
  }

  #create(record: Managed, demand: Demand): Later<Managed> {
    const { binding } = record;
    let building: Later<void>;
    try {
      if (binding.async && !demand.async) throw asyncBeanError(binding.bean, record.askedBy);
      const build = (): Later<void> => this.#as(record, () => this.#build(record, demand));
      building = binding.async && AsyncVariable.supported ? this.#across.run(record, build) : build();
      if (!(building instanceof Promise)) return this.#finish(record);
    } catch (error) {
      void this.#abandon(record);
      throw error;
    }
    return this.#wait(record, building, demand);
  }

  #build(record: Managed, { async, assisted, delegate }: Demand): Later<void> {
    const { bean } = record.binding;
    const { injector, prerequisites } = this.#runtime;
    const demand: Demand = { async, askedBy: record, assisted, delegate };
    const filled = after(prerequisites.createFor(record, demand), () =>
      injector.fill(bean.creationPoints, record, demand),
    );
    // The inputs may have been awaited, so the record is made current anew.
    const assembled = after(filled, (inputs) => this.#as(record, () => assemble(record, inputs)));
    if (bean.decorators.length === 0) return assembled;
    return after(assembled, () => {
      record.whole = true;
      return decorate(record, demand);
    });
  }

  #as(record: Managed, work: () => Later<void>): Later<void> {
    const outer = this.current;
    this.current = record;
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }

  #wait(record: Managed, building: Promise<void>, demand: Demand): Promise<Managed> {
    const { askedBy } = record;
    const pending = this.#finishLater(record, building);
    if (demand.async) {
      if (askedBy) (askedBy.awaiting ??= []).push(record);
      return pending;
    }
    // A function that was not declared async returned a promise. A store keeps the result for a later lookup.
    const { destroyer, reportError } = this.#runtime;
    pending.then(() => (record.store ? undefined : destroyer.discard(record)), reportError);
    throw asyncBeanError(record.binding.bean, askedBy);
  }

  #finishLater(record: Managed, building: Promise<void>): Promise<Managed> {
    this.pendingCount++;
    const hadOwner = record.owner !== undefined && !isSwept(record.owner);
    record.pending = building
      .then(() => {
        const { store, binding } = record;
        if (!store?.ended && !(hadOwner && isSwept(record.owner!))) return this.#finish(record);
        // The instance is whole but came too late, so it is destroyed like any other.
        record.endCreation();
        record.destroyed = false;
        if (store) throw this.#runtime.contexts.inactiveError(binding.bean.scope, binding.bean);
        throw new IllegalStateError(
          `${binding.bean.toString()} was still being created when its owner was destroyed. Await getAsync() before the owner ends.`,
        );
      })
      .catch(async (error: unknown) => {
        await this.#abandon(record);
        throw error;
      })
      .finally(() => this.pendingCount--);
    if (record.store) void this.#runtime.work.background.track(record.pending.then(ignore, ignore));
    return record.pending;
  }

  #finish(record: Managed): Managed {
    const { binding, store, value } = record;
    if (binding.proxied && (typeof value !== 'object' || value === null)) checkProduct(binding.bean, value);
    record.endCreation();
    if (store) store.add(record);
    else this.#track(record);
    if (this.#runtime.monitor.wants.created) this.#report(record);
    return record;
  }

  #track(dependent: Managed): void {
    const { binding, owner, value } = dependent;
    if (binding.hasDestructor && owner) adopt(owner, dependent);
    if (isObject(value)) this.records.set(value, dependent);
    binding.live?.add(dependent);
  }

  #report({ binding: { bean }, value, store }: Managed): void {
    if (bean.recipe.kind === 'value') return;
    this.#runtime.monitor.report('created', { bean, instance: value, contextId: store?.id });
  }

  /** Destroys what was made for a failed creation. */
  #abandon(record: Managed): Later<void> {
    record.store?.vacate(record);
    return this.#runtime.destroyer.discard(record);
  }
}
