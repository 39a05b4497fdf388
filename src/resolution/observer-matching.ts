import type { Annotation } from '../metadata/annotation.js';
import { distinctAnnotations, includesAll } from '../metadata/annotation-values.js';
import { Any, ApplicationScoped } from '../metadata/built-in-annotations.js';
import { addTypeClosure, typeClosure } from '../metadata/type-closure.js';
import { isClass, type Class, type Type } from '../metadata/types.js';
import { orDefault } from '../beans/qualifiers.js';
import { ScopeEvent, Shutdown, Startup, type ObserverMethod } from '../spi/observer.js';

/** The payload's class. Its `constructor` property could be data, so the prototype is asked. */
export function classOfPrototype(prototype: unknown): Class {
  const constructor: unknown = (prototype as object | null)?.constructor;
  return isClass(constructor) ? constructor : Object;
}

/** An event always has `Any`, and `Default` if it was fired with no qualifier. */
export function eventQualifiers(selected: readonly Annotation[]): Annotation[] {
  return distinctAnnotations([Any(), ...orDefault(selected)]);
}

export function eventTypes(payloadClass: Class, emitterType: Type): readonly Type[] {
  return addTypeClosure([...typeClosure(payloadClass)], emitterType);
}

export function hears(observer: ObserverMethod, types: readonly Type[], qualifiers: readonly Annotation[]): boolean {
  return observer.observedTypes.some((type) => types.includes(type)) && includesAll(qualifiers, observer.qualifiers);
}

/** Ascending priority. The sort is stable, so ties stay in the order added. */
export function inDeliveryOrder<O extends { readonly priority: number }>(observers: readonly O[]): O[] {
  return observers.toSorted((a, b) => a.priority - b.priority);
}

/** Whether the observer hears only events that boot and close await. */
export function hearsOnlyAwaitedEvents({ observedTypes, qualifiers }: ObserverMethod): boolean {
  const ofApplication = qualifiers.some(({ value }) => value === ApplicationScoped);
  const isAwaited = (type: Type): boolean =>
    type === Startup || type === Shutdown || (ofApplication && (type === ScopeEvent || type === Object));
  return observedTypes.every(isAwaited);
}
