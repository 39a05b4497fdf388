import { all, type Dependency, Emitter, Inject, type Injectable, Instance, optional, type Type } from 'sinter';
import { type Annotated, isType } from 'sinter/spi';
import { itemsOf, type Value, withType } from './values.js';

/** What the class itself injects into a field or parameter. */
function declaredDependency(element: Annotated | undefined): Partial<Pick<Dependency, 'kind' | 'type'>> {
  const declared = element?.get(Inject)?.value[0];
  return isType(declared) ? { type: declared } : ((declared as Dependency | undefined) ?? {});
}

/** Converts a value to what the class would have injected in its place, if the class says so plainly. */
export function asDeclared(value: Value, element: Annotated | undefined, target: string): Value {
  const { kind, type } = declaredDependency(element);
  if (kind !== 'all' || value.kind === 'map') return withType(value, type, target);
  return { kind: 'list', items: itemsOf(value).map((item) => withType(item, type, target)), place: value.place };
}

/** A dependency on `type` that is as optional, plural or lazy as the class declared it. */
export function retyped(element: Annotated | undefined, type: Type): Injectable {
  switch (declaredDependency(element).kind) {
    case 'optional':
      return optional(type);
    case 'all':
      return all(type);
    case 'instance':
      return Instance.of(type);
    case 'emitter':
      return Emitter.of(type);
    default:
      return type;
  }
}
