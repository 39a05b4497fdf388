import type { MethodCall } from '../../beans/recipe.js';
import type { ObserverDefinition } from '../../beans/observer-definition.js';
import type { Callable } from '../../metadata/elements.js';
import { TypeModel } from '../../metadata/type-model.js';
import type { EventMetadata, ObserverMethod } from '../../spi/observer.js';
import type { Binding } from '../creation/binding.js';
import type { Managed } from '../creation/managed.js';
import { adopt, createOwner, isAlive, type Owner } from '../creation/owner.js';
import { after, attempt, inSequence, type Later } from '../later.js';
import type { Target } from '../proxies/forwarder.js';
import type { Runtime } from '../runtime.js';
import { passesFilters, readFilters, type Filters } from './filters.js';
import { Metadata } from './metadata.js';

/** Brings events to one observer. */
export interface Notifier {
  readonly observer: ObserverMethod;
  /** Set if nothing stands between the event and a method of the one instance. */
  readonly direct?: { readonly binding: Binding; readonly name: string | symbol } | undefined;
  /** For `fire`: returns the number of calls. A promise that an observer returns is left to run. */
  notifyNow(event: unknown, metadata: EventMetadata): number;
  /** For deliveries that wait. Where there are several instances, the failure of one goes to `failures`. */
  notify(event: unknown, metadata: EventMetadata, failures: unknown[]): unknown;
}

/** For an observer that is a function, or that belongs to another container. */
export class FunctionNotifier implements Notifier {
  constructor(
    private readonly runtime: Runtime,
    readonly observer: ObserverMethod,
  ) {}

  notifyNow(event: unknown, metadata: EventMetadata): number {
    this.runtime.leaveRunning(this.observer.notify(event, metadata));
    return 1;
  }

  notify(event: unknown, metadata: EventMetadata): unknown {
    return this.observer.notify(event, metadata);
  }
}

/** One event on its way to the instances of one observer. */
interface Notice {
  readonly event: unknown;
  readonly metadata: EventMetadata;
  /** Whether the caller can wait. */
  readonly async: boolean;
  calls: number;
}

/** Stands for a receiver that has yet to be created, or that a static observer doesn't need. */
const ON_DEMAND = [undefined] as const;

export class MethodNotifier implements Notifier {
  readonly #call: MethodCall;
  readonly #binding: Binding;
  readonly #filters: Filters;
  readonly direct: Notifier['direct'];

  constructor(
    private readonly runtime: Runtime,
    readonly observer: ObserverDefinition,
  ) {
    const { member, points } = (this.#call = observer.origin.call!);
    const { bean } = (this.#binding = runtime.bindingOf(observer.origin.bean!));
    this.#filters = bean.annotated instanceof TypeModel && !member.static ? readFilters(bean.annotated) : new Map();
    const isDirect = !member.static && !member.shape.privateAccess && points.length === 1 && this.#filters.size === 0;
    this.direct = isDirect ? { binding: this.#binding, name: member.name } : undefined;
  }

  notifyNow(event: unknown, metadata: EventMetadata): number {
    const { runtime } = this;
    if (this.#isAtHand()) {
      runtime.leaveRunning(this.#callDirectly(event));
      return 1;
    }
    const notice: Notice = { event, metadata, async: false, calls: 0 };
    for (const receiver of this.#receivers()) {
      const call = createOwner();
      runtime.leaveRunning(runtime.destroyer.discardAfter(call, () => this.#deliver(notice, receiver, call)));
    }
    return notice.calls;
  }

  /** Without `failures`, as when an extension calls it, the first failure is thrown. */
  notify(event: unknown, metadata: EventMetadata, failures?: unknown[]): unknown {
    if (this.#isAtHand()) return this.#callDirectly(event);
    const { destroyer } = this.runtime;
    const notice: Notice = { event, metadata, async: true, calls: 0 };
    return inSequence(this.#receivers(), (receiver) => {
      const call = createOwner();
      const deliver = (): unknown => this.#deliver(notice, receiver, call);
      if (!failures) return destroyer.discardAfter(call, deliver);
      if (receiver && Metadata.isCancelled(metadata)) return undefined;
      return attempt(() => destroyer.discardAndWait(call, deliver), failures);
    });
  }

  #isAtHand(): boolean {
    return this.direct !== undefined && this.#binding.instance !== undefined;
  }

  #callDirectly(event: unknown): unknown {
    return ((this.#binding.instance as Target)[this.direct!.name] as Callable)(event);
  }

  #receivers(): readonly (Managed | undefined)[] {
    const { dependent, live, bean, slot } = this.#binding;
    const { reception } = this.observer;
    if (this.#call.member.static || (dependent && reception === 'always')) return ON_DEMAND;
    let existing: readonly Managed[];
    if (dependent) existing = live?.snapshot() ?? [];
    else {
      const store = this.runtime.contexts.activeStore(bean.scope);
      if (!store) return [];
      const held = store.slots[slot];
      existing = held && !held.creating ? [held] : [];
    }
    const mayCreate = reception !== 'ifExists' && bean.assistedCount === 0;
    return existing.length === 0 && mayCreate ? ON_DEMAND : existing;
  }

  /** `call` owns the dependents that are made for it. */
  #deliver(notice: Notice, existing: Managed | undefined, call: Owner): unknown {
    if (existing && !isAlive(existing)) return undefined;
    const { event, metadata, async } = notice;
    const { points, member } = this.#call;
    return after(member.static ? undefined : (existing ?? this.#createReceiver(call, async)), (receiver) => {
      if (!passesFilters(this.#filters, receiver?.instance, event)) return undefined;
      const parameters = member.static ? points : points.slice(0, -1);
      return after(this.runtime.injector.fill(parameters, call, { async, metadata }), (values) => {
        notice.calls++;
        return member.evaluateWith(event, receiver?.instance, values);
      });
    });
  }

  #createReceiver(call: Owner, async: boolean): Later<Managed> {
    const { creator, orphans } = this.runtime;
    const staysOn = this.#binding.dependent && this.observer.reception === 'ifExistsOrCreate';
    return after(
      creator.acquire(this.#binding, { async }, staysOn ? orphans : call, this.#call.points.at(-1)),
      (record) => {
        // Nobody else holds it, and the next event should find it.
        if (staysOn) adopt(orphans, record);
        return record;
      },
    );
  }
}
