// Which beans and edges the address asks for, before they are put into groups.
import type { BeanModel } from '../../../model/types.js';
import { beansById, hasProblem, isBuiltIn, isProbes, sortedBeans } from '../data.js';
import { dependentsOf, type Edge, edges, edgesArriving, edgesLeaving } from '../edges.js';

/** Nothing has to inject these, so one without an arrow would only be clutter. */
const OPTIONAL_KINDS = ['built-in', 'extension', 'interceptor', 'decorator', 'synthetic'];
const MIN_HUB_DEPENDENTS = 15;
const MIN_HUB_SHARE = 0.05;

export const DEPTHS = ['2 steps', '3 steps'];
export const ARROW_FILTERS = new Map<string, (edge: Edge) => boolean>([
  ['Events only', ({ kind }) => kind === 'event'],
  ['Injections only', ({ kind }) => kind !== 'event'],
]);

function isWorthDrawing(bean: BeanModel): boolean {
  if (isProbes(bean)) return false;
  if (!OPTIONAL_KINDS.includes(bean.kind)) return true;
  const others = [...edgesLeaving(bean.id).map(({ to }) => to), ...edgesArriving(bean.id).map(({ from }) => from)];
  // Extensions add many beans in case they are needed, and those tend to inject only InjectionPoint.
  const isPlumbing = (other: BeanModel): boolean => isBuiltIn(other) || (isBuiltIn(bean) && other.kind === 'synthetic');
  return others.some((id) => !isPlumbing(beansById.get(id)!));
}

/** Every bean that the whole graph shows, by name. */
export const drawable: readonly string[] = sortedBeans.filter(isWorthDrawing).map(({ id }) => id);

/** Beans that so many inject that their arrows would bury the rest, the most used first. A problem stays in sight. */
export const hubs: readonly string[] = drawable
  .filter((id) => dependentsOf(id).length >= Math.max(MIN_HUB_DEPENDENTS, drawable.length * MIN_HUB_SHARE))
  .filter((id) => !hasProblem(beansById.get(id)!))
  .sort((a, b) => dependentsOf(b).length - dependentsOf(a).length);

export interface Selection {
  readonly centre: string | undefined;
  /** By name. */
  readonly beans: readonly string[];
  readonly edges: readonly Edge[];
  readonly hidden: ReadonlySet<string>;
}

/** The edges from a bean onwards, and those that lead to it. Turning round would bring in all users of what it uses. */
function edgesAround(centre: string, depth: number, follows: (edge: Edge) => boolean): Edge[] {
  const walk = (edgesOf: (id: string) => readonly Edge[], end: 'from' | 'to'): Edge[] => {
    let walked: Edge[] = [];
    for (let step = 0; step < depth; step++) {
      const reached = new Set([centre, ...walked.map((edge) => edge[end])]);
      walked = [...reached].flatMap(edgesOf).filter(follows);
    }
    return walked;
  };
  return [...new Set([...walk(edgesLeaving, 'to'), ...walk(edgesArriving, 'from')])];
}

export function select(params: URLSearchParams): Selection {
  const centre = beansById.get(params.get('bean') ?? '')?.id;
  const shownHubs = params.getAll('show');
  const hidden = new Set([...hubs.filter((id) => !shownHubs.includes(id)), ...params.getAll('hide')]);
  if (centre !== undefined) hidden.delete(centre);

  const isOfKind = ARROW_FILTERS.get(params.get('arrows') ?? '') ?? (() => true);
  const follows = (edge: Edge): boolean => isOfKind(edge) && !hidden.has(edge.from) && !hidden.has(edge.to);
  const depth = DEPTHS.indexOf(params.get('depth') ?? '') + 2;
  const followed = centre === undefined ? edges.filter(follows) : edgesAround(centre, depth, follows);
  const wanted =
    centre === undefined && params.get('arrows') !== 'Events only'
      ? new Set(drawable.filter((id) => !hidden.has(id)))
      : new Set([centre, ...followed.flatMap(({ from, to }) => [from, to])]);

  return {
    centre,
    hidden,
    beans: sortedBeans.map(({ id }) => id).filter((id) => wanted.has(id)),
    edges: followed.filter(({ from, to }) => wanted.has(from) && wanted.has(to)),
  };
}
