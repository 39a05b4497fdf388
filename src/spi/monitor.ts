import type { AnnotationType } from '../metadata/annotation.js';
import type { Bean } from './bean.js';
import type { EventMetadata, ObserverMethod } from './observer.js';

/** An instance was created or destroyed. A dependent with nothing to destroy is never reported as destroyed. */
export interface InstanceReport {
  /** The bean that it is an instance of. */
  readonly bean: Bean;
  /** The instance itself, never a proxy. */
  readonly instance: unknown;
  /** The `id` of the context that holds it, unless it is dependent. */
  readonly contextId: number | undefined;
}

/** An event was fired. */
export interface FiredReport {
  /** The payload. */
  readonly event: unknown;
  /** What its observers learn about it. */
  readonly metadata: EventMetadata;
  /** Whether `fireAsync` fired it. */
  readonly async: boolean;
}

/** A delivery has ended. */
export interface DeliveredReport extends FiredReport {
  /** Those that were called, in order. */
  readonly observers: readonly ObserverMethod[];
  /** In milliseconds. */
  readonly duration: number;
  /** What the observers threw. */
  readonly errors: readonly unknown[];
}

/** A context opened or closed. */
export interface ContextReport {
  /** The scope whose instances it holds. */
  readonly scope: AnnotationType;
  /** Unique within the container. */
  readonly id: number;
}

/** What a monitor reports, by name. */
export interface MonitorReports {
  /** An instance of a bean was made. */
  created: InstanceReport;
  /** An instance of a bean was destroyed. */
  destroyed: InstanceReport;
  /** An event was fired. */
  fired: FiredReport;
  /** The delivery of an event has ended. */
  delivered: DeliveredReport;
  /** The application, a request or a keyed context has begun. */
  contextOpened: ContextReport;
  /** Such a context has ended. */
  contextClosed: ContextReport;
}

/** Watches a container. It costs nothing while nobody listens, and a listener that throws goes to `onError`. */
export interface Monitor {
  /** Adds a listener. */
  on<N extends keyof MonitorReports>(name: N, listener: (report: MonitorReports[N]) => unknown): this;
  /** Adds a listener for the next report only. */
  once<N extends keyof MonitorReports>(name: N, listener: (report: MonitorReports[N]) => unknown): this;
  /** Removes a listener. */
  off<N extends keyof MonitorReports>(name: N, listener: (report: MonitorReports[N]) => unknown): this;
}
