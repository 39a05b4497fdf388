import type { Annotation } from '../../metadata/annotation.js';
import { Alternative, Priority, Specializes, Vetoed } from '../../metadata/built-in-annotations.js';
import { Inject } from '../../metadata/member-annotations.js';
import { readType } from '../../metadata/read-type.js';
import { TypeModel } from '../../metadata/type-model.js';
import type { ProvidedClass } from '../settings.js';

/** The class as if the options were written on it. Naming it selects it, so what would hold it back is left out. */
export function readProvidedClass({ beanClass, scope, qualifiers, inject, replaces }: ProvidedClass): TypeModel {
  const written = readType(beanClass);
  const isOverridden = ({ type }: Annotation): unknown =>
    type === Vetoed ||
    type === Specializes ||
    (type === Alternative && (replaces || !written.has(Priority))) ||
    (scope && type.kind === 'scope') ||
    (qualifiers && type.kind === 'qualifier') ||
    (inject && type === Inject);
  const signature = inject && { type: Inject, value: inject };
  const annotations = [...written.annotations.filter((own) => !isOverridden(own)), ...(qualifiers ?? [])];
  if (scope) annotations.push(scope);
  if (signature) annotations.push(signature);
  return new TypeModel(beanClass, undefined, annotations, signature ?? written.signature, written.members);
}
