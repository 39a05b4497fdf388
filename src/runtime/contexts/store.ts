import type { BeanDefinition } from '../../beans/bean-definition.js';
import { aggregate } from '../../errors/failures.js';
import type { AnnotationType } from '../../metadata/annotation.js';
import { postOrder } from '../../resolution/graph.js';
import type { Bean } from '../../spi/bean.js';
import type { BeanStore } from '../../spi/context.js';
import type { Managed } from '../creation/managed.js';
import { after, ignore, inSequence, type Later } from '../later.js';
import type { Runtime } from '../runtime.js';

/** The instances of one context. */
export class Store implements BeanStore {
  /** By `Binding.slot`. While the store ends, destroyed instances stay here, so that no hook brings one back. */
  readonly slots: (Managed | undefined)[] = [];
  ended = false;
  #created: Managed[] = [];
  #ending: Promise<void> | undefined;
  readonly #runtime: Runtime;

  constructor(
    runtime: Runtime,
    readonly id: number,
    readonly scope: AnnotationType | undefined,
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
    this.#created = this.#created.filter((record) => record !== held);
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
    this.#created.push(record);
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
    const { monitor, contexts, destroyer, work } = this.#runtime;
    // close() has waited for these already, as long as its timeout allows.
    const unfinished = work.stopping ? undefined : this.slots.find((held) => held?.pending);
    if (unfinished) return Promise.allSettled([unfinished.pending]).then(() => this.destroyAll(failures));

    const doomed = this.#created.filter(
      (held) => !held.destroyed && (held.binding.hasDestructor || held.dependents || monitor.wants.destroyed),
    );
    if (doomed.length === 0) return this.#close();
    // A hook may create a further bean, which must then find its place in the order.
    const createdCount = this.#created.length;
    const destroyed = inSequence(
      doomed.length === 1 ? doomed : this.#inDestructionOrder(contexts.dependenciesIn(this)),
      (held) => (this.#created.length === createdCount ? after(destroyer.destroy(held, failures), settle) : undefined),
    );
    return after(destroyed, () => this.destroyAll(failures, settle));
  }

  /** Each instance before those that it depends on, and otherwise the newest first. */
  #inDestructionOrder(dependencies: (bean: BeanDefinition) => readonly BeanDefinition[]): Managed[] {
    const records = new Map(this.#created.map((held) => [held.binding.bean, held]));
    return postOrder(records.keys(), dependencies)
      .flatMap((bean) => records.get(bean) ?? [])
      .reverse();
  }

  #close(): void {
    this.ended = true;
    for (const held of this.#created) {
      held.destroyed = held.ended = true;
      this.vacate(held);
    }
    this.#created = [];
    const { monitor } = this.#runtime;
    if (monitor.wants.contextClosed && this.scope) monitor.report('contextClosed', { scope: this.scope, id: this.id });
  }

  #held(bean: Bean): Managed | undefined {
    const held = this.slots[this.#runtime.requireBinding(bean).slot];
    return held?.binding.bean === bean ? held : undefined;
  }
}
