import type { BeanModel } from '../../model/types.js';
import { beansById, observersById, sortedBeans } from './data.js';
import { groupBy } from './format.js';

/** From a bean to one that it injects or that hears its event, or from a producer to the bean that declares it. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly kind: 'injects' | 'ambiguous' | 'declared-by' | 'event';
  /** The type of the event. */
  readonly event?: string;
}

function edgesFrom({ id: from, injectionPoints, declaredBy }: BeanModel): Edge[] {
  const edges = injectionPoints.flatMap(({ type, resolved, observers = [], fault }): Edge[] => [
    ...resolved.map((to): Edge => ({ from, to, kind: fault === 'ambiguous' ? 'ambiguous' : 'injects' })),
    ...observers.flatMap((id): Edge[] => {
      const to = observersById.get(id)?.bean;
      return to === undefined ? [] : [{ from, to, kind: 'event', event: type }];
    }),
  ]);
  if (declaredBy !== undefined) edges.push({ from, to: declaredBy, kind: 'declared-by' });
  const distinct = new Map(edges.map((edge) => [JSON.stringify(edge), edge]));
  // A child container's points may lead to its parent's beans, which the page does not have.
  return [...distinct.values()].filter(({ to }) => beansById.has(to));
}

/** Sorted by the name of the bean that they leave. */
export const edges: readonly Edge[] = sortedBeans.flatMap(edgesFrom);

const leaving = groupBy(edges, ({ from }) => [from]);
const arriving = groupBy(edges, ({ to }) => [to]);

export function edgesLeaving(id: string): readonly Edge[] {
  return leaving.get(id) ?? [];
}

export function edgesArriving(id: string): readonly Edge[] {
  return arriving.get(id) ?? [];
}

/** The beans whose edges of these kinds end at a bean, by name. */
export function sourcesOf(id: string, ...kinds: Edge['kind'][]): string[] {
  return [...new Set(edgesArriving(id).flatMap(({ from, kind }) => (kinds.includes(kind) ? [from] : [])))];
}

export function dependentsOf(id: string): string[] {
  return sourcesOf(id, 'injects', 'ambiguous');
}
