import type { ProduceFunction } from '../beans/function-recipe.js';
import type { Annotation } from '../metadata/annotation.js';
import type { Callable } from '../metadata/elements.js';
import type { Class, Type } from '../metadata/types.js';
import type { ScanOptions } from '../platform/platform.js';
import type { CloseOptions, Container } from '../spi/container.js';

/** A bean that `Bootstrap.value` or `Bootstrap.factory` added. */
export interface SuppliedBean {
  readonly kind: 'value' | 'factory';
  readonly type: Type;
  readonly scope: Annotation;
  readonly qualifiers: readonly Annotation[];
  readonly value?: unknown;
  readonly produce?: ProduceFunction;
  readonly dispose?: Callable | undefined;
}

export interface ScannedFolder {
  readonly kind: 'scan';
  readonly directory: string | URL;
  readonly options: ScanOptions;
}

/** Where beans come from. One list holds all kinds, because the order added breaks ties. */
export type BeanSource = Class | { readonly kind: 'module'; readonly namespace: object } | ScannedFolder | SuppliedBean;

export type EnablementList = 'alternatives' | 'interceptors' | 'decorators';

export const ENABLEMENT_LISTS: readonly EnablementList[] = ['alternatives', 'interceptors', 'decorators'];

/** What a `Bootstrap` has been told. */
export interface Settings extends Record<EnablementList, Class[]> {
  sources: BeanSource[];
  extensions: object[];
  properties: Map<string, unknown>;
  id?: string;
  onError?: (error: unknown) => unknown;
  closeOnSignals?: CloseOptions;
  auxiliary?: boolean;
  parent?: Container;
  /** Set while `initializeSync` runs the phases. */
  synchronous?: boolean;
}

export function emptySettings(): Settings {
  return { sources: [], extensions: [], alternatives: [], interceptors: [], decorators: [], properties: new Map() };
}

export function copySettings(settings: Settings): Settings {
  return {
    ...settings,
    sources: [...settings.sources],
    extensions: [...settings.extensions],
    alternatives: [...settings.alternatives],
    interceptors: [...settings.interceptors],
    decorators: [...settings.decorators],
    properties: new Map(settings.properties),
  };
}
