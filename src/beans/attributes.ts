import type { Annotation } from '../metadata/annotation.js';
import { describeAnnotations, distinctAnnotations } from '../metadata/annotation-values.js';
import { Alternative, Dependent, Implements, Named, Priority, Typed } from '../metadata/built-in-annotations.js';
import { NONE } from '../metadata/lists.js';
import { addTypeClosure } from '../metadata/type-closure.js';
import { nameOf, type Type, type TypeRef } from '../metadata/types.js';
import type { BeanAttributes } from '../spi/bean.js';
import type { BeanDefinition } from './bean-definition.js';
import { completeQualifiers, isUnnamed, withDefaultName } from './qualifiers.js';
import { readTypeRef } from './read-point.js';
import { expandStereotypes } from './stereotypes.js';

const NO_STEREOTYPES = { stereotypes: NONE, held: NONE };

function listedTypes(bean: BeanDefinition, { type, value }: Annotation): Type[] {
  const place = (): string => `@${type.name} on ${bean.toString()}`;
  return (value as readonly TypeRef[]).flatMap((reference) => readTypeRef(reference, bean, place) ?? []);
}

/** Completes `types` with what the bean's annotations implement, and cuts them down to what `Typed` lists. */
export function readTypes(bean: BeanDefinition, types: Type[]): readonly Type[] {
  for (const annotation of bean.annotations) {
    if (annotation.type === Implements) for (const type of listedTypes(bean, annotation)) addTypeClosure(types, type);
  }
  types = types.includes(Object) ? types : types.concat(Object);
  const typed = bean.get(Typed);
  if (!typed) return types;

  const listed = listedTypes(bean, typed);
  for (const stranger of listed.filter((type) => !types.includes(type))) {
    bean.addProblem(
      'INVALID_BEAN',
      `@Typed on ${bean.toString()} lists ${nameOf(stranger)}, which is not one of its types`,
      {
        types: types.map(nameOf).join(', '),
        fix: `add @Implements(${nameOf(stranger)}), or take it off the list`,
      },
    );
  }
  return [...new Set([...listed, Object])];
}

/** The one scope or priority among `own`, or else the one that the stereotypes agree on. */
function agreed(bean: BeanDefinition, noun: string, own: Annotation[], held: Annotation[]): Annotation | undefined {
  const found = own.length > 0 ? own : held;
  if (found.length > 1 && distinctAnnotations(found).length > 1) {
    const list = describeAnnotations(distinctAnnotations(found));
    if (own.length > 0)
      bean.addProblem('INVALID_BEAN', `${bean.toString()} has more than one ${noun}: ${list}`, { fix: 'keep one' });
    else {
      bean.addProblem('INVALID_STEREOTYPE', `the stereotypes of ${bean.toString()} disagree on its ${noun}: ${list}`, {
        fix: `state the ${noun} on the bean itself`,
      });
    }
  }
  return found[0];
}

function defaultName(bean: BeanDefinition): string {
  if (bean.annotated && 'name' in bean.annotated) return String(bean.annotated.name).replace(/^#/, '');
  return nameOf(bean.declaredType).replace(/^./u, (first) => first.toLowerCase());
}

function readQualifiers(
  bean: BeanDefinition,
  own: Annotation[],
  held: readonly Annotation[],
): Pick<BeanAttributes, 'name' | 'qualifiers'> {
  const declared = own.some(isUnnamed) ? withDefaultName(own, defaultName(bean)) : own;
  let name = declared.find(({ type }) => type === Named)?.value as string | undefined;
  for (const qualifier of bean.vocabulary.ofKind('qualifier', held)) {
    if (qualifier.type === Named) name ??= defaultName(bean);
    else if (!declared.some(({ type }) => type === qualifier.type)) declared.push(qualifier);
  }
  return { name, qualifiers: completeQualifiers(declared) };
}

function isPriority({ type }: Annotation): boolean {
  return type === Priority;
}

/** Works out a bean's attributes from the annotations of its class or member. `types` starts its list of types. */
export function readAttributes(bean: BeanDefinition, annotations: readonly Annotation[], types: Type[]): void {
  const { vocabulary } = bean;
  const roots = vocabulary.ofKind('stereotype', annotations).map(({ type }) => type);
  const { stereotypes, held } = roots.length > 0 ? expandStereotypes(bean, roots) : NO_STEREOTYPES;
  bean.annotations = held.length > 0 ? [...annotations, ...held] : annotations;
  const { name, qualifiers } = readQualifiers(bean, vocabulary.ofKind('qualifier', annotations), held);
  const scope = agreed(bean, 'scope', vocabulary.ofKind('scope', annotations), vocabulary.ofKind('scope', held));
  const priority = bean.has(Priority)
    ? agreed(bean, 'priority', annotations.filter(isPriority), held.filter(isPriority))
    : undefined;
  bean.attributes = {
    types: readTypes(bean, types),
    qualifiers,
    scope: scope?.type ?? Dependent,
    name,
    stereotypes,
    alternative: bean.has(Alternative),
    priority: priority?.value as number | undefined,
  };
}
