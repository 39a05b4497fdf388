import type { BeanDefinition } from '../beans/bean-definition.js';

export function competesAsAlternative(bean: BeanDefinition): boolean {
  return bean.alternative || (bean.declaringBean?.alternative ?? false);
}

/** The beans of the nearest container that are left after alternatives have had their say. More than one means a tie. */
export function breakTie(matches: readonly BeanDefinition[]): readonly BeanDefinition[] {
  if (matches.length < 2) return matches;
  const nearest = matches.reduce((youngest, { lexicon }) => Math.max(youngest, lexicon.generation), 0);
  const candidates = nearest > 0 ? matches.filter(({ lexicon }) => lexicon.generation === nearest) : matches;
  const alternatives = candidates.filter(competesAsAlternative);
  if (alternatives.length === 0) return candidates;
  const listed = alternatives.filter((bean) => bean.listed !== undefined);
  const contenders = listed.length > 0 ? listed : alternatives;
  const top = contenders.reduce((highest, { rank = -Infinity }) => Math.max(highest, rank), -Infinity);
  return contenders.filter(({ rank = -Infinity }) => rank === top);
}

/** Highest priority first, where none counts as 0, and then in the order added. */
export function byPriority(beans: readonly BeanDefinition[]): BeanDefinition[] {
  return beans.toSorted((a, b) => (b.priority ?? 0) - (a.priority ?? 0));
}

/** The call order of interceptors or decorators: by ascending priority, and then as listed on the `Bootstrap`. */
export function inCallOrder(beans: readonly BeanDefinition[]): BeanDefinition[] {
  const ranked = beans.filter(({ rank }) => rank !== undefined).sort((a, b) => a.rank! - b.rank!);
  const listed = beans.filter(({ rank }) => rank === undefined).sort((a, b) => a.listed! - b.listed!);
  return [...ranked, ...listed];
}
