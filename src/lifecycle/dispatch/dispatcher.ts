import { platform } from '#platform';
import type { Annotated } from '../../metadata/annotated.js';
import type { AnnotationType } from '../../metadata/annotation.js';
import { isAsyncFunction } from '../../metadata/elements.js';
import type { TypeModel } from '../../metadata/type-model.js';
import type { Class, Type } from '../../metadata/types.js';
import { inDeliveryOrder } from '../../resolution/observer-matching.js';
import { adoptThenable, after, inSequence, type Later } from '../../runtime/later.js';
import type { BeanManager } from '../../spi/bean-manager.js';
import { BeforeShutdown, type LifecycleEvent } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { refuseToWait } from './refuse-to-wait.js';
import { ObserverCall } from './observer-call.js';

export interface LifecycleObserver {
  readonly extension: string;
  readonly event: Class<LifecycleEvent>;
  readonly priority: number;
  readonly type: Type | undefined;
  readonly withAnnotations: readonly AnnotationType[] | undefined;
  readonly handler: (event: LifecycleEvent, manager: BeanManager) => unknown;
}

/** One firing of a lifecycle event. Its functions are asked anew for each observer, since the last may have made changes. */
export interface Firing {
  readonly create: (call: ObserverCall) => LifecycleEvent;
  readonly subject?: () => string;
  /** What the option `type` is compared with. */
  readonly types?: () => readonly Type[];
  readonly annotatedType?: () => TypeModel;
}

/** An event class, with the name that survives minification. */
export type EventClass = Class<LifecycleEvent> & { readonly eventName: string };

function refuse({ boot, extension, occasion }: ObserverCall, pending?: unknown): Promise<never> {
  return refuseToWait(boot, 'EXTENSION', `the observer of ${occasion} in extension "${extension}"`, pending);
}

/** Delivers lifecycle events to extensions, one observer at a time. */
export class Dispatcher {
  readonly extensionNames = new Set<string>();
  /** What has been loaded, so that an extension given twice runs once. */
  readonly loaded = new Set<object>();
  readonly #observers: LifecycleObserver[] = [];
  readonly #byEvent = new Map<Class, readonly LifecycleObserver[]>();
  readonly #boot: Boot;

  constructor(boot: Boot) {
    this.#boot = boot;
  }

  add(observer: LifecycleObserver): void {
    this.#observers.push(observer);
    this.#byEvent.clear();
  }

  observersOf(event: EventClass): readonly LifecycleObserver[] {
    let observers = this.#byEvent.get(event);
    if (!observers) {
      const hears = (observer: LifecycleObserver): boolean =>
        observer.event === event || event.prototype instanceof observer.event;
      this.#byEvent.set(event, (observers = inDeliveryOrder(this.#observers.filter(hears))));
    }
    return observers;
  }

  /** An event that nobody observes is never built. */
  isObserved(event: EventClass): boolean {
    return this.observersOf(event).length > 0;
  }

  fire(event: EventClass, firing: Firing): Later<void> {
    return inSequence(this.observersOf(event), (observer) => this.notify(observer, event, firing));
  }

  notify(observer: LifecycleObserver, event: EventClass, firing: Firing): Later<void> {
    if (!this.#passes(observer, firing)) return;
    const boot = this.#boot;
    const call = new ObserverCall(boot, observer.extension, event.eventName, firing.subject);
    const started = platform.now();
    const close = (): void => {
      if (call.open) boot.ledger.spend(observer.extension, platform.now() - started);
      call.open = false;
    };
    const finish = (): Later<void> => {
      close();
      return call.finishers && inSequence(call.finishers, (finisher) => finisher());
    };
    const fail = (error: unknown): void => {
      close();
      if (event === BeforeShutdown) boot.runtime.lifetimes.reportError(error);
      else call.addFailure(error);
    };
    const { synchronous } = boot.settings;
    if (synchronous && isAsyncFunction(observer.handler)) return refuse(call);
    try {
      const result = adoptThenable(observer.handler(firing.create(call), boot.manager));
      if (synchronous && result instanceof Promise) return refuse(call, result);
      const finished = after(result, finish);
      return finished instanceof Promise ? finished.catch(fail) : undefined;
    } catch (error) {
      fail(error);
    }
  }

  #passes({ type, withAnnotations }: LifecycleObserver, firing: Firing): boolean {
    if (type && !firing.types?.().includes(type)) return false;
    if (!withAnnotations) return true;
    const annotated = firing.annotatedType!();
    const elements = [
      annotated,
      ...annotated.parameters,
      ...annotated.members.flatMap((member) => [member, ...member.parameters]),
    ];
    return this.#bearsAny(elements, withAnnotations);
  }

  /** Looks through stereotypes and bindings at what they hold, to any depth. */
  #bearsAny(elements: readonly Annotated[], wanted: readonly AnnotationType[]): boolean {
    const borne = new Set(elements.flatMap(({ annotations }) => annotations.map(({ type }) => type)));
    for (const type of borne) {
      for (const held of this.#boot.registry.vocabulary.traitsOf(type).carries) borne.add(held.type);
    }
    return wanted.some((type) => borne.has(type));
  }
}
