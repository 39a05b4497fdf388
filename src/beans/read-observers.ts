import { Priority } from '../metadata/built-in-annotations.js';
import { Element, type Member } from '../metadata/elements.js';
import { Observes, ObservesAsync } from '../metadata/member-annotations.js';
import { isLifecycleEventType } from '../spi/extension.js';
import type { BeanDefinition } from './bean-definition.js';
import { readMethodCall, readRoleTypes, reflectedSubjectType, subjectAnnotations } from './method-call.js';
import { DEFAULT_OBSERVER_PRIORITY, ObserverDefinition, type ObserverSettings } from './observer-definition.js';

/** Gives `undefined` if the member is no observer, or is at fault. */
export function readObserverSettings(bean: BeanDefinition, member: Member): ObserverSettings | undefined {
  const role = member.get(Observes) ?? member.get(ObservesAsync);
  if (!role) return undefined;
  const observedTypes = readRoleTypes(bean, member, role, reflectedSubjectType(member));
  const lifecycleEvent = observedTypes.find(isLifecycleEventType);
  const refuse = (mistake: string, fix: string): undefined => {
    bean.addProblem('INVALID_OBSERVER', `${bean.describeMember(member)} ${mistake}`, { fix });
  };
  if (lifecycleEvent) {
    const fix = `register it as an extension, with Bootstrap.extensions(${bean.className})`;
    return refuse(`observes ${lifecycleEvent.name}, which only extensions hear`, fix);
  }
  if (role.value.withAnnotations || role.value.type) {
    return refuse('has the option "withAnnotations" or "type"', 'remove it: these filter lifecycle events only');
  }
  if (observedTypes.length === 0) return undefined;
  const subject = new Element(subjectAnnotations(member));
  return {
    observedTypes,
    qualifiers: bean.vocabulary.ofKind('qualifier', subject.annotations),
    priority: subject.get(Priority)?.value ?? DEFAULT_OBSERVER_PRIORITY,
    async: role.type === ObservesAsync,
    reception: role.value.reception ?? 'always',
    beanClass: bean.beanClass,
    annotations: subject.annotations,
    notifyWith: undefined,
  };
}

export function readObservers(bean: BeanDefinition, members: readonly Member[]): ObserverDefinition[] {
  return members.flatMap((member) => {
    const settings = readObserverSettings(bean, member);
    if (!settings) return [];
    return new ObserverDefinition(
      { bean, call: readMethodCall(bean, member, 'observer'), source: bean.source },
      settings,
    );
  });
}
