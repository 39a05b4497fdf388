import type { AnnotationLike } from '../metadata/annotation.js';
import { requireFunction } from '../metadata/arguments.js';
import { Observes, type LifecycleFilter } from '../metadata/member-annotations.js';
import { readType } from '../metadata/read-type.js';
import { dereference, isClass, isObject, type Class, type TypeRef, type ValueOf } from '../metadata/types.js';
import type { BeanManager } from './bean-manager.js';
import { LifecycleEvent } from './lifecycle-events.js';

/** The options of an extension's observer. */
export interface ObserveOptions extends LifecycleFilter {
  /** Smaller runs first, across all extensions. The default is 2500. */
  readonly priority?: number;
  /** For an ordinary event: the qualifiers that it must have. The default is none. */
  readonly qualifiers?: readonly AnnotationLike[];
  /** For an ordinary event: whether to hear it as `ObservesAsync` does. The default is false. */
  readonly async?: boolean;
}

/** Registers an observer of a lifecycle event, which boot awaits, or of an ordinary event. */
export type Observe = <K extends TypeRef>(
  event: K,
  handler: (event: ValueOf<K>, manager: BeanManager) => unknown,
  options?: ObserveOptions,
) => void;

/** An extension written as a function. Made by `defineExtension`. */
export class Extension {
  constructor(
    /** Names it in messages. */
    readonly name: string,
    /** Registers its observers, once for each boot. */
    readonly setup: (on: Observe) => unknown,
  ) {}
}

/** Defines an extension. `setup` runs once for each boot, so state belongs inside it. */
export function defineExtension(name: string, setup: (on: Observe) => unknown): Extension {
  if (typeof name !== 'string' || name === '') {
    throw new TypeError("defineExtension() needs a name first, as in defineExtension('audit', (on) => {}).");
  }
  return new Extension(name, requireFunction(setup, `defineExtension('${name}')`));
}

export function isLifecycleEventType(type: unknown): type is Class<LifecycleEvent> {
  return isClass(type) && (type === LifecycleEvent || type.prototype instanceof LifecycleEvent);
}

/** Whether `value` comes from `defineExtension`, or is a class that observes a lifecycle event, or an instance of one. */
export function isExtension(value: unknown): value is object {
  if (value instanceof Extension) return true;
  const type: unknown = isClass(value) ? value : isObject(value) && value.constructor;
  if (!isClass(type)) return false;
  return readType(type).members.some(({ annotations, parameters }) =>
    annotations.some(({ type, value }) => {
      if (type !== Observes) return false;
      const { types } = value as { types: readonly TypeRef[] };
      return [...types.map(dereference), parameters[0]?.reflectedType].some(isLifecycleEventType);
    }),
  );
}
