import type { Annotation, AnnotationDecorator, AnnotationType } from '../metadata/annotation.js';
import { defineAnnotationType } from '../metadata/annotation-types.js';
import { describeAnnotations, distinctAnnotations } from '../metadata/annotation-values.js';
import { requireClass } from '../metadata/arguments.js';
import type { Class } from '../metadata/types.js';
import type { BeanDefinition } from './bean-definition.js';
import { expandStereotypes } from './stereotypes.js';
import type { Vocabulary } from './vocabulary.js';

let named = false;

/** Whether any code has used `Interceptors`. Until then boot need not look for it. */
export function namesInterceptors(): boolean {
  return named;
}

/**
 * Names the interceptors of a class or method, outermost first. They run before those that bindings select, and need no
 * `Interceptor`, binding or priority, nor to be added to the container.
 */
export const Interceptors: AnnotationType<readonly Class[]> &
  ((...interceptors: readonly Class[]) => AnnotationDecorator<readonly Class[]>) = defineAnnotationType(
  'Interceptors',
  { kind: 'interceptorBinding', repeatable: true },
  (classes) => {
    named = true;
    return classes.map((type) => requireClass(type, 'Interceptors()'));
  },
);

/** The bindings among `annotations`, with all that they carry. Each class that `Interceptors` names is one binding. */
export function withCarriedBindings(vocabulary: Vocabulary, annotations: readonly Annotation[]): Annotation[] {
  const bindings = vocabulary.ofKind('interceptorBinding', annotations);
  const types = new Set(bindings.map(({ type }) => type));
  for (const type of types) {
    for (const carried of vocabulary.ofKind('interceptorBinding', vocabulary.traitsOf(type).carries)) {
      bindings.push(carried);
      types.add(carried.type);
    }
  }
  if (!types.has(Interceptors)) return distinctAnnotations(bindings);
  const split = (binding: Annotation): Annotation | Annotation[] =>
    binding.type === Interceptors ? (binding.value as Class[]).map((type) => Interceptors(type)) : binding;
  return distinctAnnotations(bindings.flatMap(split));
}

/** A nearer binding hides farther ones of its kind. Other kinds add up, as do named interceptors, the farther first. */
export function overrideBindings(near: readonly Annotation[], far: readonly Annotation[]): Annotation[] {
  const outer = far.filter(({ type }) => type === Interceptors);
  const nearer = outer.length > 0 ? distinctAnnotations([...outer, ...near]) : near;
  return [...nearer, ...far.filter((binding) => !nearer.some(({ type }) => type === binding.type))];
}

/** The effective bindings of a class or method: its own, and those of its stereotypes. */
export function readBindings(
  bean: BeanDefinition,
  annotations: readonly Annotation[],
  place: () => string,
): Annotation[] {
  const { vocabulary } = bean;
  const stereotypes = vocabulary.ofKind('stereotype', annotations).map(({ type }) => type);
  const bindings = overrideBindings(
    withCarriedBindings(vocabulary, annotations),
    withCarriedBindings(vocabulary, expandStereotypes(bean, stereotypes).held),
  );
  for (const { type } of bindings) {
    const rivals = bindings.filter((binding) => binding.type === type);
    if (rivals.length === 1 || type.traits.repeatable) continue;
    bean.addProblem('INVALID_INTERCEPTION', `${place()} gets conflicting bindings: ${describeAnnotations(rivals)}`, {
      fix: 'make the stereotypes and carried bindings agree, or put the binding on the class or method itself',
    });
  }
  return bindings;
}
