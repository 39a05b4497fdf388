import type { Annotation } from '../metadata/annotation.js';
import { describeAnnotations, distinctAnnotations } from '../metadata/annotation-values.js';
import type { BeanDefinition } from './bean-definition.js';
import { expandStereotypes } from './stereotypes.js';
import type { Vocabulary } from './vocabulary.js';

/** The bindings among `annotations`, with all that they carry. */
export function withCarriedBindings(vocabulary: Vocabulary, annotations: readonly Annotation[]): Annotation[] {
  const bindings = new Set(vocabulary.ofKind('interceptorBinding', annotations));
  for (const { type } of bindings) {
    for (const carried of vocabulary.ofKind('interceptorBinding', vocabulary.traitsOf(type).carries))
      bindings.add(carried);
  }
  return distinctAnnotations([...bindings]);
}

/** A nearer binding hides farther ones of its kind. Other kinds add up. */
export function overrideBindings(near: readonly Annotation[], far: readonly Annotation[]): Annotation[] {
  return [...near, ...far.filter((binding) => !near.some(({ type }) => type === binding.type))];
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
