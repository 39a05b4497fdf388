import type { LinkedBean } from '../../beans/linked-bean.js';
import type { ObserverDefinition } from '../../beans/observer-definition.js';
import type { MethodCall } from '../../beans/recipe.js';
import { AsyncBeanError } from '../../errors/errors.js';
import type { Callable } from '../../metadata/elements.js';
import { TypeModel } from '../../metadata/type-model.js';
import { passesFilters, readFilters, type Filters } from '../../resolution/observer-filters.js';
import type { EventMetadata, ObserverMethod } from '../../spi/observer.js';
import { after, attempt, inSequence, type Later } from '../later.js';
import { currentAsker } from '../lifetimes/activity.js';
import { Lifetime } from '../lifetimes/lifetime.js';
import type { Owner } from '../lifetimes/owner.js';
import { join } from '../plans/interpreter.js';
import { supplyAll, WHEN_READY, type CreationalContext, type Supplier } from '../plans/plan.js';
import { asyncBeansBehind } from '../plans/prerequisites.js';
import type { Provider } from '../plans/provider.js';
import type { Providers } from '../plans/providers.js';
import { awaitable } from '../plans/steps.js';
import { receiverOf } from '../references/decoration.js';
import type { Target } from '../references/forwarder.js';
import { Metadata } from './metadata.js';
import type { Notifier } from './notifier.js';

/** One event on its way to the instances of one observer. */
interface Notification extends CreationalContext {
  readonly event: unknown;
  readonly called: Set<ObserverMethod> | undefined;
  calls: number;
}

/** Stands for a receiver that has yet to be created, or that a static observer doesn't need. */
const ON_DEMAND = [undefined] as const;

export class MethodNotifier implements Notifier {
  readonly direct: Notifier['direct'];
  readonly #call: MethodCall;
  readonly #provider: Provider;
  readonly #filters: Filters;
  #parameters: readonly Supplier[] | undefined;
  #asyncBeans: readonly LinkedBean[] | undefined;

  constructor(
    private readonly providers: Providers,
    readonly observer: ObserverDefinition,
  ) {
    const { member, points } = (this.#call = observer.origin.call!);
    const { bean, global, slot } = (this.#provider = providers.of(observer.origin.bean!.linked!)).bean;
    this.#filters = bean.annotated instanceof TypeModel && !member.static ? readFilters(bean.annotated) : new Map();
    const isDirect = global && !member.static && !member.shape.privateAccess && points.length === 1;
    const store = providers.contexts.stores.global;
    this.direct = isDirect && this.#filters.size === 0 ? { store, slot, name: member.name } : undefined;
  }

  notifyNow(event: unknown, metadata: EventMetadata, called?: Set<ObserverMethod>): number {
    const { lifetimes } = this.providers;
    const receiver = this.direct?.store.slots[this.direct.slot];
    if (receiver?.state === 'alive') {
      lifetimes.leaveRunning(this.#callDirectly(receiver, event, called));
      return 1;
    }
    const notification: Notification = { event, metadata, async: false, called, calls: 0 };
    for (const existing of this.#receivers()) {
      const call = lifetimes.openCall();
      lifetimes.leaveRunning(lifetimes.discardAfter(call, () => this.#deliver(notification, existing, call)));
    }
    return notification.calls;
  }

  /** Without `failures`, as when an extension calls it, the first failure is thrown. */
  notify(event: unknown, metadata: EventMetadata, failures?: unknown[], called?: Set<ObserverMethod>): unknown {
    const receiver = this.direct?.store.slots[this.direct.slot];
    const asyncBeans = (this.#asyncBeans ??= this.#findAsyncBeans());
    if (receiver?.state === 'alive' && asyncBeans.length === 0)
      return awaitable(this.#callDirectly(receiver, event, called), receiver.value);
    const { lifetimes } = this.providers;
    const notification: Notification = { event, metadata, async: true, called, calls: 0 };
    return inSequence(this.#receivers(), (existing) => {
      const call = lifetimes.openCall();
      const deliver = (): unknown => this.#afterCreating(asyncBeans, () => this.#deliver(notification, existing, call));
      if (!failures) return lifetimes.discardAfter(call, deliver);
      if (existing && Metadata.isCancelled(metadata)) return undefined;
      return attempt(() => lifetimes.discardAndWait(call, deliver), failures);
    });
  }

  #callDirectly({ value }: Lifetime, event: unknown, called: Set<ObserverMethod> | undefined): unknown {
    called?.add(this.observer);
    return ((value as Target)[this.direct!.name] as Callable)(event);
  }

  #receivers(): readonly (Lifetime | undefined)[] {
    const { bean, live } = this.#provider;
    const { reception } = this.observer;
    if (this.#call.member.static || (bean.dependent && reception === 'always')) return ON_DEMAND;
    let existing = live?.snapshot() ?? [];
    if (!bean.dependent) {
      const store = this.providers.contexts.activeStore(bean.scope);
      if (!store) return [];
      const held = store.slots[bean.slot];
      existing = held && !held.unfinished ? [held] : [];
    }
    const mayCreate = reception !== 'ifExists' && bean.assistedCount === 0;
    return existing.length === 0 && mayCreate ? ON_DEMAND : existing;
  }

  /** The asynchronous beans of the delivery's own contexts that an async observer can reach. */
  #findAsyncBeans(): readonly LinkedBean[] {
    if (!this.observer.async || !this.providers.hasAsyncContextualBeans) return [];
    const injected = this.#call.points.flatMap((point) => (point.immediate ? point.targets : []));
    return asyncBeansBehind(injected).filter((bean) => !bean.global && bean !== this.#provider.bean);
  }

  /** One of these beans may be unfit for a request without a client. That fails the observer only if it uses the bean. */
  #afterCreating(beans: readonly LinkedBean[], deliver: () => unknown): unknown {
    if (beans.length === 0) return deliver();
    return this.providers.prerequisites.createAll(beans, WHEN_READY).then(deliver, async (cause: unknown) => {
      const failures: unknown[] = [];
      await attempt(deliver, failures);
      if (failures[0] instanceof AsyncBeanError) throw cause;
      this.providers.lifetimes.reportError(cause);
      if (failures.length > 0) throw failures[0];
    });
  }

  /** `call` owns the dependents that are made for it. */
  #deliver(notification: Notification, existing: Lifetime | undefined, call: Owner): unknown {
    const { member, points } = this.#call;
    const { event } = notification;
    return after(member.static ? undefined : (existing ?? this.#createReceiver(notification, call)), (receiver) => {
      if (receiver && !(receiver.alive && passesFilters(this.#filters, receiver.instance, event))) return undefined;
      this.#parameters ??= points.filter(({ declared }) => declared).map((point) => this.providers.supplierOf(point));
      return after(supplyAll(this.#parameters, call, notification), (values) => {
        if (receiver && !receiver.alive) return undefined;
        notification.calls++;
        notification.called?.add(this.observer);
        const result = member.evaluateWith(event, receiverOf(receiver, member), values);
        return notification.async ? awaitable(result, receiver?.value) : result;
      });
    });
  }

  #createReceiver(context: CreationalContext, call: Owner): Later<Lifetime> {
    const provider = this.#provider;
    const { live } = provider;
    const point = this.#call.points.at(-1);
    if (!live || this.observer.reception === 'always') return provider.acquire(context, call, point);
    const made = live.madeForEvents;
    if (made?.unfinished) return join(made, context);
    // It outlasts the call, so the container owns it.
    if (!made?.alive) live.madeForEvents = new Lifetime(provider, this.providers.lifetimes.root, currentAsker(), point);
    return made?.alive ? made : provider.create(live.madeForEvents!, context);
  }
}
