// Says why several beans match, and how to leave one.
import type { BeanDefinition } from '../beans/bean-definition.js';
import type { Annotation } from '../metadata/annotation.js';
import { includesAll } from '../metadata/annotation-values.js';
import { Any, Default, Named } from '../metadata/built-in-annotations.js';
import { lineageOf, nameOf, type Type } from '../metadata/types.js';
import type { Registry } from '../resolution/registry.js';
import { competesAsAlternative } from '../resolution/tie-breaking.js';
import { saying } from './mentions.js';
import type { Cause, Example } from './qualifier-mistakes.js';

export const SELECT_IT = 'select it with a @Priority or Bootstrap.alternatives()';

/** Finds the alternatives that match, but that are off because nothing selects them. */
export function findUnselected(registry: Registry, type: Type, qualifiers: readonly Annotation[]): Cause | undefined {
  const unselected = registry.definitions.filter((bean) => {
    const { enabled, vetoed, injectable, rank, listed, types } = bean;
    const isUnselected = !enabled && !vetoed && injectable && rank === undefined && listed === undefined;
    return (
      isUnselected && competesAsAlternative(bean) && types.includes(type) && includesAll(bean.qualifiers, qualifiers)
    );
  });
  if (unselected.length === 0) return undefined;
  const classes = [...new Set(unselected.map(({ className }) => className))];
  return {
    because: unselected.map((bean) =>
      saying(`${bean.toString()} would settle this, but is an alternative that nothing selects`, bean.mention()),
    ),
    fix: SELECT_IT.replace('it', () => (classes.length === 1 ? classes[0]! : 'one of those alternatives')),
  };
}

export function findNamesInTie(
  qualifiers: readonly Annotation[],
  tied: readonly BeanDefinition[],
  example: Example,
): Cause | undefined {
  const name = tied.flatMap((bean) => bean.qualifiers).find((qualifier) => qualifier.type === Named);
  if (!name || !qualifiers.some((qualifier) => qualifier.type === Default)) return undefined;
  return {
    because: 'a name keeps @Default, unlike any other qualifier',
    fix: `ask for one by name, as in ${example([name])}`,
  };
}

export function findAnyInTie(qualifiers: readonly Annotation[]): Cause | undefined {
  if (qualifiers.some(({ type }) => type !== Any)) return undefined;
  return { because: 'every bean has @Any', fix: 'ask for one by its qualifier, or for all of them with all()' };
}

function describeMaker(maker: BeanDefinition): string {
  // A factory goes by the name of its type, which the message is about as well.
  const name = maker.toString();
  return name === nameOf(maker.declaredType) ? `the factory of ${name}` : name;
}

function cutDown(registry: Registry, { declaredType }: BeanDefinition): string {
  return `cut each implementation down to its own class, as in @Typed(${registry.names.of(declaredType)})`;
}

/** Finds a producer or a factory that ties with the very beans that it picks from. */
export function findChooser(registry: Registry, type: Type, tied: readonly BeanDefinition[]): Cause | undefined {
  const makers = tied.filter(({ kind }) => kind === 'producer' || kind === 'factory');
  for (const chooser of makers) {
    const asked = [chooser, chooser.declaringBean].flatMap((bean) => bean?.recipe.points ?? []);
    const rivals = tied.filter((bean) => bean !== chooser);
    const chosen = rivals.find(({ types }) => asked.some((point) => point.declared && types.includes(point.type)));
    if (!chosen) continue;
    // One that asks for the shared type would no longer find what @Typed has cut.
    const byOwnType = asked.some((point) => point.declared && point.type === type);
    return {
      because: `${describeMaker(chooser)} chooses among implementations that are beans of this type themselves`,
      fix: byOwnType
        ? `give the implementations a qualifier and ask for it there, or ask for them by class and ${cutDown(registry, chosen)}`
        : `${cutDown(registry, chosen)}, or give the implementations a qualifier`,
    };
  }
  return makers[0] && guessAtMaker(registry, type, makers[0], tied);
}

/** A producer may also call `new` or look its choice up, and neither shows at boot. */
function guessAtMaker(
  registry: Registry,
  type: Type,
  maker: BeanDefinition,
  tied: readonly BeanDefinition[],
): Cause | undefined {
  const classes = tied.filter(({ kind, provided }) => kind === 'class' && !provided);
  const same = classes.find(({ beanClass }) => beanClass === type);
  const name = describeMaker(maker);
  if (same) return { fix: `if only ${name} is to make it, leave the class ${same.className} out, or mark it @Vetoed` };
  if (classes.length === 0) return undefined;
  return { fix: `if ${name} chooses the implementation, ${cutDown(registry, classes[0]!)}, or give each a qualifier` };
}

/** A second call of `value()` or `provide()` adds a bean, where some other containers override the first. */
export function findOverride(tied: readonly BeanDefinition[]): Cause | undefined {
  const late = tied.findLast(({ kind, provided }) => kind === 'value' || provided);
  if (!late) return undefined;
  const [adding, replacing] = late.kind === 'value' ? ['value', 'replaceValue'] : ['provide', 'replace'];
  return { fix: `if ${adding}() is meant to override the rest, call ${replacing}() in its place` };
}

export function tieFix(tied: readonly BeanDefinition[]): string {
  if (tied.every(competesAsAlternative)) return 'give one of these alternatives a higher @Priority than the rest';
  // These have nowhere to put an annotation.
  if (tied.every(({ kind }) => kind === 'value' || kind === 'factory')) return 'give one a qualifier, or remove one';
  const classes = tied.filter(({ kind }) => kind === 'class');
  const ancestors = new Set(
    classes.flatMap(({ beanClass }) => lineageOf(beanClass).filter((own) => own !== beanClass)),
  );
  const base = classes.find(({ beanClass }) => ancestors.has(beanClass));
  return base
    ? `if ${base.toString()} is only a base class, mark it @Vetoed; to replace it, mark its subclass @Specializes`
    : `give one a qualifier, mark one @DefaultBean, or mark one @Alternative and ${SELECT_IT}`;
}
