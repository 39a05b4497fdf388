import type { Annotation, AnnotationType } from '../metadata/annotation.js';
import { describeAnnotations } from '../metadata/annotation-values.js';
import { AroundConstruct, AroundInvoke, Async, PostConstruct, PreDestroy } from '../metadata/built-in-annotations.js';
import type { Member } from '../metadata/elements.js';
import { Disposes, Inject, Observes, ObservesAsync, Produces } from '../metadata/member-annotations.js';
import { readType } from '../metadata/read-type.js';
import { findAsyncMistake } from '../metadata/async-mistakes.js';
import type { TypeModel } from '../metadata/type-model.js';
import { isType, nameOf } from '../metadata/types.js';
import type { BeanDefinition } from './bean-definition.js';

const ROLES: readonly AnnotationType[] = [Inject, Produces, Disposes, Observes, ObservesAsync];
const CALLBACKS: readonly AnnotationType[] = [PostConstruct, PreDestroy, AroundInvoke, AroundConstruct];
const FOR_METHODS: readonly AnnotationType[] = [Disposes, Observes, ObservesAsync, ...CALLBACKS];
const FOR_INSTANCES: readonly AnnotationType[] = [Inject, ...CALLBACKS];

function isReadOnly(member: Member): boolean {
  if (member.shape.privateAccess) return !member.shape.privateAccess.set;
  const descriptor = Object.getOwnPropertyDescriptor(member.declaringClass.prototype, member.name);
  return descriptor?.get !== undefined && descriptor.set === undefined;
}

/** An extension may cancel a member's role and leave its other annotations. */
export function wasWrittenWith({ declaringClass, name }: Member, role: AnnotationType): boolean {
  return readType(declaringClass).members.some((written) => written.name === name && written.has(role));
}

function rolesFix(member: Member, roles: readonly Annotation[]): string {
  const [{ type }] = roles as [Annotation];
  if ((type !== Observes && type !== ObservesAsync) || roles.some((role) => role.type !== type))
    return 'give each its own member';
  const events = member.getAll(type as typeof Observes).flatMap(({ value }) => value.types);
  const names = events.map((event) => (isType(event) ? nameOf(event) : 'forward(...)'));
  return `list the events in one annotation: @${type.name}([${names.length > 1 ? names.join(', ') : 'A, B'}])`;
}

/** What is wrong with the member's annotations, and the fix. */
function findMistake(bean: BeanDefinition, member: Member): readonly [string, string] | undefined {
  const roles = member.annotations.filter(({ type }) => ROLES.includes(type));
  if (roles.length > 1) {
    return [`has more than one role: ${roles.map(({ type }) => `@${type.name}`).join(' ')}`, rolesFix(member, roles)];
  }
  const [scope] = bean.vocabulary.ofKind('scope', member.annotations);
  if (scope && !member.has(Produces) && !wasWrittenWith(member, Produces))
    return [
      `has the scope @${scope.type.name}, but is no producer`,
      'add @Produces(Type), or move the scope to the class',
    ];
  const forMethods = FOR_METHODS.find((type) => member.has(type));
  if (forMethods && !member.isMethod) {
    return [
      `bears @${forMethods.name}, but is not a method`,
      'check its name, and declare it as a method of the class',
    ];
  }
  const asyncMistake = findAsyncMistake(member);
  if (asyncMistake) return asyncMistake;
  const forInstances = FOR_INSTANCES.find((type) => member.has(type));
  if (forInstances && member.static)
    return [`is static, so @${forInstances.name} has no effect`, 'make it an instance member'];
  if (!member.has(Inject)) return undefined;
  if (!member.isMethod)
    return isReadOnly(member) ? ['has only a getter, so nothing can be injected', 'make it a field'] : undefined;
  const qualifiers = describeAnnotations(bean.vocabulary.ofKind('qualifier', member.annotations));
  if (qualifiers === '') return undefined;
  return [
    `has ${qualifiers} beside @Inject, where it could mean any parameter`,
    'write @Inject(dep(Type, Qualifier()))',
  ];
}

/** The members whose annotations make sense. The others become faults of the bean. */
export function soundMembers(bean: BeanDefinition, type: TypeModel): readonly Member[] {
  for (const { type: misplaced } of type.annotations) {
    if (misplaced !== Produces && misplaced !== Async && !FOR_METHODS.includes(misplaced)) continue;
    bean.addProblem('INVALID_BEAN', `@${misplaced.name} stands on the class ${bean.toString()}`, {
      fix: 'move it to a method',
    });
  }
  if (type.members.length === 0) return type.members;
  return type.members.filter((member) => {
    const mistake = findMistake(bean, member);
    if (mistake) bean.addProblem('INVALID_BEAN', `${bean.describeMember(member)} ${mistake[0]}`, { fix: mistake[1] });
    return !mistake;
  });
}
