import { ObservesFilter } from '../metadata/built-in-annotations.js';
import type { Member } from '../metadata/elements.js';
import { readType } from '../metadata/read-type.js';
import type { TypeModel } from '../metadata/type-model.js';
import type { Class } from '../metadata/types.js';
import { classOfPrototype } from './observer-matching.js';

/** The members that bear `ObservesFilter`, by id. */
export type Filters = ReadonlyMap<string, Member>;

const eventFilters = new WeakMap<Class, Filters>();

export function readFilters({ members }: TypeModel): Filters {
  return new Map(
    members.flatMap((member) => member.getAll(ObservesFilter).map(({ value }) => [value, member] as const)),
  );
}

/** Whether the observer's instance and the event agree on every id that they share. */
export function passesFilters(filters: Filters, instance: unknown, event: unknown): boolean {
  if (filters.size === 0) return true;
  const eventClass = classOfPrototype(Object.getPrototypeOf(event));
  if (!eventFilters.has(eventClass)) eventFilters.set(eventClass, readFilters(readType(eventClass)));
  return [...eventFilters.get(eventClass)!].every(([id, ofEvent]) => {
    const ofObserver = filters.get(id);
    return !ofObserver || ofObserver.evaluate(instance) === ofEvent.evaluate(event);
  });
}
