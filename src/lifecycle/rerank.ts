import type { Class } from '../metadata/types.js';

/** The longest run of classes that are still in their first order. The others were moved or added. */
function findUnmoved(before: readonly Class[], after: readonly Class[]): Set<Class> {
  const runs: Class[][] = [];
  const longest = (candidates: readonly Class[][]): Class[] =>
    candidates.reduce((a, b) => (b.length > a.length ? b : a), []);
  for (const type of after.filter((entry) => before.includes(entry))) {
    const extendable = runs.filter((run) => before.indexOf(run.at(-1)!) < before.indexOf(type));
    runs.push([...longest(extendable), type]);
  }
  return new Set(longest(runs));
}

function justAbove(rank: number): number {
  return rank + Math.max(1e-6, Math.abs(rank) * 1e-12);
}

/**
 * Ranks an edited list. `priorities` holds the list as it was, ascending. An entry that was added or moved ranks just
 * above the one before it; the others keep their priority where they can, so that ties stay ties.
 */
export function rerank(
  priorities: ReadonlyMap<Class, number>,
  edited: readonly Class[],
): Map<Class, number | undefined> {
  const before = [...priorities.keys()];
  const after = [...new Set(edited)];
  const unmoved = findUnmoved(before, after);
  const ranks = new Map<Class, number | undefined>(before.map((type) => [type, undefined]));
  let rank = Math.min(0, ...priorities.values()) - 1;
  let previousPriority: number | undefined;
  for (const type of after) {
    const priority = unmoved.has(type) ? priorities.get(type) : undefined;
    if (priority === undefined || priority !== previousPriority)
      rank = Math.max(justAbove(rank), priority ?? -Infinity);
    previousPriority = priority;
    ranks.set(type, rank);
  }
  return ranks;
}
