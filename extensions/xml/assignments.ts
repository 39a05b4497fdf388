import type { InjectionTarget } from 'sinter/spi';
import { FileError, type Place } from '../files/file-error.js';
import { suggestNearest } from '../files/nearest.js';
import { type InlineInstances, realize, type Value } from './values.js';

/** What a file does to a field once there is an instance. */
export interface Assignment {
  readonly name: string;
  /** The field, as messages name it. */
  readonly target: string;
  readonly place: Place;
  /** Absent if the field is only to be checked. */
  readonly value: Value | undefined;
  /** Whether boot already knew that the name is a field. */
  readonly isCertain: boolean;
  /** The hidden field that the container injects the value's inline beans into. */
  readonly inbox?: symbol;
}

/** Sets fields before injection, so that initializers and post-construct callbacks see them. */
export function assigning(original: InjectionTarget, assignments: readonly Assignment[]): InjectionTarget {
  return {
    produce: () => original.produce(),
    inject(instance): unknown {
      for (const assignment of assignments) assign(instance as object, assignment);
      return original.inject(instance);
    },
    postConstruct: (instance) => original.postConstruct(instance),
    preDestroy: (instance) => original.preDestroy(instance),
  };
}

function assign(instance: object, { name, target, place, value, isCertain, inbox }: Assignment): void {
  if (!isCertain && !(name in instance)) {
    const fix = suggestNearest(name, Object.keys(instance)) || '; declare it in the class';
    throw new FileError(place, `there is no field ${target}${fix}`);
  }
  if (!value) return;
  const write = (beans?: InlineInstances): void => {
    if (Reflect.set(instance, name, realize(value, Reflect.get(instance, name), target, beans))) return;
    throw new FileError(place, `${target} is read-only`);
  };
  if (!inbox) return write();
  // Inline beans go through injection, which validates them at boot and destroys them with their owner.
  Object.defineProperty(instance, inbox, {
    configurable: true,
    set(beans: InlineInstances): void {
      Reflect.deleteProperty(instance, inbox);
      write(beans);
    },
  });
}
