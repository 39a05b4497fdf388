import type { AnnotatedMethod } from '../metadata/annotated.js';
import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import type { Reception } from '../metadata/member-annotations.js';
import type { Class, Type } from '../metadata/types.js';
import type { Bean, InjectionPoint } from './bean.js';

/** What an observer can learn about the event that it hears. Only observers can inject it. */
export abstract class EventMetadata {
  /** The payload's class, or the emitter's type if the payload is a plain object or the type is a token. */
  abstract readonly type: Type;
  /** These include `Any`. */
  abstract readonly qualifiers: readonly Annotation[];
  /** Where the emitter was injected, if it was. */
  abstract readonly injectionPoint: InjectionPoint | undefined;
  /** Aborted when an asynchronous delivery times out or is cancelled. */
  abstract readonly signal: AbortSignal;
}

/** A listener for events. `toString()` gives the name that messages use. */
export interface ObserverMethod<T = unknown> {
  /** The first of `observedTypes`. */
  readonly observedType: Type;
  /** It hears an event that has any of these. */
  readonly observedTypes: readonly Type[];
  /** It hears only events that have all of these. */
  readonly qualifiers: readonly Annotation[];
  /** Smaller runs first. The default is 2500. */
  readonly priority: number;
  /** Whether it hears only what `fireAsync` fires. */
  readonly async: boolean;
  /** Whether an instance is made for it, or only those that exist are notified. */
  readonly reception: Reception;
  /** Those of its method, and those that a configurator added. */
  readonly annotations?: readonly Annotation[];
  /** For a synthetic observer, `Object` unless its configurator named one. */
  readonly beanClass: Class;
  /** The bean that its method is declared on. */
  readonly declaringBean: Bean | undefined;
  /** Its method. A synthetic observer has none. */
  readonly annotated: AnnotatedMethod | undefined;
  /** The parameters after the event. */
  readonly injectionPoints: readonly InjectionPoint[];
  /** The name of the extension that added it. */
  readonly source: string | undefined;
  /** Notifies this observer alone, in a running container. The result is a promise if there is work to wait for. */
  notify(event: T, metadata: EventMetadata): unknown;
  /** The name that messages use. */
  toString(): string;
}

/** Fired once, when the container has started. Boot awaits its observers. */
export class Startup {
  declare protected readonly startup: never;
}

/** Fired once, when the container begins to stop. `close()` awaits its observers. */
export class Shutdown {
  declare protected readonly shutdown: never;
}

/** Fired with `Initialized`, `BeforeDestroyed` or `Destroyed` as a context opens and ends. */
export class ScopeEvent {
  constructor(
    /** The scope of the context. */
    readonly scope: AnnotationType,
  ) {}
}
