import { describeAnnotations, includesAll } from '../metadata/annotation-values.js';
import type { Member } from '../metadata/elements.js';
import { Disposes, Produces } from '../metadata/member-annotations.js';
import { addTypeClosure } from '../metadata/type-closure.js';
import { nameOf } from '../metadata/types.js';
import { readAttributes } from './attributes.js';
import { BeanDefinition } from './bean-definition.js';
import { readMethodCall, readRoleTypes, receiverPoints, reflectedSubjectType } from './method-call.js';
import { orDefault } from './qualifiers.js';
import { readParameterPoints } from './read-point.js';
import type { MethodCall } from './recipe.js';

function defineProducer(owner: BeanDefinition, member: Member): BeanDefinition[] {
  const types = readRoleTypes(owner, member, member.get(Produces)!, member.shape.reflectedType);
  if (!types[0]) return [];
  const producer = new BeanDefinition(owner.lexicon, 'producer', owner.beanClass, types[0], member, owner.source);
  producer.declaringBean = owner;
  readAttributes(producer, member.annotations, types.reduce(addTypeClosure, []));
  const parameters = readParameterPoints(producer, 'creation', member.name, member.parameters);
  producer.recipe = { kind: 'member', member, points: [...parameters, ...receiverPoints(owner, member, producer)] };
  return [producer];
}

function pairDisposer(owner: BeanDefinition, member: Member): MethodCall {
  const disposer = readMethodCall(owner, member, 'disposer');
  const types = readRoleTypes(owner, member, member.get(Disposes)!, reflectedSubjectType(member));
  const qualifiers = orDefault(owner.vocabulary.ofKind('qualifier', member.annotations));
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
  }
  return disposer;
}

/** Defines the producers of a class, and pairs them with its disposers. */
export function readProducers(owner: BeanDefinition, members: readonly Member[]): void {
  owner.producers = members.filter((member) => member.has(Produces)).flatMap((member) => defineProducer(owner, member));
  owner.disposers = members.filter((member) => member.has(Disposes)).map((member) => pairDisposer(owner, member));
}
