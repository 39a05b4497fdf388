import type { EventMetadata, ObserverMethod } from '../../spi/observer.js';
import type { Store } from '../contexts/store.js';
import { adoptThenable } from '../later.js';
import type { Lifetimes } from '../lifetimes/lifetimes.js';

/** Brings events to one observer. Both methods add the observer to `called`, if they are given one and do call it. */
export interface Notifier {
  readonly observer: ObserverMethod;
  /** Set if nothing stands between the event and a method of the one instance, once there is one. */
  readonly direct?: { readonly store: Store; readonly slot: number; readonly name: string | symbol } | undefined;
  /** For `fire`: returns the number of calls. A promise that an observer returns is left to run. */
  notifyNow(event: unknown, metadata: EventMetadata, called?: Set<ObserverMethod>): number;
  /** For deliveries that wait. Where there are several instances, the failure of one goes to `failures`. */
  notify(event: unknown, metadata: EventMetadata, failures: unknown[], called?: Set<ObserverMethod>): unknown;
}

/** For an observer that is a function, or that belongs to another container. */
export class FunctionNotifier implements Notifier {
  constructor(
    private readonly lifetimes: Lifetimes,
    readonly observer: ObserverMethod,
  ) {}

  notifyNow(event: unknown, metadata: EventMetadata, called?: Set<ObserverMethod>): number {
    called?.add(this.observer);
    this.lifetimes.leaveRunning(this.observer.notify(event, metadata));
    return 1;
  }

  notify(event: unknown, metadata: EventMetadata, _failures: unknown[], called?: Set<ObserverMethod>): unknown {
    called?.add(this.observer);
    return adoptThenable(this.observer.notify(event, metadata));
  }
}
