import { all, type Dependency, Emitter, Inject, type Injectable, Instance, optional, type Type } from 'sinter';
import { type Annotated, isType } from 'sinter/spi';

function declaredDependency(element: Annotated | undefined): Injectable | undefined {
  return element?.get(Inject)?.value[0];
}

/** The class or token that the class itself injects into a field or parameter, if it says so plainly. */
export function declaredType(element: Annotated | undefined): Type | undefined {
  const declared = declaredDependency(element);
  const type: unknown = isType(declared) ? declared : (declared as Dependency | undefined)?.type;
  return isType(type) ? type : undefined;
}

/** A dependency on `type` that is as optional, plural or lazy as the class declared it. */
export function retyped(element: Annotated | undefined, type: Type): Injectable {
  switch ((declaredDependency(element) as Partial<Dependency> | undefined)?.kind) {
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
