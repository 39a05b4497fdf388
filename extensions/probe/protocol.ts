// What the server and the page tell each other. Not public.
import type { DeploymentModel } from '../model/types.js';

/** The id of the element that holds the page's data. */
export const DATA_ELEMENT = 'probe-data';

/** What is embedded in the page. */
export interface PageData {
  readonly title: string;
  readonly model: DeploymentModel;
  readonly types: readonly ResolvableType[];
  /** Every qualifier in use. Questions refer to them by position. */
  readonly qualifiers: readonly string[];
  /** Present when a running container serves the page. */
  readonly live?: { readonly boot: string; readonly invocations: boolean };
  /** A report has no container to ask, so it carries the likely answers, by `questionKey`. */
  readonly answers?: Readonly<Record<string, string>>;
}

/** A type that the resolver offers, with the positions of the qualifiers seen together with it. */
export interface ResolvableType {
  readonly name: string;
  readonly qualifiers: readonly number[];
}

/** A question for the resolver, as a query string of positions in `types` and `qualifiers`. */
export function questionKey(type: number, qualifiers: readonly number[]): string {
  return [`type=${type}`, ...qualifiers.toSorted((a, b) => a - b).map((index) => `qualifier=${index}`)].join('&');
}

/** What a running container has been doing. Logs are newest first. */
export interface Activity {
  /** Differs from the page's once the application has restarted. */
  readonly boot: string;
  readonly events: readonly FiredEvent[];
  readonly contexts: readonly ScopeActivity[];
  readonly traces: readonly Invocation[];
}

export interface FiredEvent {
  readonly id: number;
  readonly time: number;
  readonly type: string;
  readonly qualifiers: readonly string[];
  readonly async: boolean;
  readonly observers: readonly string[];
  readonly duration: number;
  readonly errors: readonly string[];
  readonly payload?: string;
}

export interface ScopeActivity {
  readonly scope: string;
  readonly beans: readonly InstanceCount[];
}

export interface InstanceCount {
  readonly bean: string;
  /** Absent for a dependent bean, whose instances may be dropped without notice. */
  readonly live?: number;
  /** The ids of the newest contexts that hold an instance. */
  readonly contexts: readonly number[];
  readonly created: number;
  /** The fields of the newest live instances, if values were asked for. */
  readonly values?: readonly string[];
}

/** A call, or an HTTP request, with the calls made during it. */
export interface Invocation {
  readonly id: number;
  readonly label: string;
  readonly time: number;
  /** Milliseconds after the root began. */
  readonly offset: number;
  /** Absent while it runs. */
  duration?: number;
  error?: string;
  readonly args?: string;
  readonly calls: Invocation[];
  /** On a root: how many calls were left out to bound the tree. */
  omitted?: number;
}
