import { describeAnnotations, includesAll } from '../metadata/annotation-values.js';
import type { Member } from '../metadata/elements.js';
import { Disposes, Produces } from '../metadata/member-annotations.js';
import { addTypeClosure } from '../metadata/type-closure.js';
import { nameOf } from '../metadata/types.js';
import { readAttributes } from './attributes.js';
import { BeanDefinition } from './bean-definition.js';
import {
  readMethodCall,
  readRoleTypes,
  receiverPoints,
  reflectedSubjectType,
  subjectAnnotations,
} from './method-call.js';
import { orDefault } from './qualifiers.js';
import { readParameterPoints } from './read-point.js';
import type { MemberRecipe, MethodCall } from './recipe.js';

export function readMemberRecipe(producer: BeanDefinition, member: Member): MemberRecipe {
  const parameters = readParameterPoints(producer, 'creation', member.name, member.parameters);
  const receiver = receiverPoints(producer.declaringBean ?? producer, member, producer);
  return { kind: 'member', member, points: [...parameters, ...receiver] };
}

const disposers = new WeakMap<BeanDefinition, Member>();

/** The method as it was written, even if an extension has replaced it since. */
export function disposerOf(producer: BeanDefinition): Member | undefined {
  return disposers.get(producer);
}

/** The producer with its attributes only, or none if its type is unknown. */
export function outlineProducer(owner: BeanDefinition, member: Member): BeanDefinition[] {
  const types = readRoleTypes(owner, member, member.get(Produces) ?? Produces(), member.shape.reflectedType);
  if (!types[0]) return [];
  const producer = new BeanDefinition(owner.lexicon, 'producer', owner.beanClass, types[0], member, owner.source);
  producer.declaringBean = owner;
  readAttributes(producer, member.annotations, types.reduce(addTypeClosure, []));
  return [producer];
}

function pairDisposer(owner: BeanDefinition, member: Member): MethodCall {
  const disposer = readMethodCall(owner, member, 'disposer');
  const types = readRoleTypes(owner, member, member.get(Disposes)!, reflectedSubjectType(member));
  const qualifiers = orDefault(owner.vocabulary.ofKind('qualifier', subjectAnnotations(member)));
  const served = owner.producers.filter(
    (producer) => types.some((type) => producer.types.includes(type)) && includesAll(producer.qualifiers, qualifiers),
  );
  if (types[0] && served.length === 0) {
    owner.addProblem('INVALID_DISPOSER', `${owner.describeMember(member)} matches no producer of its class`, {
      disposes: `${nameOf(types[0])} with ${describeAnnotations(qualifiers)}`,
      producers: owner.producers.map(
        (p) => `${p.toString()}: ${nameOf(p.declaredType)} with ${describeAnnotations(p.qualifiers)}`,
      ),
      fix: 'give it the type and the qualifiers of a producer in the same class',
    });
  }
  for (const producer of served) {
    if (producer.disposal && 'member' in producer.disposal) {
      owner.addProblem('INVALID_DISPOSER', `${producer.toString()} has two disposers`, {
        disposers: [owner.describeMember(producer.disposal.member), owner.describeMember(member)],
        fix: 'remove one, or tell them apart with qualifiers',
      });
    }
    producer.disposal = disposer;
    disposers.set(producer, member);
  }
  return disposer;
}

/** Defines the producers of a class, and pairs them with its disposers. */
export function readProducers(owner: BeanDefinition, members: readonly Member[]): void {
  owner.producers = members
    .filter((member) => member.has(Produces))
    .flatMap((member) => outlineProducer(owner, member));
  for (const producer of owner.producers) producer.recipe = readMemberRecipe(producer, producer.annotated as Member);
  owner.disposers = members.filter((member) => member.has(Disposes)).map((member) => pairDisposer(owner, member));
}
