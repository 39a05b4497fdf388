import { readAttributes } from '../../beans/attributes.js';
import { BeanDefinition } from '../../beans/bean-definition.js';
import { defineClassBean, hasUndescribedConstructor } from '../../beans/class-bean.js';
import { disposeFunction, functionRecipe } from '../../beans/function-recipe.js';
import { definePlainClass } from '../../beans/plain-class.js';
import { count } from '../../errors/failures.js';
import type { Annotation } from '../../metadata/annotation.js';
import { describeAnnotations, includesAnnotation } from '../../metadata/annotation-values.js';
import { hasOtherCopies, isAnnotatedByAnotherCopy } from '../../metadata/declarations.js';
import { NONE } from '../../metadata/lists.js';
import { addTypeClosure } from '../../metadata/type-closure.js';
import { lineageOf } from '../../metadata/type-model.js';
import type { Boot } from '../boot.js';
import { isVetoed, type Candidate } from '../candidates.js';
import type { ProvidedClass, SuppliedBean } from '../settings.js';
import { Alias } from '../wiring/alias.js';
import { Replacements, type Replacement } from '../wiring/replacements.js';

/** The scope and the qualifiers of a call, without those that are neither. */
function acceptedAnnotations(bean: BeanDefinition, wiring: SuppliedBean | ProvidedClass): Annotation[] {
  const { kind, scope, qualifiers = NONE } = wiring;
  const scopes = scope ? [scope] : NONE;
  const accepted = [...bean.vocabulary.ofKind('scope', scopes), ...bean.vocabulary.ofKind('qualifier', qualifiers)];
  if (accepted.length === scopes.length + qualifiers.length) return accepted;
  const refused = describeAnnotations(
    [...scopes, ...qualifiers].filter((given) => !includesAnnotation(accepted, given)),
  );
  const subject = kind === 'class' ? 'the provided class' : `the ${kind} of`;
  bean.addProblem('INVALID_BEAN', `${subject} ${bean.toString()} has ${refused} where it does not belong`, {
    fix: 'give only qualifiers as its qualifiers, and only a scope as its scope; qualifier() makes one, annotation() does not',
  });
  return accepted;
}

function defineSupplied({ registry }: Boot, supplied: SuppliedBean): BeanDefinition {
  const { kind, type, value, produce, dispose, target, replaces } = supplied;
  const bean = new (target ? Alias : BeanDefinition)(registry, kind, Object, type, undefined, undefined);
  readAttributes(bean, acceptedAnnotations(bean, supplied), target || replaces ? [type] : addTypeClosure([], type));
  if (bean instanceof Alias) bean.pointTo(target!);
  else bean.recipe = produce ? functionRecipe(bean, produce) : { kind: 'value', points: [], value };
  if (dispose) bean.disposal = disposeFunction(bean, (product) => dispose(product));
  return bean;
}

function narrowToProvidedType(bean: BeanDefinition, provided: ProvidedClass): void {
  const { plain } = bean;
  acceptedAnnotations(bean, provided);
  bean.provided = true;
  bean.attributes = { ...bean.attributes, types: provided.type === Object ? [Object] : [provided.type, Object] };
  bean.plain = plain && bean.problems.length === 0;
}

/** A class that is several beans still has its producers and its static observers once. */
function dropRepeatedMembers(beans: readonly BeanDefinition[]): void {
  const seen = new Set(beans.filter((bean) => !bean.vetoed && !bean.provided).map(({ beanClass }) => beanClass));
  for (const bean of beans.filter(({ provided }) => provided)) {
    if (seen.has(bean.beanClass)) {
      bean.producers = bean.disposers = NONE;
      bean.observers = bean.observers.filter(({ annotated }) => !annotated!.static);
    } else if (!bean.vetoed) seen.add(bean.beanClass);
  }
}

function excludeUndescribed({ candidates, problems, registry }: Boot, candidate: Candidate): void {
  const { type, requested, origin } = candidate;
  const reason = `takes ${count(type.parameters.length, 'constructor parameter')} that nothing describes`;
  const where =
    typeof origin === 'object' && origin.kind === 'class' ? 'the option "inject"' : '@Inject(...) on the class';
  const fix = `list them in ${where}, give them default values, or make it with a producer`;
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
  let mayRepeatMembers = false;
  const replacements: Replacement[] = [];
  const { moduleNames, calls } = boot.settings;
  boot.candidates.all.forEach((candidate) => {
    const bean = candidate.kind === 'type' ? defineType(boot, candidate) : defineSupplied(boot, candidate);
    if (!bean) return;
    beans.push(bean);
    const origin = candidate.kind === 'type' ? candidate.origin : candidate;
    if (moduleNames.size > 0) bean.module = origin && moduleNames.get(origin);
    if (typeof origin !== 'object' || !('type' in origin)) return;
    bean.call = calls.get(origin);
    if (origin.kind === 'class') narrowToProvidedType(bean, origin);
    mayRepeatMembers ||= bean.provided && !bean.plain;
    const { type, qualifiers = NONE, replaces } = origin;
    if (replaces) replacements.push({ bean, type, qualifiers, replaced: [] });
  });
  boot.candidates.excludeUnannotated();
  if (replacements.length > 0) new Replacements(boot, replacements).apply(beans);
  if (mayRepeatMembers) dropRepeatedMembers(beans);
  return beans;
}
