// Lays out a scene from left to right, with each bean before those that it injects.
import { graphlib, layout } from '@dagrejs/dagre';
import { type Box, type Drawing, type Line, type Point, sideOf, type Size } from './drawing.js';
import { captionOf, labelOf } from './labels.js';
import { mainArrows } from './main-arrows.js';
import type { Arrow, Node, Scene } from './scene.js';

const MAX_UNCROWDED = 18;
const MAX_CAPTIONS = 6;
const MARGIN = 20;
/** The shape of a usual window, which separate parts are arranged to fill. */
const ASPECT = 1.7;

interface EdgeName {
  readonly v: string;
  readonly w: string;
  readonly name: string;
}

interface Route {
  readonly bends: readonly Point[];
  readonly caption: Line['caption'];
}

/** Nodes that arrows connect, laid out from their own top left corner. */
interface Part extends Size {
  readonly boxes: readonly Box[];
  readonly routes: ReadonlyMap<Arrow, Route>;
}

function connectedParts(nodes: readonly Node[], arrows: readonly Arrow[]): Node[][] {
  const partOf = new Map(nodes.map((node) => [node, [node]]));
  for (const { from, to } of arrows) {
    if (partOf.get(from) === partOf.get(to)) continue;
    const joined = [...partOf.get(from)!, ...partOf.get(to)!];
    for (const node of joined) partOf.set(node, joined);
  }
  return [...new Set(partOf.values())].sort((a, b) => b.length - a.length);
}

function layOut(nodes: readonly Node[], allArrows: readonly Arrow[], isCrowded: boolean): Part {
  const arrows = allArrows.filter(({ from }) => nodes.includes(from));
  const graph = new graphlib.Graph({ multigraph: true });
  const [nodesep, edgesep, ranksep] = isCrowded ? [5, 2, 100] : [14, 10, 70];
  graph.setGraph({ rankdir: 'LR', acyclicer: 'greedy', nodesep, edgesep, ranksep });
  // The library keeps nodes in a plain object, so it gets numbers and never users' names.
  const keyOf = (node: Node): string => String(nodes.indexOf(node));
  // Events often run against injections, which should decide the order.
  const isTurned = ({ from, to, kind }: Arrow): boolean =>
    kind === 'event' && arrows.some((other) => other.kind !== 'event' && other.from === to && other.to === from);
  const nameOf = (arrow: Arrow): EdgeName => {
    const [v, w, name] = [keyOf(arrow.from), keyOf(arrow.to), String(arrows.indexOf(arrow))];
    return isTurned(arrow) ? { v: w, w: v, name } : { v, w, name };
  };
  for (const node of nodes) graph.setNode(keyOf(node), { ...labelOf(node, isCrowded), node });
  const hasCaptions = allArrows.filter(({ kind }) => kind === 'event').length <= MAX_CAPTIONS;
  // The library stacks a bean's neighbours from the bottom up.
  for (const arrow of arrows.toReversed()) {
    const caption = arrow.kind === 'event' && hasCaptions ? { ...captionOf(arrow), height: 14, labelpos: 'c' } : {};
    graph.setEdge(nameOf(arrow), { weight: arrow.kind === 'event' ? 1 : 3, ...caption });
  }
  layout(graph);

  const routeOf = (arrow: Arrow): Route => {
    const { points, text, x, y } = graph.edge(nameOf(arrow));
    const bends = (isTurned(arrow) ? points.toReversed() : points).slice(1, -1);
    return { bends, caption: text === undefined ? undefined : { text, x, y } };
  };
  // The boxes of a layer get one width, so that an arrow to a narrow one does not cut through its neighbours.
  const boxes: Box[] = nodes.map((node) => graph.node(keyOf(node)));
  const layerWidth = ({ x }: Box): number => Math.max(...boxes.filter((box) => box.x === x).map(({ width }) => width));
  return {
    width: graph.graph().width,
    height: graph.graph().height,
    boxes: boxes.map((box) => ({ ...box, width: layerWidth(box) })),
    routes: new Map(arrows.map((arrow) => [arrow, routeOf(arrow)])),
  };
}

/** Puts parts in rows, and gives the corner of each. */
function pack(parts: readonly Size[]): Size & { corners: Point[] } {
  const area = parts.reduce((sum, part) => sum + (part.width + MARGIN) * (part.height + MARGIN), 0);
  const limit = MARGIN + Math.max(Math.sqrt(area * ASPECT), ...parts.map((part) => part.width));
  let [x, y, width, height] = [MARGIN, MARGIN, 0, 0];
  const corners = parts.map((part) => {
    if (x + part.width > limit) [x, y] = [MARGIN, height];
    const corner = { x, y };
    x += part.width + MARGIN;
    [width, height] = [Math.max(width, x), Math.max(height, y + part.height + MARGIN)];
    return corner;
  });
  return { corners, width: width + MARGIN, height };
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
function pathBetween(tail: Box, head: Box, bends: readonly Point[] | undefined): string {
  if (tail === head) return `M${tail.x + tail.width / 2},${tail.y - 8} c28,-8 28,24 0,16`;
  const direction = Math.sign(head.x - tail.x) || 1;
  const [start, end] = [sideOf(tail, direction), sideOf(head, -direction)];
  if (bends) return curveThrough([start, ...bends, end]);
  const pull = 60 * direction;
  return `M${start.x},${start.y} C${start.x + pull},${start.y} ${end.x - pull},${end.y} ${end.x},${end.y}`;
}

export function drawLayers(scene: Scene): Drawing {
  const routed = [...mainArrows(scene)].filter(({ from, to }) => from !== to);
  const isCrowded = scene.nodes.length > MAX_UNCROWDED;
  const parts = connectedParts(scene.nodes, routed).map((nodes) => layOut(nodes, routed, isCrowded));
  const { corners, width, height } = pack(parts);

  const boxOf = new Map<Node, Box>();
  const routes = new Map<Arrow, Route>();
  for (const [index, part] of parts.entries()) {
    const corner = corners[index]!;
    const moved = <T extends Point>(point: T): T => ({ ...point, x: point.x + corner.x, y: point.y + corner.y });
    for (const box of part.boxes) boxOf.set(box.node, moved(box));
    for (const [arrow, { bends, caption }] of part.routes) {
      routes.set(arrow, { bends: bends.map(moved), caption: caption && moved(caption) });
    }
  }
  const lines = scene.arrows.map((arrow): Line => {
    const route = routes.get(arrow);
    const path = pathBetween(boxOf.get(arrow.from)!, boxOf.get(arrow.to)!, route?.bends);
    return { arrow, path, caption: route?.caption, isSpare: route === undefined && arrow.from !== arrow.to };
  });
  return { width, height, boxes: [...boxOf.values()], lines };
}
