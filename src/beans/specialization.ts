import { distinctAnnotations } from '../metadata/annotation-values.js';
import { Default, Named, Specializes } from '../metadata/built-in-annotations.js';
import { Member } from '../metadata/elements.js';
import { TypeModel } from '../metadata/type-model.js';
import { nameOf, type Class, type Type } from '../metadata/types.js';
import { superclassOf } from '../metadata/wrappers.js';
import type { BeanDefinition } from './bean-definition.js';

/** For each bean that is specialized, those that specialize it directly. */
export type Specializers = ReadonlyMap<BeanDefinition, readonly BeanDefinition[]>;

function refuse(bean: BeanDefinition, mistake: string, fix: string): undefined {
  bean.addProblem('INVALID_SPECIALIZATION', `${bean.toString()} has @Specializes, but ${mistake}`, { fix });
}

function findSpecialized(
  bean: BeanDefinition,
  byClass: ReadonlyMap<Class, BeanDefinition>,
): BeanDefinition | undefined {
  const parentClass = superclassOf(bean.beanClass);
  const parent = parentClass && byClass.get(parentClass);
  const member = bean.annotated;
  if (!(member instanceof Member)) {
    return (
      parent ??
      refuse(
        bean,
        parentClass ? `its direct parent, ${nameOf(parentClass)}, is not a bean` : 'extends no class',
        'extend a bean class, and add that class too',
      )
    );
  }
  if (member.static) return refuse(bean, 'is static', 'make it an instance method that overrides a producer');
  const isOverridden = ({ annotated }: BeanDefinition): boolean =>
    annotated instanceof Member && annotated.name === member.name && !annotated.static;
  const fix = 'override a producer of the direct parent class, and add that class too';
  return parent?.producers.find(isOverridden) ?? refuse(bean, 'does not directly override a producer', fix);
}

const specialized = new WeakMap<BeanDefinition, BeanDefinition>();

/** A specializer must keep every type of the bean that it replaces. `among` limits the check to some of them. */
export function checkInheritedTypes(bean: BeanDefinition, fix: () => string, among?: readonly Type[]): void {
  const parent = specialized.get(bean);
  const dropped = parent?.types.filter((type) => !bean.types.includes(type) && (among?.includes(type) ?? true));
  if (dropped?.length) refuse(bean, `lacks types of ${String(parent)}: ${dropped.map(nameOf).join(', ')}`, fix());
}

function takeOver(bean: BeanDefinition, parent: BeanDefinition): void {
  specialized.set(bean, parent);
  checkInheritedTypes(bean, () => 'keep them, in @Typed too');
  if (parent.name !== undefined && bean.annotated?.has(Named)) {
    refuse(bean, `names itself, though it takes over the name "${parent.name}"`, 'remove its @Named');
  }
  const own = bean.qualifiers.filter(({ type }) => type !== Default || bean.has(Default));
  const qualifiers = distinctAnnotations([...parent.qualifiers, ...own]);
  bean.attributes = { ...bean.attributes, qualifiers, name: parent.name ?? bean.name };
}

/** Finds what each specializing class and producer replaces, and hands it that bean's name and qualifiers. */
export function linkSpecializers(classBeans: readonly BeanDefinition[]): Specializers {
  const specializers = new Map<BeanDefinition, BeanDefinition[]>();
  const unlinked = new Set<BeanDefinition>();
  for (const bean of classBeans.filter(({ plain }) => !plain)) {
    if (bean.has(Specializes)) unlinked.add(bean);
    for (const producer of bean.producers) if (producer.has(Specializes)) unlinked.add(producer);
  }
  if (unlinked.size === 0) return specializers;

  const isOriginal = ({ kind, annotated }: BeanDefinition): boolean =>
    kind === 'class' && annotated instanceof TypeModel && annotated.id === undefined;
  const byClass = new Map(classBeans.filter(isOriginal).map((bean) => [bean.beanClass, bean]));
  const link = (bean: BeanDefinition): void => {
    const parent = unlinked.delete(bean) ? findSpecialized(bean, byClass) : undefined;
    if (!parent) return;
    link(parent);
    takeOver(bean, parent);
    specializers.set(parent, [...(specializers.get(parent) ?? []), bean]);
  };
  unlinked.forEach(link);
  return specializers;
}

/** The enabled beans that replace this one, directly or through disabled ones. */
export function replacementsOf(bean: BeanDefinition, specializers: Specializers): BeanDefinition[] {
  return (specializers.get(bean) ?? []).flatMap((heir) => (heir.enabled ? heir : replacementsOf(heir, specializers)));
}
