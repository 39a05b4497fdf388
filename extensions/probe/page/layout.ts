import { graphlib, layout } from '@dagrejs/dagre';
import { beansById, type Edge, edges } from './data.js';

/** More beans than this are neither readable nor quick to lay out. */
export const MAX_NODES = 60;
const MAX_EDGES = 250;
export const NODE_HEIGHT = 44;
const MAX_LABEL = 34;
/** Boxes of one width line up, and keep arrows clear of their neighbours. */
const MIN_TEXT_WIDTH = 110;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A bean's box, placed by its middle. */
interface Box extends Point {
  readonly id: string;
  readonly label: string;
  readonly width: number;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly Box[];
  readonly edges: readonly (Edge & { readonly path: string })[];
}

const neighbours = new Map([...beansById.keys()].map((id) => [id, new Set<string>()]));
for (const { from, to } of edges) {
  neighbours.get(from)?.add(to);
  neighbours.get(to)?.add(from);
}

export function degreeOf(id: string): number {
  return neighbours.get(id)?.size ?? 0;
}

/** The beans within `depth` arrows of one, in either direction, nearest first. */
export function neighbourhood(centre: string, depth: number): string[] {
  let found = new Set([centre]);
  for (let step = 0; step < depth; step++) {
    found = new Set([...found, ...[...found].flatMap((id) => [...(neighbours.get(id) ?? [])])]);
  }
  return [...found];
}

/** A curve that starts and ends on the outer points and is pulled towards the others. */
function curveThrough(points: readonly Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${x},${y}`;
    if (next === undefined) return `L${x},${y}`;
    return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  return steps.join(' ');
}

/** Leaves and arrives at the sides that face each other; from a box's top or bottom it could cut through the next. */
function arrowBetween(tail: Box, head: Box, bends: readonly Point[]): string {
  const direction = Math.sign(head.x - tail.x);
  const sideOf = ({ x, y, width }: Box, side: number): Point => ({ x: x + (side * width) / 2, y });
  return curveThrough([sideOf(tail, direction), ...bends, sideOf(head, -direction)]);
}

/** The arrow of a bean that injects itself, which the library routes badly. */
function loopOn({ x, y, width }: Box): string {
  return `M${x + width / 2},${y - 12} c36,-8 36,32 0,24`;
}

/** Lays out beans from left to right. In a dense tangle only the arrows that touch `centre` are drawn. */
export function draw(ids: readonly string[], centre: string | undefined): Drawing {
  // The library keeps nodes in a plain object, so it gets numbers and never users' names.
  const keys = new Map(ids.map((id, index) => [id, String(index)]));
  const between = edges.filter(({ from, to }) => keys.has(from) && keys.has(to));
  const thinned = between.length > MAX_EDGES && centre !== undefined;
  const shown = thinned ? between.filter(({ from, to }) => from === centre || to === centre) : between;

  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 22, edgesep: 10, ranksep: 56, marginx: 36, marginy: 24 });
  for (const [id, key] of keys) {
    const label = id.length > MAX_LABEL ? `${id.slice(0, MAX_LABEL - 1)}…` : id;
    const width = Math.max(label.length * 7.6, beansById.get(id)!.scope.length * 6.4, MIN_TEXT_WIDTH) + 30;
    graph.setNode(key, { id, label, width, height: NODE_HEIGHT });
  }
  for (const { from, to, kind } of shown) {
    if (from !== to) graph.setEdge(keys.get(from)!, keys.get(to)!, {}, kind);
  }
  layout(graph);

  const pathOf = ({ from, to, kind }: Edge): string => {
    const [tail, head] = [keys.get(from)!, keys.get(to)!];
    if (tail === head) return loopOn(graph.node(tail));
    return arrowBetween(graph.node(tail), graph.node(head), graph.edge(tail, head, kind).points.slice(1, -1));
  };
  return {
    width: graph.graph().width,
    height: graph.graph().height,
    nodes: [...keys.values()].map((key) => graph.node(key)),
    edges: shown.map((edge) => ({ ...edge, path: pathOf(edge) })),
  };
}
