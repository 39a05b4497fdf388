import type { BeanDefinition } from '../../beans/bean-definition.js';
import type { AnnotationType } from '../../metadata/annotation.js';
import { AutoClose } from '../../metadata/built-in-annotations.js';
import type { Callable, Member } from '../../metadata/elements.js';
import type { LiveInstances } from '../events/live-instances.js';
import type { Runtime } from '../runtime.js';
import type { Boxed } from './injector.js';
import { NOW } from './managed.js';

/** Gives the value for an injection point that needs neither an owner nor to know where it goes. */
export interface Supplier {
  /** The value, once it can no longer change. */
  readonly ready?: unknown;
  /** Set where each call makes a new value from this plan. */
  readonly inlinable?: Plan | undefined;
  supply(): unknown;
}

export function take(supplier: Supplier): unknown {
  return supplier.ready !== undefined ? supplier.ready : supplier.supply();
}

/** The making of a bean that has nothing to await, wrap or destroy. */
export interface Plan {
  readonly target: Callable;
  /** Whether `target` is a constructor. Otherwise it is a function, whose result may not be a promise. */
  readonly constructs: boolean;
  /** The arguments, and then a value for each field. */
  readonly inputs: readonly Supplier[];
  readonly fields: readonly Member[];
  readonly refusePromise: (promise: Promise<unknown>) => never;
}

function needsDestruction(bean: BeanDefinition): boolean {
  const { recipe } = bean;
  if (recipe.kind === 'value') return false;
  if (bean.disposal || bean.has(AutoClose) || bean.interception?.preDestroy.advice.length) return true;
  return recipe.kind === 'class' && (recipe.preDestroy.length > 0 || recipe.replacement !== undefined);
}

function supplyTheLongWay(this: Binding): unknown {
  const { injector, creator } = this.runtime;
  return this.dependent || this.proxied ? (injector.reference(this, NOW) as Boxed).value : creator.instanceOf(this);
}

/** A bean in a running container, with everything that lookups have learned about it. */
export class Binding implements Supplier {
  /** The proxy, or the singleton once it exists. */
  ready: unknown = undefined;
  supply: () => unknown = supplyTheLongWay;
  /** The instance of a singleton or application-scoped bean, without its decorators. */
  instance: unknown = undefined;
  /** The short way to make an instance: `null` if there is none, and `undefined` until the linker has looked. */
  make: (() => unknown) | null | undefined = undefined;
  inlinable: Plan | undefined = undefined;
  /** Set for a dependent bean with an observer that goes to existing instances. */
  live: LiveInstances | undefined = undefined;
  readonly scope: AnnotationType;
  readonly dependent: boolean;
  readonly global: boolean;
  readonly proxied: boolean;
  readonly async: boolean;
  readonly hasDestructor: boolean;

  constructor(
    readonly runtime: Runtime,
    readonly bean: BeanDefinition,
    /** Where a store keeps its instance. */
    readonly slot: number,
  ) {
    this.scope = bean.scope;
    this.dependent = bean.dependent;
    this.global = bean.global;
    this.proxied = bean.proxied;
    this.async = bean.async;
    this.hasDestructor = !bean.plain && needsDestruction(bean);
  }

  /** Forgets the plan, and whatever was generated from it. */
  unlink(): void {
    this.inlinable = this.make = undefined;
    this.supply = supplyTheLongWay;
  }
}
