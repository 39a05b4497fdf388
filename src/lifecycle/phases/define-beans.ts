import { readAttributes } from '../../beans/attributes.js';
import { BeanDefinition } from '../../beans/bean-definition.js';
import { defineClassBean, hasUndescribedConstructor } from '../../beans/class-bean.js';
import { disposeFunction, functionRecipe } from '../../beans/function-recipe.js';
import { definePlainClass } from '../../beans/plain-class.js';
import { count } from '../../errors/failures.js';
import { describeAnnotations, includesAnnotation } from '../../metadata/annotation-values.js';
import { hasOtherCopies, isAnnotatedByAnotherCopy } from '../../metadata/declarations.js';
import { addTypeClosure } from '../../metadata/type-closure.js';
import { lineageOf } from '../../metadata/type-model.js';
import type { Boot } from '../boot.js';
import { isVetoed, type Candidate } from '../candidates.js';
import type { SuppliedBean } from '../settings.js';

function defineSupplied({ registry }: Boot, supplied: SuppliedBean): BeanDefinition {
  const { kind, type, scope, qualifiers, value, produce, dispose } = supplied;
  const bean = new BeanDefinition(registry, kind, Object, type, undefined, undefined);
  const { vocabulary } = registry;
  const accepted = [...vocabulary.ofKind('scope', [scope]), ...vocabulary.ofKind('qualifier', qualifiers)];
  const refused = describeAnnotations([scope, ...qualifiers].filter((given) => !includesAnnotation(accepted, given)));
  if (refused !== '') {
    bean.addProblem('INVALID_BEAN', `the ${kind} of ${bean.toString()} has ${refused} where it does not belong`, {
      fix: 'give only qualifiers as its qualifiers, and only a scope as its scope',
    });
  }
  readAttributes(bean, accepted, addTypeClosure([], type));
  bean.recipe = produce ? functionRecipe(bean, produce) : { kind: 'value', points: [], value };
  if (dispose) bean.disposal = disposeFunction(bean, (product) => dispose(product));
  return bean;
}

function excludeUndescribed({ candidates, problems, registry }: Boot, candidate: Candidate): void {
  const { type, requested } = candidate;
  const reason = `takes ${count(type.parameters.length, 'constructor parameter')} that nothing describes`;
  const fix = 'list them in @Inject(...) on the class, give them default values, or make it with a producer';
  candidates.exclude(candidate.type, reason, fix);
  const hasScope = registry.vocabulary.ofKind('scope', type.annotations).length > 0;
  if (requested || hasScope) problems.add('INVALID_BEAN', `${candidates.describe(type)} ${reason}`, { fix });
}

function excludeVetoed({ candidates }: Boot, { type, veto }: Candidate): void {
  const fix = `add another bean of this type, or ${veto ? 'lift the veto' : 'remove @Vetoed'}`;
  candidates.exclude(type, veto ?? 'is @Vetoed', fix);
}

function excludeForeign({ candidates, problems }: Boot, candidate: Candidate): void {
  const reason = 'was annotated by a second copy of Sinter';
  const fix = 'install Sinter once: run "npm ls sinter" and "npm dedupe", and make it a peer dependency of libraries';
  candidates.exclude(candidate.type, reason, fix);
  problems.add('DUPLICATE_LIBRARY', `${candidates.describe(candidate.type)} ${reason}`, { fix });
}

function isForeign({ type }: Candidate): boolean {
  return hasOtherCopies() && lineageOf(type.class).some(isAnnotatedByAnotherCopy);
}

function defineType(boot: Boot, candidate: Candidate): BeanDefinition | undefined {
  const { type, veto, source } = candidate;
  if (boot.extensionInstances.has(type.class)) return undefined;
  const plain = veto === undefined && !isForeign(candidate) && definePlainClass(boot.registry, type, source);
  if (plain) return plain;
  if (isVetoed(candidate)) excludeVetoed(boot, candidate);
  else if (isForeign(candidate)) excludeForeign(boot, candidate);
  else if (hasUndescribedConstructor(type)) excludeUndescribed(boot, candidate);
  else return defineClassBean(boot.registry, type, source);
  return undefined;
}

/** Turns the candidates into definitions, in the order added. None of them is enabled yet. */
export function defineBeans(boot: Boot): BeanDefinition[] {
  const beans: BeanDefinition[] = [];
  boot.candidates.all.forEach((candidate) => {
    const bean = candidate.kind === 'type' ? defineType(boot, candidate) : defineSupplied(boot, candidate);
    if (bean) beans.push(bean);
  });
  boot.candidates.excludeUnannotated();
  return beans;
}
