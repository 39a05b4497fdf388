// The drafts of what is linked late. None of them is registered as a bean.
import { readAttributes } from '../beans/attributes.js';
import { BeanDefinition, type Lexicon } from '../beans/bean-definition.js';
import { hasUndescribedConstructor, readClassAttributes, readClassRecipe } from '../beans/class-bean.js';
import { soundMembers } from '../beans/member-roles.js';
import { Point } from '../beans/point.js';
import { constructorRecipe, type ClassRecipe } from '../beans/recipe.js';
import type { Member } from '../metadata/elements.js';
import { Decorator, Dependent } from '../metadata/built-in-annotations.js';
import { NONE } from '../metadata/lists.js';
import { createParameters } from '../metadata/parameters.js';
import { TypeModel } from '../metadata/type-model.js';
import { requireType } from '../metadata/types.js';
import type { InjectionPoint } from '../spi/bean.js';

/** A class with its attributes, of which nothing is injected. */
export function outlineUnmanaged(lexicon: Lexicon, type: TypeModel): BeanDefinition {
  const bean = new BeanDefinition(lexicon, 'class', type.class, type.class, type, undefined);
  readClassAttributes(bean, type);
  bean.recipe = constructorRecipe(type, []);
  return bean;
}

export function defineUnmanaged(lexicon: Lexicon, type: TypeModel): BeanDefinition {
  const bean = outlineUnmanaged(lexicon, type);
  bean.attributes = { ...bean.attributes, scope: Dependent };
  if (type.has(Decorator)) {
    bean.addProblem('INVALID_BEAN', `${bean.toString()} is a decorator, and has no delegate outside a bean`, {
      fix: 'add it as a bean, and get the bean that it decorates',
    });
  } else if (!hasUndescribedConstructor(type)) bean.recipe = readClassRecipe(bean, type, soundMembers(bean, type));
  else {
    bean.addProblem('INVALID_BEAN', `${bean.toString()} takes constructor parameters that nothing describes`, {
      fix: 'list them in @Inject(...) on the class, or make the object yourself and have it injected',
    });
  }
  return bean;
}

/** A member as a producer of no particular type. */
export function outlineMember(lexicon: Lexicon, member: Member, beanClass = member.declaringClass): BeanDefinition {
  const bean = new BeanDefinition(lexicon, 'producer', beanClass, Object, member, undefined);
  readAttributes(bean, NONE, []);
  return bean;
}

/** Makes "constructing" give an object that exists, so that the usual steps go on from there. */
function Given(object: object): object {
  return object;
}

/** Takes its instance as an assisted argument, and injects the fields and initializers of `injected`. */
export function adoptingRecipe(bean: BeanDefinition, injected?: ClassRecipe): ClassRecipe {
  const type = new TypeModel(Given as never, undefined, NONE, createParameters(1), NONE);
  const recipe = constructorRecipe(type, [new Point({ role: 'lookup', bean }, 'assisted', Object, NONE)]);
  if (!injected) return recipe;
  const points = injected.points.slice(injected.type.parameters.length);
  // An assisted field is for whoever made the object to fill.
  const isInjected = (_: unknown, index: number): boolean =>
    index >= injected.fields.length || points[index]!.kind !== 'assisted';
  recipe.points.push(...points.filter(isInjected));
  return { ...recipe, fields: injected.fields.filter(isInjected), initializers: injected.initializers };
}

/** Its one input is what a point asks for. The point may be the container's own, or written by hand. */
export function definePointSupplier(lexicon: Lexicon, given: Partial<InjectionPoint>, caller: string): BeanDefinition {
  const type = requireType(given?.type, `The "type" of the point of ${caller}`);
  const qualifiers = lexicon.vocabulary.select('qualifier', given.qualifiers ?? NONE, caller);
  const bean = new BeanDefinition(lexicon, 'synthetic', Object, type, undefined, undefined);
  const point =
    given instanceof Point
      ? given.asking(type, given.declaredQualifiers)
      : new Point({ role: 'creation', bean: undefined }, given.kind ?? 'bean', type, qualifiers);
  bean.recipe = { kind: 'value', points: [point], value: undefined };
  return bean;
}
