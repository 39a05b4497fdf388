import { annotation, type AnnotationDecorator, type AnnotationType } from 'sinter';
import { checkOptionNames } from 'sinter/spi';
import { refuse, requireName, requireWholeNumber } from './checks.js';

/** The options of `DurableEvent`. */
export interface DurableEventOptions {
  /** Raise it when the fields change. It is stored with each event. The default is 1. */
  readonly version?: number;
  /** Turns the fields that were stored under an older `version` into those of the present one. */
  upgrade?(this: void, fields: Record<string, unknown>, version: number): object;
}

/** The options of `Durable`. */
export interface DurableObserverOptions {
  /** How often a failed delivery is tried again before the event is a dead letter. The default is 10. */
  readonly retries?: number;
  /** Milliseconds before the first retry. Each further wait is twice as long, up to an hour. The default is 1,000. */
  readonly backoff?: number;
  /** How many events the observer handles at a time in each working process. The default is 1. */
  readonly concurrency?: number;
}

/** The value of `DurableEvent`. */
export interface EventSettings extends DurableEventOptions {
  readonly name: string;
  readonly version: number;
}

/** The value of `Durable`. */
export interface ObserverSettings extends Required<DurableObserverOptions> {
  readonly name: string;
}

/** Marks an event class that can be stored. `name` stands for it in what is stored, so it must stay the same. */
export const DurableEvent: AnnotationType<EventSettings> &
  ((name: string, options?: DurableEventOptions) => AnnotationDecorator<EventSettings>) = annotation('DurableEvent', {
  from(name: string, options: DurableEventOptions = {}): EventSettings {
    const caller = `DurableEvent('${requireName(name, 'DurableEvent()')}')`;
    checkOptionNames(options, ['version', 'upgrade'], caller);
    const { version = 1, upgrade } = options;
    requireWholeNumber(version, 1, caller, 'version');
    if (upgrade !== undefined && typeof upgrade !== 'function') refuse(caller, '"upgrade"', 'a function', upgrade);
    if (upgrade && version === 1) throw new TypeError(`${caller} has "upgrade", which needs a "version" above 1.`);
    return { name, version, upgrade };
  },
});

/**
 * Beside `ObservesAsync`: the observer's events are stored, and it gets each at least once, in some working process.
 * `name` is that of its queue, so it must stay the same.
 */
export const Durable: AnnotationType<ObserverSettings> &
  ((name: string, options?: DurableObserverOptions) => AnnotationDecorator<ObserverSettings>) = annotation('Durable', {
  requires: 'durable',
  from(name: string, options: DurableObserverOptions = {}): ObserverSettings {
    const caller = `Durable('${requireName(name, 'Durable()')}')`;
    checkOptionNames(options, ['retries', 'backoff', 'concurrency'], caller);
    const { retries = 10, backoff = 1000, concurrency = 1 } = options;
    return {
      name,
      retries: retries === Infinity ? retries : requireWholeNumber(retries, 0, caller, 'retries'),
      backoff: requireWholeNumber(backoff, 0, caller, 'backoff'),
      concurrency: requireWholeNumber(concurrency, 1, caller, 'concurrency'),
    };
  },
});
