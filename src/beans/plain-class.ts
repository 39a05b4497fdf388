// The short way to define a class, for those that are `BeanDefinition.plain`. It gives what the long way would.
import type { AnnotationType } from '../metadata/annotation.js';
import { Dependent, Implements } from '../metadata/built-in-annotations.js';
import { Inject } from '../metadata/member-annotations.js';
import { lineageOf, type TypeModel } from '../metadata/type-model.js';
import { isType, parentOf } from '../metadata/types.js';
import { readTypes } from './attributes.js';
import { BeanDefinition, plainAttributes, type Setting } from './bean-definition.js';

/** Gives `undefined` if the class is not plain. */
export function definePlainClass(
  setting: Setting,
  type: TypeModel,
  source: string | undefined,
): BeanDefinition | undefined {
  const { annotations, dependencies } = type;
  if (type.members.length > 0 || !dependencies?.every(isType) || type.class === Object) return undefined;
  let scope: AnnotationType | undefined;
  let hasMoreTypes = false;
  for (let index = 0; index < annotations.length; index++) {
    const borne = annotations[index]!.type;
    if (borne === Implements) hasMoreTypes = true;
    else if (!scope && borne.kind === 'scope' && borne.traits.requires === undefined) scope = borne;
    else if (borne !== Inject) return undefined;
  }

  const bean = new BeanDefinition(setting, 'class', type.class, type.class, type, source);
  bean.annotations = annotations;
  const standsAlone = !hasMoreTypes && !parentOf(type.class);
  const types = standsAlone ? [type.class, Object] : readTypes(bean, lineageOf(type.class).reverse());
  bean.attributes = plainAttributes(types, scope ?? Dependent);
  bean.plain = bean.faults.length === 0;
  return bean;
}
