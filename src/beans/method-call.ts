import type { Annotation } from '../metadata/annotation.js';
import { distinctAnnotations } from '../metadata/annotation-values.js';
import type { Member } from '../metadata/elements.js';
import type { MemberRole } from '../metadata/member-annotations.js';
import type { Type } from '../metadata/types.js';
import type { BeanDefinition } from './bean-definition.js';
import { ownPoint, type Point } from './point.js';
import { readParameterPoints, readReflectedType, readTypeRef } from './read-point.js';
import type { MethodCall } from './recipe.js';

/** The types that a producer, disposer or observer names. Empty if they are at fault. */
export function readRoleTypes(
  bean: BeanDefinition,
  member: Member,
  role: Annotation<MemberRole>,
  reflected: unknown,
): Type[] {
  const place = (): string => `@${role.type.name} on ${bean.describeMember(member)}`;
  if (role.value.types.length > 0) return role.value.types.flatMap((type) => readTypeRef(type, bean, place) ?? []);
  const type = readReflectedType(reflected, bean, place(), `name it, as in @${role.type.name}(Type)`);
  return type ? [type] : [];
}

/** The reflected type of the parameter that takes the event or the disposed value. */
export function reflectedSubjectType(member: Member): unknown {
  return member.parameters[member.shape.subjectPosition ?? 0]?.reflectedType;
}

/** The annotations of a disposer or an observer, with those that an extension put on the parameter of its subject. */
export function subjectAnnotations(member: Member): readonly Annotation[] {
  const added = member.parameters[member.shape.subjectPosition ?? 0]?.annotations;
  return added?.length ? distinctAnnotations([...added, ...member.annotations]) : member.annotations;
}

export function receiverPoints(declaringBean: BeanDefinition, member: Member, user: BeanDefinition): Point[] {
  return member.static ? [] : [ownPoint('receiver', user, declaringBean.declaredType)];
}

export function readMethodCall(bean: BeanDefinition, member: Member, role: 'disposer' | 'observer'): MethodCall {
  const injected = member.parameters.filter(({ position }) => position !== (member.shape.subjectPosition ?? 0));
  const points = [...readParameterPoints(bean, role, member.name, injected), ...receiverPoints(bean, member, bean)];
  return { member, points };
}
