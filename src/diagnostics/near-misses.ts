import type { BeanDefinition } from '../beans/bean-definition.js';
import { describeBean } from '../beans/describe-bean.js';
import { completeQualifiers, isDistinguishing, isExplicit, ONLY_ANY } from '../beans/qualifiers.js';
import type { Line } from '../errors/block.js';
import type { Mention } from '../errors/mention.js';
import type { Annotation } from '../metadata/annotation.js';
import { describeAnnotations, includesAll, includesAnnotation } from '../metadata/annotation-values.js';
import {
  Alternative,
  Any,
  Decorator,
  Default,
  Implements,
  Interceptor,
  Priority,
  Typed,
  Vetoed,
} from '../metadata/built-in-annotations.js';
import { implementers } from '../metadata/declarations.js';
import { append } from '../metadata/lists.js';
import { readType } from '../metadata/read-type.js';
import { typeClosure } from '../metadata/type-closure.js';
import { dereference, isClass, isType, lineageOf, nameOf, type Class, type Type } from '../metadata/types.js';
import { originalOf } from '../metadata/wrappers.js';
import type { ExplainedExclusion, Registry } from '../resolution/registry.js';
import { excludedBean, mentionAnnotationType, mentionExclusion, saying } from './mentions.js';
import { exampleFor, type Example } from './qualifier-mistakes.js';

const MAX_UNLISTED = 3;

/** Something that almost satisfies a lookup. */
export interface NearMiss {
  readonly line: Line;
  readonly fix: string;
  readonly where?: readonly Line[];
}

/** A near miss whose line does not know yet what it is about. */
type Remark = Omit<NearMiss, 'line'> & { readonly text: string };

function about(subject: Mention | undefined, remark: Remark): NearMiss {
  return { ...remark, line: saying(remark.text, subject) };
}

function namesakeQualifier(bean: BeanDefinition, missing: readonly Annotation[]): Remark | undefined {
  for (const { type: wanted } of missing) {
    const twin = bean.qualifiers.find(({ type }) => type !== wanted && type.name === wanted.name)?.type;
    if (!twin) continue;
    return {
      text: `${bean.toString()} has the type, and another qualifier that is also named @${wanted.name}`,
      where: [mentionAnnotationType(wanted, ' as asked for'), mentionAnnotationType(twin, ` of ${bean.toString()}`)],
      fix: `qualifiers compare by identity: call qualifier('${wanted.name}') once, and import the result in both places`,
    };
  }
  return undefined;
}

function otherQualifiers(bean: BeanDefinition, required: readonly Annotation[], example: Example): Remark | undefined {
  const askFor = (own: readonly Annotation[]): string => `ask for ${describeAnnotations(own)}, as in ${example(own)}`;
  const missing = required.filter((qualifier) => !includesAnnotation(bean.qualifiers, qualifier));
  const name = bean.toString();
  if (missing.length === 0) {
    const explicit = bean.qualifiers.filter(isExplicit);
    if (explicit.length === 0 || required.some(({ type }) => type !== Any)) return undefined;
    return {
      text: `${name} has the type, but its qualifier ${describeAnnotations(explicit)} is explicit`,
      fix: askFor(explicit),
    };
  }
  const namesake = namesakeQualifier(bean, missing);
  if (namesake) return namesake;
  if (missing.length === 1 && missing[0]!.type === Default) {
    const own = bean.qualifiers.filter(isDistinguishing);
    return {
      text: `${name} has the type, but its qualifier ${describeAnnotations(own)} takes away @Default`,
      fix: `${askFor(own)}, or add @Default() to ${name}`,
    };
  }
  const own = bean.qualifiers.filter(({ type }) => type !== Any);
  const lacking = describeAnnotations(missing);
  return {
    text: `${name} has the type with ${describeAnnotations(own)}, but lacks ${lacking}`,
    fix: `${askFor(own)}, or add ${lacking} to ${name}`,
  };
}

function naturalTypes(bean: BeanDefinition): Type[] {
  const implemented = bean.getAll(Implements).flatMap(({ value }) => value.map(dereference).filter(isType));
  return [bean.declaredType, ...implemented].flatMap(typeClosure);
}

const indexes = new WeakMap<Registry, { readonly size: number; readonly byName: Map<string, BeanDefinition[]> }>();

/** The beans that have, or would have, a type of this name. A report asks about every type, so they are indexed. */
function beansWithTypeNamed(registry: Registry, name: string): readonly BeanDefinition[] {
  const { definitions } = registry;
  if (indexes.get(registry)?.size !== definitions.length) {
    const byName = new Map<string, BeanDefinition[]>();
    for (const bean of definitions)
      for (const known of new Set([...bean.types, ...naturalTypes(bean)].map(nameOf))) append(byName, known, bean);
    indexes.set(registry, { size: definitions.length, byName });
  }
  return indexes.get(registry)!.byName.get(name) ?? [];
}

function otherTypes(bean: BeanDefinition, type: Type): Remark | undefined {
  if (bean.types.includes(type)) {
    if (bean.injectable) return undefined;
    return {
      text: `${bean.toString()} has the type, but ${bean.kind}s cannot be injected`,
      fix: 'move what is shared into an ordinary bean',
    };
  }
  const typeName = nameOf(type);
  if (naturalTypes(bean).includes(type)) {
    if (bean.provided) {
      const given = nameOf(bean.types[0]!);
      const text = `${bean.toString()} would have the type, but is provided as ${given} only`;
      return { text, fix: `ask for ${given}, or add alias(${typeName}, ${given})` };
    }
    return bean.has(Typed)
      ? { text: `${bean.toString()} would have the type, but @Typed cuts it`, fix: `list ${typeName} in its @Typed` }
      : {
          text: `${bean.toString()} would have the type, but an extension changed its types`,
          fix: 'see its provenance',
        };
  }
  const namesake = bean.types.find((other) => nameOf(other) === typeName);
  if (namesake) {
    return {
      text: `${describeBean(bean)} has another ${isClass(namesake) ? 'class' : 'token'} that is also named ${typeName}`,
      fix: `types compare by identity: define ${typeName} once and import it, and check that its package is installed only once`,
    };
  }
  return undefined;
}

/** A class that injects or produces a type, such as MailerController or Mailers, is named after it but is not one. */
function dealsIn({ recipe, producers }: BeanDefinition, type: Type): boolean {
  return (
    recipe.points.some((point) => point.type === type && point.declaredQualifiers.length === 0) ||
    producers.some(({ types }) => types.includes(type))
  );
}

/** Interfaces leave no trace at run time, so a name such as SmtpMailer is the only clue. */
function findSimilarNames({ definitions }: Registry, type: Type): NearMiss[] {
  const typeName = nameOf(type);
  const stem = typeName.replace(/^I(?=[A-Z][a-z])/, '');
  if (isClass(type) || stem.length < 3) return [];
  return definitions
    .filter(({ enabled, kind, beanClass }) => enabled && kind === 'class' && nameOf(beanClass).includes(stem))
    .filter((bean) => !bean.types.includes(type) && !otherTypes(bean, type) && !dealsIn(bean, type))
    .map((bean) =>
      about(bean.mention(), {
        text: `${bean.toString()} looks like a ${typeName}, but has no @Implements(${typeName})`,
        fix: `add @Implements(${typeName}) to ${bean.toString()}`,
      }),
    );
}

/** Whether adding the class would be enough. */
function wouldSatisfy(
  { vocabulary }: Registry,
  candidate: Class,
  type: Type,
  qualifiers: readonly Annotation[],
): boolean {
  try {
    if (!typeClosure(candidate).includes(type)) return false;
  } catch {
    // A forward() of a class that has nothing to do with this container is not ready.
    return false;
  }
  const model = readType(candidate);
  if ([Vetoed, Decorator, Interceptor].some((mark) => model.has(mark))) return false;
  if (model.has(Alternative) && !model.has(Priority)) return false;
  return includesAll(completeQualifiers(vocabulary.ofKind('qualifier', model.annotations)), qualifiers);
}

/** The classes that say that they implement the type, but that nobody added. The last loaded come first. */
function findUnlisted(registry: Registry, type: Type, qualifiers: readonly Annotation[]): NearMiss[] {
  const { names, definitions, exclusions } = registry;
  const fitting = implementers().filter(
    (candidate) => !names.has(candidate) && wouldSatisfy(registry, candidate, type, qualifiers),
  );
  if (fitting.length === 0) return [];
  const classes = [...names.all, ...definitions.map(({ beanClass }) => beanClass)].filter(isClass);
  const added = new Set([
    ...classes.flatMap((known) => [...lineageOf(known), originalOf(known)]),
    ...exclusions.map(({ types }) => types[0]),
  ]);
  const unlisted = fitting.filter((candidate) => !added.has(candidate)).reverse();
  return unlisted.slice(0, MAX_UNLISTED).map((candidate) => {
    const subject = names.mentionClass(candidate);
    const choice = isClass(type) && !added.has(type) && type !== candidate ? `${nameOf(type)} itself or ` : '';
    return about(subject, {
      text: `${subject.text} implements ${nameOf(type)}, but was not added`,
      fix: `list ${choice}${subject.text} in Bootstrap.beanClasses(), or export it from a file that scan() or modules() reads`,
    });
  });
}

/** The beans and classes that have the type, or seem to, with the reason why each does not match. The nearest are first. */
export function findNearMisses(
  registry: Registry,
  type: Type,
  qualifiers: readonly Annotation[],
  { unlisted = false, example = exampleFor(registry, type, 'get') } = {},
): NearMiss[] {
  const exclusions = registry.exclusions.filter(({ types }) => types.includes(type));
  const wouldMatch = exclusions.filter((exclusion) =>
    includesAll(excludedBean(registry, exclusion)?.qualifiers ?? qualifiers, qualifiers),
  );
  const excluded = (exclusion: ExplainedExclusion): NearMiss => {
    const { subject, reason, fix } = exclusion;
    return about(mentionExclusion(registry, exclusion), { text: `${subject} has the type, but ${reason}`, fix });
  };
  const remarks = (beans: readonly BeanDefinition[], judge: (bean: BeanDefinition) => Remark | undefined): NearMiss[] =>
    beans.flatMap((bean) => {
      const remark = judge(bean);
      return remark ? about(bean.mention(), remark) : [];
    });
  const namesakes = beansWithTypeNamed(registry, nameOf(type)).filter(({ enabled }) => enabled);
  const otherwiseQualified = remarks(registry.match(type, ONLY_ANY), (bean) =>
    otherQualifiers(bean, qualifiers, example),
  );
  return [
    ...wouldMatch.map(excluded),
    ...otherwiseQualified.toSorted((a, b) => Number(!a.where) - Number(!b.where)),
    ...exclusions.filter((exclusion) => !wouldMatch.includes(exclusion)).map(excluded),
    ...remarks(namesakes, (bean) => otherTypes(bean, type)),
    ...(unlisted && wouldMatch.length === 0 ? findUnlisted(registry, type, qualifiers) : []),
    ...findSimilarNames(registry, type),
  ];
}
