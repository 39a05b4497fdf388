import { type Bean, type BeanManager, Implements, type TypeRef } from 'sinter';
import { describeAnnotation, isAnnotation, resolveType } from 'sinter/spi';
import { ConditionalOnBean, ConditionalOnMissingBean, DefaultBean } from './annotations.js';
import type { Demand } from './solver.js';

/** What one annotation demands of the other beans. */
export interface Condition extends Demand<Bean> {
  /** The annotation, for messages. */
  readonly label: string;
  /** True of a default, which gives way while its producers are judged on their own. */
  readonly yields: boolean;
}

/** Everything that must hold for the bean to exist. Empty for an ordinary bean. */
export function conditionsOf(bean: Bean, manager: BeanManager): Condition[] {
  return [
    ...(bean.declaringBean ? statedConditions(bean.declaringBean, manager) : []),
    ...statedConditions(bean, manager),
    ...(isDefault(bean) ? [noRival(bean, manager)] : []),
  ];
}

function statedConditions(owner: Bean, manager: BeanManager): Condition[] {
  return [...owner.getAll(ConditionalOnBean), ...owner.getAll(ConditionalOnMissingBean)].map(({ type, value }) => {
    // A bean that counted itself, or its own producers, could never settle its condition.
    const among = manager
      .getBeans(value.type, ...value.qualifiers)
      .filter((other) => other !== owner && other.declaringBean !== owner);
    const qualifiers = value.qualifiers.map((given) => describeAnnotation(isAnnotation(given) ? given : given()));
    const label = `@${type.name}(${[resolveType(value.type).name, ...qualifiers].join(', ')})`;
    return { exists: type === ConditionalOnBean, among, label, yields: false };
  });
}

function noRival(bean: Bean, manager: BeanManager): Condition {
  const matches = new Set(defaultTypes(bean).flatMap((type) => manager.getBeans(type, ...bean.qualifiers)));
  const among = [...matches].filter((other) => !isDefault(other) || rank(other) > rank(bean));
  return { exists: false, among, label: '@DefaultBean', yields: true };
}

function isDefault(bean: Bean): boolean {
  return bean.has(DefaultBean) || bean.declaringBean?.has(DefaultBean) === true;
}

function defaultTypes(bean: Bean): readonly TypeRef[] {
  const listed = bean.get(DefaultBean)?.value ?? [];
  if (listed.length > 0) return listed;
  const implemented = bean.getAll(Implements).flatMap(({ value }) => value);
  const declared = implemented.length > 0 ? implemented : [bean.declaredType];
  // `provide` and `Typed` can leave a bean without the types that its class declares.
  const kept = declared.filter((type) => bean.types.includes(resolveType(type)));
  return kept.length > 0 ? kept : bean.types.filter((type) => type !== Object);
}

function rank(bean: Bean): number {
  return bean.priority ?? bean.declaringBean?.priority ?? 0;
}
