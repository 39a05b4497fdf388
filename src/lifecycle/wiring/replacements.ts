import type { BeanDefinition } from '../../beans/bean-definition.js';
import { contributorsOf, describeBean } from '../../beans/describe-bean.js';
import { isExplicit, ONLY_ANY } from '../../beans/qualifiers.js';
import { findNearMisses } from '../../diagnostics/near-misses.js';
import { describeQuery } from '../../diagnostics/resolution-report.js';
import type { Annotation } from '../../metadata/annotation.js';
import { distinctAnnotations, includesAll } from '../../metadata/annotation-values.js';
import { Specializes } from '../../metadata/built-in-annotations.js';
import { NONE } from '../../metadata/lists.js';
import { typeClosure } from '../../metadata/type-closure.js';
import type { Type } from '../../metadata/types.js';
import { superclassOf } from '../../metadata/wrappers.js';
import { AfterBeanDiscovery } from '../../spi/lifecycle-events.js';
import type { Boot } from '../boot.js';
import { Alias } from './alias.js';

/** After other extensions have added their beans, and before `TestBed` and `defaults()` judge them. */
const PRIORITY = 900_000;

/** A call of `replace` or `replaceValue`. */
export interface Replacement {
  readonly bean: BeanDefinition;
  readonly type: Type;
  readonly qualifiers: readonly Annotation[];
  /** The beans whose place it has taken. */
  readonly replaced: BeanDefinition[];
}

function covers({ type, qualifiers }: Replacement, bean: BeanDefinition): boolean {
  if (!bean.injectable || bean.kind === 'built-in' || !bean.types.includes(type)) return false;
  return qualifiers.length > 0 ? includesAll(bean.qualifiers, qualifiers) : !bean.qualifiers.some(isExplicit);
}

function specializedBy(bean: BeanDefinition, beans: readonly BeanDefinition[]): BeanDefinition | undefined {
  if (bean.kind !== 'class' || !bean.has(Specializes)) return undefined;
  const superclass = superclassOf(bean.beanClass);
  return beans.find(({ kind, provided, beanClass }) => kind === 'class' && !provided && beanClass === superclass);
}

/** Puts the beans of `replace` and `replaceValue` in the place of others. */
export class Replacements {
  readonly #boot: Boot;
  readonly #all: readonly Replacement[];

  constructor(boot: Boot, all: readonly Replacement[]) {
    this.#boot = boot;
    this.#all = all;
  }

  /** Replaces the declared beans before extensions hear of them, and those that extensions add once they have. */
  apply(declared: readonly BeanDefinition[]): void {
    const { dispatcher, registry, parent } = this.#boot;
    const inherited = this.#all.flatMap(({ type }) => parent?.registry.match(type, ONLY_ANY) ?? NONE);
    this.#claim([...declared, ...declared.flatMap(({ producers }) => producers), ...new Set(inherited)]);
    dispatcher.add({
      extension: 'Bootstrap.replace',
      event: AfterBeanDiscovery,
      priority: PRIORITY,
      type: undefined,
      withAnnotations: undefined,
      handler: () => {
        if (this.#claim(registry.beans)) registry.reindex();
        for (const replacement of this.#all) if (replacement.replaced.length === 0) this.#dismiss(replacement);
      },
    });
  }

  /** Of the calls for one type, the last that covers a bean takes its place. Says whether any did. */
  #claim(beans: readonly BeanDefinition[]): boolean {
    const all = this.#all;
    const originals = beans.filter((bean) => !all.some((replacement) => replacement.bean === bean));
    const claims = all.flatMap((replacement) => {
      const later = all.slice(all.indexOf(replacement) + 1).filter(({ type }) => type === replacement.type);
      const claimed = originals.filter((bean) => covers(replacement, bean) && !later.some((it) => covers(it, bean)));
      return claimed.map((bean) => [replacement, bean] as const);
    });
    for (const [replacement, original] of claims) this.#takeOver(replacement, original, beans);
    return claims.length > 0;
  }

  #takeOver(replacement: Replacement, original: BeanDefinition, beans: readonly BeanDefinition[]): void {
    const { bean, type, replaced } = replacement;
    const { registry } = this.#boot;
    if (replaced.includes(original)) return;
    const isFirst = replaced.push(original) === 1;
    const natural = [...typeClosure(type), ...typeClosure(bean.beanClass)];
    const kept = original.types.filter((it) => natural.includes(it) && !this.#all.some((other) => other.type === it));
    const target = original instanceof Alias && original.aliasOf.type;
    const { scope } = (target && beans.find(({ types }) => types.includes(target))) || original;
    bean.attributes = {
      ...bean.attributes,
      types: [...new Set([...bean.types, ...kept])],
      qualifiers: distinctAnnotations([...(isFirst ? NONE : bean.qualifiers), ...original.qualifiers]),
      name: isFirst ? original.name : bean.name,
      scope: isFirst && bean.vocabulary.ofKind('scope', bean.annotations).length === 0 ? scope : bean.scope,
    };
    if (original.lexicon !== registry) return registry.hide(original);
    original.vetoed = true;
    registry.exclude(original, `is replaced by ${describeBean(bean)}`, `ask for ${registry.names.of(type)}`);
    // The bean that it specializes would otherwise come back, and tie with the replacement.
    const parent = specializedBy(original, beans);
    if (parent && !parent.vetoed && kept.includes(parent.declaredType)) this.#takeOver(replacement, parent, beans);
  }

  #dismiss(replacement: Replacement): void {
    const { registry, problems } = this.#boot;
    const { bean, type, qualifiers } = replacement;
    if (this.#all.some(({ replaced }) => replaced.some((original) => covers(replacement, original)))) {
      bean.vetoed = true;
      return registry.exclude(bean, 'later calls replace all that it would', 'remove this replacement');
    }
    const required = qualifiers.length > 0 ? qualifiers : ONLY_ANY;
    const [call, instead] = bean.kind === 'value' ? ['replaceValue', 'value'] : ['replace', 'provide'];
    problems.add(
      'UNSATISFIED',
      `${call}() has nothing to replace: no bean matches ${describeQuery(registry, type, required)}`,
      {
        'added by': contributorsOf(bean),
        where: bean.mention(),
        close: findNearMisses(registry, type, required).map(({ line }) => line),
        fix: `add the bean that it should replace, or call ${instead}() in its place`,
      },
    );
  }
}
