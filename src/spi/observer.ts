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
  readonly observedTypes: readonly Type[];
  readonly qualifiers: readonly Annotation[];
  readonly priority: number;
  readonly async: boolean;
  readonly reception: Reception;
  /** Those of its method, and those that a configurator added. */
  readonly annotations?: readonly Annotation[];
  /** For a synthetic observer, `Object` unless its configurator named one. */
  readonly beanClass: Class;
  readonly declaringBean: Bean | undefined;
  readonly annotated: AnnotatedMethod | undefined;
  readonly injectionPoints: readonly InjectionPoint[];
  /** The name of the extension that added it. */
  readonly source: string | undefined;
  /** Notifies this observer alone, in a running container. The result is a promise if there is work to wait for. */
  notify(event: T, metadata: EventMetadata): unknown;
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
  constructor(readonly scope: AnnotationType) {}
}
