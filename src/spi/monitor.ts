import type { AnnotationType } from '../metadata/annotation.js';
import type { Bean } from './bean.js';
import type { EventMetadata, ObserverMethod } from './observer.js';

/** An instance was created or destroyed. A dependent with nothing to destroy is never reported as destroyed. */
export interface InstanceReport {
  readonly bean: Bean;
  readonly instance: unknown;
  /** The `id` of the context that holds it, unless it is dependent. */
  readonly contextId: number | undefined;
}

/** An event was fired. */
export interface FiredReport {
  readonly event: unknown;
  readonly metadata: EventMetadata;
  readonly async: boolean;
}

/** A delivery has ended. */
export interface DeliveredReport extends FiredReport {
  /** Those that were called, in order. */
  readonly observers: readonly ObserverMethod[];
  /** In milliseconds. */
  readonly duration: number;
  readonly errors: readonly unknown[];
}

/** A context opened or closed. */
export interface ContextReport {
  readonly scope: AnnotationType;
  /** Unique within the container. */
  readonly id: number;
}

/** What a monitor reports, by name. */
export interface MonitorReports {
  created: InstanceReport;
  destroyed: InstanceReport;
  fired: FiredReport;
  delivered: DeliveredReport;
  contextOpened: ContextReport;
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
