import type { LinkedBean } from '../../beans/linked-bean.js';
import type { AnnotationType } from '../../metadata/annotation.js';
import type { BeanUses } from '../../resolution/bean-uses.js';
import { DestructionOrder } from '../../resolution/destruction-order.js';
import type { Bean } from '../../spi/bean.js';
import type { BeanStore } from '../../spi/context.js';
import { after, ignore, inSequence, type Later } from '../later.js';
import type { Lifetime } from '../lifetimes/lifetime.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';
import type { ContainerMonitor } from '../lifetimes/monitor.js';
import { setAttached, type Owner, type OwnerState } from '../lifetimes/owner.js';
import { Tasks } from '../lifetimes/tasks.js';

/** What the stores of one container share. */
export interface StoreHost {
  readonly lifetimes: Lifetimes;
  readonly monitor: ContainerMonitor;
  readonly uses: BeanUses;
  linked(bean: Bean): LinkedBean;
  /** Told when an instance is destroyed ahead of its store. */
  evicted(bean: LinkedBean): void;
}

/** Others must hear of the end of a guest or an announced request, so these are attached with nothing to destroy too. */
export type StoreKind = 'global' | 'request' | 'announced request' | 'added' | 'guest';

/** An empty array would grow at the first instance, which costs more than a few spare slots. */
const FIRST_SLOTS = 8;
const NO_SLOTS = Array<Lifetime | undefined>(FIRST_SLOTS);

/** The instances of one context: alive → destroying → destroyed. Those without hooks stay usable to the end. */
export class Store implements BeanStore, Owner {
  state: OwnerState = 'alive';
  dependents: Set<Owner> | undefined = undefined;
  readonly parent: Owner;
  /** By `LinkedBean.slot`. While the store ends, destroyed instances stay here, so that no hook brings one back. */
  slots = NO_SLOTS;
  /** What child containers keep in this context. Their stores end before this one. */
  guests: Map<StoreHost, Store> | undefined = undefined;
  /** Destructions of beans from elsewhere, whose hooks may still use the instances here. */
  private users: Tasks | undefined = undefined;
  private births = 0;
  /** While it is being destroyed: the instances that have no place in the order yet. */
  private unordered: Lifetime[] | undefined = undefined;
  private ending: Promise<void> | undefined = undefined;

  constructor(
    readonly host: StoreHost,
    readonly id: number,
    readonly scope: AnnotationType,
    readonly kind: StoreKind,
    /** Of a guest: the store of the parent container that it ends with. */
    readonly guestOf?: Store,
  ) {
    this.parent = host.lifetimes.root;
    if (guestOf) (guestOf.guests ??= new Map()).set(host, this);
    if (this.pinned) this.review();
  }

  /** A store with nothing to destroy is not told when its container closes. */
  get ended(): boolean {
    return this.state === 'destroyed' || this.parent.state === 'destroyed';
  }

  private get pinned(): boolean {
    return this.kind === 'announced request' || this.kind === 'guest';
  }

  get(bean: Bean): unknown {
    return this.lifetimeOf(bean)?.value;
  }

  async destroy(bean: Bean): Promise<void> {
    const held = this.lifetimeOf(bean);
    if (held?.state !== 'alive' || held.bean.recipe.kind === 'value') return;
    this.put(held.bean, undefined);
    this.host.evicted(held.bean);
    await this.host.lifetimes.destroyOrReject(held);
  }

  end(): Promise<void> {
    return this.ending?.catch(ignore) ?? (this.ending = this.host.lifetimes.destroyOrReject(this, 'ending a context'));
  }

  put({ slot }: LinkedBean, lifetime: Lifetime | undefined): void {
    if (this.slots === NO_SLOTS) this.slots = Array<Lifetime | undefined>(FIRST_SLOTS);
    this.slots[slot] = lifetime;
  }

  /** Notes that an instance is finished. */
  admit(lifetime: Lifetime): void {
    lifetime.born = this.births++;
    this.unordered?.push(lifetime);
  }

  /** Puts off the end of the instances until then. A store that is ending could be handed its own end, and so declines. */
  outlast(ending: Promise<void>): void {
    if (this.state === 'alive') void (this.users ??= new Tasks()).track(ending);
  }

  review(): void {
    setAttached(this, this.state === 'alive' && (this.pinned || this.dependents !== undefined));
  }

  /** Ends the store at once, if it has nothing to destroy and nobody to tell. */
  closeIfIdle(): boolean {
    if (this.state !== 'alive' || this.dependents || this.guests || this.users || this.pinned) return false;
    this.close();
    return true;
  }

  /** It stays synchronous until a hook, or `settle` after it, returns a promise. */
  tearDown(failures: unknown[], settle: () => Later<void> = ignore): Later<void> {
    if (this.state !== 'alive') return;
    this.state = 'destroying';
    this.review();
    // `close()` has waited for them already, as long as its timeout allows.
    if (!this.users?.count || this.host.lifetimes.state.phase === 'stopping')
      return this.destroyContents(failures, settle);
    return this.users.idle().then(this.destroyContents.bind(this, failures, settle));
  }

  private destroyContents(failures: unknown[], settle: () => Later<void>): Later<void> {
    if (this.guests === undefined) return this.destroyInstances(failures, settle);
    const guestsGone = inSequence([...this.guests.values()], (guest) => guest.tearDown(failures));
    return after(guestsGone, this.destroyInstances.bind(this, failures, settle));
  }

  private destroyInstances(failures: unknown[], settle: () => Later<void>): Later<void> {
    if (this.dependents === undefined) return this.close();
    this.unordered = this.oldestFirst();
    const { uses } = this.host;
    const order = new DestructionOrder((bean) => (this.kind === 'global' ? uses.all(bean) : uses.contextual(bean)));
    return this.destroyInOrder(order, failures, settle);
  }

  private destroyInOrder(order: DestructionOrder, failures: unknown[], settle: () => Later<void>): Later<void> {
    while (this.dependents) {
      const step = this.awaitCreation() ?? after(this.next(order).tearDown(failures), settle);
      if (step instanceof Promise) return step.then(() => this.destroyInOrder(order, failures, settle));
    }
    this.close();
  }

  /** `close()` has waited for creations already, as long as its timeout allows. */
  private awaitCreation(): Promise<unknown> | undefined {
    const { foreground, state } = this.host.lifetimes;
    if (foreground.count === 0 || state.phase === 'stopping') return undefined;
    return this.slots.find((held) => held?.pending)?.pending!.catch(ignore);
  }

  private next(order: DestructionOrder): Owner {
    const attached = this.dependents!;
    if (attached.size > 1 || this.unordered!.length === 0) {
      if (this.unordered!.length > 0) order.add(this.unordered!.splice(0).map(({ bean }) => bean));
      for (let bean = order.next(); bean; bean = order.next()) {
        const held = this.slots[bean.slot];
        if (held?.bean === bean && attached.has(held)) return held;
      }
    }
    // The only one, or one that gained something to destroy after its turn.
    return attached.values().next().value!;
  }

  private close(): void {
    const { monitor } = this.host;
    const unreported = monitor.wants.destroyed ? this.oldestFirst().reverse() : undefined;
    this.state = 'destroyed';
    this.slots = NO_SLOTS;
    this.unordered = undefined;
    this.guestOf?.guests!.delete(this.host);
    // They have no hooks, so this only tells the monitor.
    unreported?.forEach((held) => void held.tearDown([]));
    if (monitor.wants.contextClosed) monitor.report('contextClosed', { scope: this.scope, id: this.id });
  }

  private oldestFirst(): Lifetime[] {
    return this.slots.filter((held) => held?.state === 'alive').sort((a, b) => a!.born - b!.born) as Lifetime[];
  }

  private lifetimeOf(bean: Bean): Lifetime | undefined {
    const linked = this.host.linked(bean);
    const held = this.slots[linked.slot];
    return held?.bean === linked && !held.unfinished ? held : undefined;
  }
}
