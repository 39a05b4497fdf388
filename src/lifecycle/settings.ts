import type { ProduceFunction } from '../beans/function-recipe.js';
import type { Locate } from '../errors/place.js';
import type { Annotation } from '../metadata/annotation.js';
import type { Injectable } from '../metadata/dependency.js';
import type { Callable } from '../metadata/elements.js';
import type { Class, Type } from '../metadata/types.js';
import type { ScanOptions } from '../platform/platform.js';
import type { CloseOptions, Container } from '../spi/container.js';

/** What a call of the `Bootstrap` says about the one bean that it adds. */
interface Wiring {
  readonly type: Type;
  readonly scope: Annotation | undefined;
  readonly qualifiers: readonly Annotation[] | undefined;
  /** Whether it takes the place of the beans with its type and qualifiers. */
  readonly replaces?: boolean;
}

/** A bean that `value`, `replaceValue`, `factory` or `alias` added. */
export interface SuppliedBean extends Wiring {
  readonly kind: 'value' | 'factory';
  readonly value?: unknown;
  readonly produce?: ProduceFunction;
  readonly dispose?: Callable | undefined;
  /** Set for an alias. */
  readonly target?: Injectable;
}

/** A bean that `provide` or `replace` added. */
export interface ProvidedClass extends Wiring {
  readonly kind: 'class';
  readonly beanClass: Class;
  readonly inject: readonly Injectable[] | undefined;
}

export interface ScannedFolder {
  readonly kind: 'scan';
  readonly directory: string | URL;
  readonly options: ScanOptions;
}

/** Where beans come from. One list holds all kinds, because the order added breaks ties. */
export type BeanSource =
  Class | { readonly kind: 'module'; readonly namespace: object } | ScannedFolder | SuppliedBean | ProvidedClass;

export type EnablementList = 'alternatives' | 'interceptors' | 'decorators';

export const ENABLEMENT_LISTS: readonly EnablementList[] = ['alternatives', 'interceptors', 'decorators'];

/** What a `Bootstrap` has been told. */
export interface Settings extends Record<EnablementList, Class[]> {
  sources: BeanSource[];
  /** The name of the module that added a source or an extension, if one did. */
  moduleNames: Map<object, string>;
  /** Where a source or an extension was added, or a class enabled. Classes and factories have places of their own. */
  calls: Map<object, Locate>;
  usedModules: Set<unknown>;
  extensions: object[];
  properties: Map<string, unknown>;
  id?: string;
  onError?: (error: unknown) => unknown;
  closeOnSignals?: CloseOptions;
  auxiliary?: boolean;
  parent?: Container;
  /** The option of `Bootstrap.parent`. */
  isolated?: boolean;
  /** Set while `initializeSync` runs the phases. */
  synchronous?: boolean;
}

export function emptySettings(): Settings {
  return {
    sources: [],
    moduleNames: new Map(),
    calls: new Map(),
    usedModules: new Set(),
    extensions: [],
    alternatives: [],
    interceptors: [],
    decorators: [],
    properties: new Map(),
  };
}

export function copySettings(settings: Settings): Settings {
  return {
    ...settings,
    sources: [...settings.sources],
    moduleNames: new Map(settings.moduleNames),
    calls: new Map(settings.calls),
    usedModules: new Set(settings.usedModules),
    extensions: [...settings.extensions],
    alternatives: [...settings.alternatives],
    interceptors: [...settings.interceptors],
    decorators: [...settings.decorators],
    properties: new Map(settings.properties),
  };
}
