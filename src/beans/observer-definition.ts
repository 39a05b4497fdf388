import type { Annotation } from '../metadata/annotation.js';
import type { Member } from '../metadata/elements.js';
import { NONE } from '../metadata/lists.js';
import type { Reception } from '../metadata/member-annotations.js';
import { nameOf, type Class, type Type } from '../metadata/types.js';
import type { EventMetadata, ObserverMethod } from '../spi/observer.js';
import type { BeanDefinition } from './bean-definition.js';
import type { Point } from './point.js';
import type { MethodCall } from './recipe.js';

export const DEFAULT_OBSERVER_PRIORITY = 2500;

export type Notify = (event: unknown, metadata: EventMetadata) => unknown;

/** What `ProcessObserverMethod` can change. */
export interface ObserverSettings {
  readonly observedTypes: readonly Type[];
  readonly qualifiers: readonly Annotation[];
  readonly priority: number;
  readonly async: boolean;
  readonly reception: Reception;
  readonly beanClass: Class;
  readonly annotations: readonly Annotation[];
  /** Called in place of the method, if there is one. */
  readonly notifyWith: Notify | undefined;
}

/** Where an observer comes from. Its changed copies share this object. */
export interface ObserverOrigin {
  readonly bean?: BeanDefinition;
  readonly call?: MethodCall;
  readonly source: string | undefined;
  /** Calls the method. The running container supplies it. */
  invoke?: (observer: ObserverDefinition, event: unknown, metadata: EventMetadata) => unknown;
  /** How the running container notifies it, for other containers that it is attached to. */
  home?: unknown;
}

export const OBSERVER_DEFAULTS: ObserverSettings = {
  observedTypes: NONE,
  qualifiers: NONE,
  priority: DEFAULT_OBSERVER_PRIORITY,
  async: false,
  reception: 'always',
  beanClass: Object,
  annotations: NONE,
  notifyWith: undefined,
};

export class ObserverDefinition implements ObserverMethod {
  readonly observedTypes: readonly Type[];
  readonly qualifiers: readonly Annotation[];
  readonly priority: number;
  readonly async: boolean;
  readonly reception: Reception;
  readonly beanClass: Class;
  readonly annotations: readonly Annotation[];
  readonly notifyWith: Notify | undefined;

  constructor(
    readonly origin: ObserverOrigin,
    settings: ObserverSettings,
  ) {
    this.observedTypes = settings.observedTypes;
    this.qualifiers = settings.qualifiers;
    this.priority = settings.priority;
    this.async = settings.async;
    this.reception = settings.reception;
    this.beanClass = settings.beanClass;
    this.annotations = settings.annotations;
    this.notifyWith = settings.notifyWith;
  }

  get observedType(): Type {
    return this.observedTypes[0] ?? Object;
  }

  get declaringBean(): BeanDefinition | undefined {
    return this.origin.bean;
  }

  get annotated(): Member | undefined {
    return this.origin.call?.member;
  }

  get injectionPoints(): readonly Point[] {
    return this.origin.call?.points.filter((point) => point.declared) ?? NONE;
  }

  get source(): string | undefined {
    return this.origin.source;
  }

  notify(event: unknown, metadata: EventMetadata): unknown {
    return this.notifyWith ? this.notifyWith(event, metadata) : this.origin.invoke?.(this, event, metadata);
  }

  toString(): string {
    const { bean, call, source } = this.origin;
    if (bean && call) return bean.describeMember(call.member);
    const owner = this.beanClass === Object ? '' : ` in ${nameOf(this.beanClass)}`;
    return `the observer of ${nameOf(this.observedType)}${owner} from extension "${source}"`;
  }
}
