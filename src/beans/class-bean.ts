import { Decorator, Interceptor, PostConstruct, PreDestroy } from '../metadata/built-in-annotations.js';
import { type Member } from '../metadata/elements.js';
import { Inject } from '../metadata/member-annotations.js';
import { lineageOf, type TypeModel } from '../metadata/type-model.js';
import { readAttributes } from './attributes.js';
import { BeanDefinition, type Lexicon } from './bean-definition.js';
import { soundMembers } from './member-roles.js';
import { readProducers } from './producers.js';
import { readObservers } from './read-observers.js';
import { readFieldPoint, readParameterPoints } from './read-point.js';
import { constructorRecipe, type ClassRecipe } from './recipe.js';

/** Whether the constructor takes parameters, and nothing says what they are. */
export function hasUndescribedConstructor(type: TypeModel): boolean {
  const { parameters } = type;
  if (parameters.length === 0 || type.has(Inject)) return false;
  return parameters.every(({ annotations, reflectedType }) => annotations.length === 0 && reflectedType === undefined);
}

export function readClassRecipe(bean: BeanDefinition, type: TypeModel, members: readonly Member[]): ClassRecipe {
  const points = readParameterPoints(bean, 'creation', 'constructor', type.parameters);
  if (members.length === 0) return constructorRecipe(type, points);
  const fields = members.filter((member) => member.has(Inject) && !member.isMethod);
  const initializers = members.filter((member) => member.has(Inject) && member.isMethod);
  for (const field of fields) points.push(readFieldPoint(bean, field));
  for (const { name, parameters } of initializers)
    points.push(...readParameterPoints(bean, 'creation', name, parameters));

  // On an interceptor, a callback that takes the context wraps its target's callbacks instead.
  const callbacks = members.filter((member) => bean.kind !== 'interceptor' || member.parameters.length === 0);
  const postConstruct = callbacks.filter((member) => member.has(PostConstruct));
  const preDestroy = callbacks.filter((member) => member.has(PreDestroy));
  return { kind: 'class', points, type, fields, initializers, postConstruct, preDestroy };
}

export function readClassAttributes(bean: BeanDefinition, type: TypeModel): void {
  readAttributes(bean, type.annotations, lineageOf(type.class).reverse());
}

/** Defines the bean of a class, with its attributes only. */
export function outlineClassBean(lexicon: Lexicon, type: TypeModel, source: string | undefined): BeanDefinition {
  const kind = type.has(Interceptor) ? 'interceptor' : type.has(Decorator) ? 'decorator' : 'class';
  const bean = new BeanDefinition(lexicon, kind, type.class, type.class, type, source);
  readClassAttributes(bean, type);
  return bean;
}

/** Defines the bean of a class, with its producers, disposers and observers. */
export function defineClassBean(lexicon: Lexicon, type: TypeModel, source: string | undefined): BeanDefinition {
  const bean = outlineClassBean(lexicon, type, source);
  const members = soundMembers(bean, type);
  bean.recipe = readClassRecipe(bean, type, members);
  if (members.length > 0) {
    readProducers(bean, members);
    bean.observers = readObservers(bean, members);
  }
  return bean;
}
