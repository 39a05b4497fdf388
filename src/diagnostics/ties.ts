// Says why several beans match, and how to leave one.
import type { BeanDefinition } from '../beans/bean-definition.js';
import type { Annotation } from '../metadata/annotation.js';
import { includesAll } from '../metadata/annotation-values.js';
import { Default, Named } from '../metadata/built-in-annotations.js';
import type { Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { competesAsAlternative } from '../resolution/tie-breaking.js';
import { writeDependency, type Cause } from './qualifier-mistakes.js';

export const SELECT_IT = 'select it with a @Priority or Bootstrap.alternatives()';

/** The alternatives that match, but that are off because nothing selects them. */
export function findUnselected(registry: Registry, type: Type, qualifiers: readonly Annotation[]): BeanDefinition[] {
  return registry.definitions.filter((bean) => {
    const { enabled, vetoed, injectable, rank, listed, types } = bean;
    const isUnselected = !enabled && !vetoed && injectable && rank === undefined && listed === undefined;
    return (
      isUnselected && competesAsAlternative(bean) && types.includes(type) && includesAll(bean.qualifiers, qualifiers)
    );
  });
}

export function findNamesInTie(
  registry: Registry,
  type: Type,
  qualifiers: readonly Annotation[],
  tied: readonly BeanDefinition[],
): Cause | undefined {
  const name = tied.flatMap((bean) => bean.qualifiers).find((qualifier) => qualifier.type === Named);
  if (!name || !qualifiers.some((qualifier) => qualifier.type === Default)) return undefined;
  return {
    because: 'a name keeps @Default, unlike any other qualifier',
    fix: `ask for one by name, as in ${writeDependency(registry, type, name)}`,
  };
}

/** Finds a producer or a factory that ties with the very beans that it picks from. */
export function findChooser(registry: Registry, type: Type, tied: readonly BeanDefinition[]): Cause | undefined {
  for (const chooser of tied.filter(({ kind }) => kind === 'producer' || kind === 'factory')) {
    const asked = [chooser, chooser.declaringBean].flatMap((bean) => bean?.recipe.points ?? []);
    const rivals = tied.filter((bean) => bean !== chooser);
    const chosen = rivals.filter(({ types }) => asked.some((point) => point.declared && types.includes(point.type)));
    if (chosen.length === 0) continue;
    // One that asks for the shared type would no longer find what @Typed has cut.
    const byOwnType = asked.some((point) => point.declared && point.type === type);
    const cut = `cut each down to its own class, as in @Typed(${registry.names.of(chosen[0]!.declaredType)})`;
    return {
      because: `${chooser.toString()} chooses among implementations that are beans of this type themselves`,
      fix: byOwnType
        ? `give the implementations a qualifier and ask for it there, or ask for them by class and ${cut}`
        : `${cut}, or give the implementations a qualifier`,
    };
  }
  return undefined;
}

export function tieFix(tied: readonly BeanDefinition[]): string {
  if (tied.every(competesAsAlternative)) return 'give one of these alternatives a higher @Priority than the rest';
  const classes = tied.filter(({ kind }) => kind === 'class');
  const base = classes.find((parent) => classes.some((child) => child.beanClass.prototype instanceof parent.beanClass));
  return base
    ? `if ${base.toString()} is only a base class, mark it @Vetoed; to replace it, mark its subclass @Specializes`
    : `give one a qualifier, mark one @DefaultBean, or mark one @Alternative and ${SELECT_IT}`;
}
