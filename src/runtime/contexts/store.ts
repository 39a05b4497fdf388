import type { BeanDefinition } from '../../beans/bean-definition.js';
import { aggregate } from '../../errors/failures.js';
import type { AnnotationType } from '../../metadata/annotation.js';
import { postOrder } from '../../resolution/graph.js';
import type { Bean } from '../../spi/bean.js';
import type { BeanStore } from '../../spi/context.js';
import type { Managed } from '../creation/managed.js';
import { after, ignore, inSequence, type Later } from '../later.js';
import type { Runtime } from '../runtime.js';

/** An empty array would grow at the first instance, which costs more than a few spare slots. */
const FIRST_SLOTS = 8;

function isPending(held: Managed | undefined): boolean {
  return held?.pending !== undefined;
}

/** The instances of one context. */
export class Store implements BeanStore {
  /** By `Binding.slot`. While the store ends, destroyed instances stay here, so that no hook brings one back. */
  readonly slots: (Managed | undefined)[] = Array<Managed | undefined>(FIRST_SLOTS);
  ended = false;
  /** For `Requests`: its place among the open requests, or -1. */
  openAt = -1;
  /** The instances are linked from the newest to the oldest, which spares each request an array. */
  #newest: Managed | undefined = undefined;
  #ending: Promise<void> | undefined = undefined;
  readonly #runtime: Runtime;

  constructor(
    runtime: Runtime,
    readonly id: number,
    readonly scope: AnnotationType,
  ) {
    this.#runtime = runtime;
  }

  get(bean: Bean): unknown {
    const held = this.#held(bean);
    return held && !held.creating ? held.value : undefined;
  }

  async destroy(bean: Bean): Promise<void> {
    const held = this.#held(bean);
    if (!held || held.creating || held.destroyed || held.binding.bean.recipe.kind === 'value') return;
    this.vacate(held);
    this.#unlist(held);
    // Generated code holds singletons as constants.
    if (held.binding.global && !held.binding.proxied) this.#runtime.unlink();
    await this.#runtime.destroyer.destroyOrReject(held);
  }

  end(): Promise<void> {
    if (this.#ending) return this.#ending.catch(() => {});
    const failures: unknown[] = [];
    this.#ending = Promise.resolve(this.#runtime.work.background.track(this.destroyAll(failures))).then(() => {
      if (failures.length > 0) throw aggregate(failures, 'ending a context');
    });
    return this.#ending;
  }

  add(record: Managed): void {
    const { binding } = record;
    record.older = this.#newest;
    this.#newest = record;
    if (!binding.global) return;
    binding.instance = record.instance;
    if (!binding.proxied) binding.ready = record.value;
  }

  vacate({ binding }: Managed): void {
    this.slots[binding.slot] = undefined;
    if (!binding.global) return;
    binding.instance = undefined;
    if (!binding.proxied) binding.ready = undefined;
  }

  /** Ends the store. It stays synchronous until a hook, or `settle` after it, returns a promise. */
  destroyAll(failures: unknown[], settle: () => Later<void> = ignore): Later<void> {
    if (this.ended) return;
    const { creator, work } = this.#runtime;
    // close() has waited for these already, as long as its timeout allows.
    const unfinished = creator.pendingCount > 0 && !work.stopping && this.slots.find(isPending);
    if (unfinished) return this.#destroyAfter(unfinished, failures);
    return this.#hasWorkLeft() ? this.#destroyInOrder(failures, settle) : this.#close();
  }

  #destroyAfter({ pending }: Managed, failures: unknown[]): Promise<void> {
    return Promise.allSettled([pending]).then(() => this.destroyAll(failures));
  }

  #hasWorkLeft(): boolean {
    for (let held = this.#newest; held; held = held.older) if (this.#needsDestroying(held)) return true;
    return false;
  }

  /** The other instances stay usable until the store closes. */
  #needsDestroying({ destroyed, binding, dependents }: Managed): boolean {
    return !destroyed && (binding.hasDestructor || dependents !== undefined || this.#runtime.monitor.wants.destroyed);
  }

  /** Each instance goes before those that it depends on, and otherwise the newest first. */
  #destroyInOrder(failures: unknown[], settle: () => Later<void>): Later<void> {
    const { contexts, destroyer } = this.#runtime;
    const newest = this.#newest;
    const records = new Map<BeanDefinition, Managed>();
    for (let held = newest; held; held = held.older) records.set(held.binding.bean, held);
    const order = postOrder([...records.keys()].reverse(), contexts.dependenciesIn(this)).reverse();
    const destroyed = inSequence(order, (bean) => {
      const held = records.get(bean);
      // A hook may create a further bean. The order is then worked out anew, at the cost of a walk over the store.
      if (!held || this.#newest !== newest || !this.#needsDestroying(held)) return undefined;
      return after(destroyer.destroy(held, failures), settle);
    });
    return after(destroyed, () => this.destroyAll(failures, settle));
  }

  #close(): void {
    this.ended = true;
    while (this.#newest) {
      const held = this.#newest;
      held.destroyed = held.ended = true;
      this.vacate(held);
      this.#unlist(held);
    }
    const { monitor } = this.#runtime;
    if (monitor.wants.contextClosed) monitor.report('contextClosed', { scope: this.scope, id: this.id });
  }

  #unlist(record: Managed): void {
    if (this.#newest === record) this.#newest = record.older;
    else {
      let newer = this.#newest!;
      while (newer.older !== record) newer = newer.older!;
      newer.older = record.older;
    }
    record.older = undefined;
  }

  #held(bean: Bean): Managed | undefined {
    const held = this.slots[this.#runtime.requireBinding(bean).slot];
    return held?.binding.bean === bean ? held : undefined;
  }
}
