// Warns of what was written, and is legal, but does nothing.
import type { BeanDefinition } from '../beans/bean-definition.js';
import { wasWrittenWith } from '../beans/member-roles.js';
import { mention } from '../errors/mention.js';
import { describeAnnotations } from '../metadata/annotation-values.js';
import { AroundInvoke } from '../metadata/built-in-annotations.js';
import { Inject, Produces } from '../metadata/member-annotations.js';
import { findInstalledGetter } from '../metadata/methods.js';
import type { TypeModel } from '../metadata/type-model.js';
import { lineageOf } from '../metadata/types.js';
import { readBoundTargets } from '../resolution/bind-interceptors.js';
import type { Registry } from '../resolution/registry.js';

function checkQualifiedFields(registry: Registry, bean: BeanDefinition, type: TypeModel): void {
  for (const field of type.members) {
    if (field.isMethod || field.has(Inject) || field.has(Produces)) continue;
    const qualifiers = describeAnnotations(registry.vocabulary.ofKind('qualifier', field.annotations));
    if (qualifiers === '' || wasWrittenWith(field, Inject) || wasWrittenWith(field, Produces)) continue;
    registry.warn('NO_EFFECT', `${bean.describeMember(field)} has ${qualifiers} but no @Inject, so nothing fills it`, {
      where: bean.mention(field),
      fix: 'add @Inject(Type) to it, or @Produces(Type) if it supplies a bean',
    });
  }
}

/** An autobind decorator puts a getter in the place of a method, and not every such getter can be seen through. */
function checkHiddenMethods(registry: Registry, bean: BeanDefinition, type: TypeModel): void {
  const prototypes = lineageOf(type.class).map(({ prototype }) => prototype as object);
  const hidden = [...new Set(prototypes.flatMap(Reflect.ownKeys))].filter(
    (key) =>
      findInstalledGetter(type.class.prototype as object, key) &&
      ![...type.methods, ...type.fields].some(({ name }) => name === key),
  );
  if (hidden.length === 0) return;
  const bound = registry.interceptorsBoundTo(readBoundTargets(bean)!.ofClass).filter(({ enabled }) => enabled);
  const wrapsMethods = ({ recipe }: BeanDefinition): boolean =>
    recipe.kind !== 'class' || recipe.type.members.some((member) => member.has(AroundInvoke));
  if (![bean, ...bound].some(wrapsMethods)) return;
  for (const key of hidden) {
    const name = `${bean.className}.${String(key)}`;
    registry.warn('NO_EFFECT', `${name} is not intercepted, because a decorator has turned it into a getter`, {
      where: mention(name, () => bean.locate(key), bean),
      fix: 'if it is a method, put the binding on the method itself: any annotation of Sinter marks it as one',
    });
  }
}

export function checkEffects(registry: Registry, bean: BeanDefinition): void {
  const { recipe, linked } = bean;
  if (recipe.kind !== 'class') return;
  checkQualifiedFields(registry, bean, recipe.type);
  if (linked!.interception) checkHiddenMethods(registry, bean, recipe.type);
}
