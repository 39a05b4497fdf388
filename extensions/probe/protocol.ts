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
  /** Absent if the application does not use `config()`. */
  readonly settings?: SettingKeys;
  /** Present when a running container serves the page. */
  readonly live?: { readonly boot: string; readonly invocations: boolean; readonly durable: boolean };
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

/** What is known of the settings. It has no place for a value. */
export interface SettingKeys {
  readonly profile?: string;
  readonly keys: readonly SettingKey[];
  /** How many keys that nothing injects were left out to bound the page. */
  readonly omitted: number;
}

export interface SettingKey {
  readonly key: string;
  /** Absent if no source has the key, and in a report, which cannot tell. */
  readonly source?: string;
  readonly readers: readonly SettingReader[];
}

/** An injection point that reads a setting. */
export interface SettingReader {
  readonly bean: string;
  readonly site: string;
}

/** The durable events that are not done with, or why the engine could not say. */
export type QueueState = Backlogs | { readonly failure: string };

export interface Backlogs {
  readonly queues: readonly Queue[];
  /** Events that are committed, but have yet to reach the engine. */
  readonly outbox: number;
  /** The latest failures, newest first. */
  readonly dead: readonly DeadEvent[];
}

/** The events of one durable observer, in all processes together. */
export interface Queue {
  /** The name in its `Durable`. */
  readonly observer: string;
  /** Its id among the model's observers. */
  readonly method?: string;
  readonly waiting: number;
  readonly running: number;
  readonly dead: number;
}

export interface DeadEvent {
  readonly id: string;
  readonly observer: string;
  /** Absent if what is stored is damaged. */
  readonly event?: string;
  readonly attempts: number;
  readonly error: string;
  readonly time: number;
  readonly payload?: string;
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
