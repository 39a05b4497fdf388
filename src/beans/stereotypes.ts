import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import { describeAnnotations } from '../metadata/annotation-values.js';
import { ApplicationScoped, Eager, Named, Singleton } from '../metadata/built-in-annotations.js';
import type { BeanDefinition } from './bean-definition.js';

function checkStereotype(bean: BeanDefinition, stereotype: AnnotationType, held: readonly Annotation[]): void {
  const refuse = (what: string, fix: string): void =>
    bean.addProblem('INVALID_STEREOTYPE', `the stereotype @${stereotype.name} holds ${what}`, { fix });
  const scopes = bean.vocabulary.ofKind('scope', held);
  if (new Set(scopes).size > 1) refuse(`two scopes: ${describeAnnotations(scopes)}`, 'keep one');
  if (held.some(({ type, value }) => type === Named && value !== undefined)) {
    refuse('a @Named with a value', 'write Named() without one, since each bean needs a name of its own');
  }
  const forbidding = scopes.find(({ type }) => type !== Singleton && type !== ApplicationScoped);
  if (forbidding && held.some(({ type }) => type === Eager)) {
    refuse(`@Eager beside @${forbidding.type.name}`, 'drop Eager(), or use Singleton() or ApplicationScoped()');
  }
}

/** Follows stereotypes to any depth. Gives all of them, and the other annotations that they hold. */
export function expandStereotypes(
  bean: BeanDefinition,
  roots: readonly AnnotationType[],
): { stereotypes: AnnotationType[]; held: Annotation[] } {
  const stereotypes = new Set(roots);
  const held: Annotation[] = [];
  for (const stereotype of stereotypes) {
    const { carries } = bean.vocabulary.traitsOf(stereotype);
    checkStereotype(bean, stereotype, carries);
    for (const annotation of carries) {
      if (bean.vocabulary.traitsOf(annotation.type).kind === 'stereotype') stereotypes.add(annotation.type);
      else held.push(annotation);
    }
  }
  return { stereotypes: [...stereotypes], held };
}
