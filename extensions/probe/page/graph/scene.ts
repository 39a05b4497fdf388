// The boxes and arrows of one picture, before they have positions.
import type { Edge } from '../edges.js';
import {
  beansIn,
  type Group,
  groupBeans,
  isGroup,
  type Grouping,
  type Item,
  trailTo,
  usualGrouping,
} from './groups.js';
import type { Selection } from './selection.js';

/** Up to this many beans are drawn as they are, unless the address asks for groups. */
const MAX_UNGROUPED = 60;

export const GROUPINGS = new Map<string, Grouping>([
  ['By folder', 'folder'],
  ['By module', 'module'],
]);

export interface Node {
  readonly item: Item;
  /** Not in the open group, and shown only for its arrows to it. */
  readonly isOutside: boolean;
}

/** All edges of one kind from the beans of one node to those of another. */
export interface Arrow {
  readonly from: Node;
  readonly to: Node;
  readonly kind: Edge['kind'];
  readonly edges: Edge[];
}

export interface Scene {
  /** The groups from the whole down to the open one. */
  readonly trail: readonly Group[];
  readonly nodes: readonly Node[];
  readonly arrows: readonly Arrow[];
  readonly centre: Node | undefined;
}

function trailFor({ beans, centre }: Selection, params: URLSearchParams): Group[] {
  const others = beans.filter((id) => id !== centre);
  if (beans.length <= MAX_UNGROUPED && !params.has('by') && !params.has('in')) {
    return [{ key: '', name: '', beans: others, items: others }];
  }
  const whole = groupBeans(others, GROUPINGS.get(params.get('by') ?? '') ?? usualGrouping);
  return trailTo(whole, params.get('in') ?? '') ?? [whole];
}

function bundle(edges: readonly Edge[], nodeOf: ReadonlyMap<string, Node>): Arrow[] {
  // An outside group gets one box for what leaves it and one for what arrives, or it would tie the inside into cycles.
  const targets = new Map<Node, Node>();
  const asTarget = (node: Node): Node => {
    if (!targets.has(node)) targets.set(node, node.isOutside && isGroup(node.item) ? { ...node } : node);
    return targets.get(node)!;
  };
  const arrows = new Map<Node, Arrow[]>();
  for (const edge of edges) {
    const [from, to] = [nodeOf.get(edge.from)!, asTarget(nodeOf.get(edge.to)!)];
    if ((from.isOutside && to.isOutside) || (from === to && isGroup(from.item))) continue;
    const leaving = arrows.get(from) ?? [];
    arrows.set(from, leaving);
    const arrow = leaving.find((other) => other.to === to && other.kind === edge.kind);
    if (arrow) arrow.edges.push(edge);
    else leaving.push({ from, to, kind: edge.kind, edges: [edge] });
  }
  return [...arrows.values()].flat();
}

export function compose(selection: Selection, params: URLSearchParams): Scene {
  const trail = trailFor(selection, params);
  // Deeper groups come later, so each bean ends up in the smallest box that the trail uncovers.
  const nodeOf = new Map<string, Node>();
  for (const group of trail) {
    for (const item of group.items) {
      const node = { item, isOutside: group !== trail.at(-1) };
      for (const id of beansIn(item)) nodeOf.set(id, node);
    }
  }
  const centre = selection.centre === undefined ? undefined : { item: selection.centre, isOutside: trail.length > 1 };
  if (centre) nodeOf.set(centre.item, centre);

  const arrows = bundle(selection.edges, nodeOf);
  const inside = [...nodeOf.values()].filter(({ isOutside }) => !isOutside);
  const nodes = [...new Set([...inside, ...arrows.flatMap(({ from, to }) => [from, to])])];
  return { trail, nodes, arrows, centre };
}
