// Folders depend on each other too densely for layers. In a ring they fit one screen, and no arrow crosses a box.
import { type Box, type Drawing, sideOf } from './drawing.js';
import { labelOf } from './labels.js';
import { mainArrows } from './main-arrows.js';
import type { Arrow, Node, Scene } from './scene.js';

const ROW_HEIGHT = 50;
const MARGIN = 12;
/** Half of the space between the two sides: at the top and bottom, and what the middle adds. */
const GAP = 70;
const BULGE = 230;

/** Arrows leave a box above its middle and arrive below, so that the two directions can be told apart. */
function chord(arrow: Arrow, tail: Box, head: Box, middle: number): string {
  const spread = arrow.kind === 'event' ? 14 : 5;
  const [tailSide, headSide] = [Math.sign(middle - tail.x), Math.sign(middle - head.x)];
  const [start, end] = [sideOf(tail, tailSide), sideOf(head, headSide)];
  // Between boxes of one side, the further apart they are, the wider the bow.
  const depth = Math.min(Math.abs(middle - start.x), Math.abs(middle - end.x)) - Math.abs(tail.y - head.y) / 2 - 30;
  const turn = tailSide === headSide ? middle - tailSide * Math.max(depth, -GAP) : middle;
  const [from, to] = [start.y - spread, end.y + spread];
  return `M${start.x},${from} C${turn},${from} ${turn},${to} ${end.x},${to}`;
}

/** Each node comes before those that it injects, as far as cycles allow, and next to those it has most to do with. */
function inOrderOfUse({ nodes, arrows }: Scene): Node[] {
  const injections = arrows.filter(({ from, to, kind }) => kind !== 'event' && from !== to);
  const usesOf = new Map(nodes.map((node) => [node, injections.filter(({ to }) => to === node)]));
  const waiting = new Set(nodes);
  const ordered: Node[] = [];
  const weight = (node: Node, counts: (user: Node) => boolean): number =>
    usesOf.get(node)!.reduce((sum, { from, edges }) => sum + (counts(from) ? edges.length : 0), 0);
  const fromWaiting = (node: Node): number => weight(node, (user) => waiting.has(user));
  const fromLast = (node: Node): number => weight(node, (user) => user === ordered.at(-1));
  while (waiting.size > 0) {
    const [next] = [...waiting].sort((a, b) => fromWaiting(a) - fromWaiting(b) || fromLast(b) - fromLast(a));
    ordered.push(next!);
    waiting.delete(next!);
  }
  return ordered;
}

/** Places the nodes down the left side of an oval, and then up the right. */
export function drawRing(scene: Scene): Drawing {
  const nodes = inOrderOfUse(scene);
  const labels = nodes.map((node) => labelOf(node, false));
  const width = Math.max(...labels.map((label) => label.width), 130);
  const rows = Math.ceil(nodes.length / 2);
  const middle = MARGIN + width + GAP + BULGE;
  const boxes = nodes.map((node, index): Box => {
    const [side, row] = index < rows ? [-1, index] : [1, 2 * rows - 1 - index];
    const distance = GAP + BULGE * Math.sin((Math.PI * (row + 0.5)) / rows) + width / 2;
    return { ...labels[index]!, node, width, x: middle + side * distance, y: MARGIN + (row + 0.5) * ROW_HEIGHT };
  });
  const main = mainArrows(scene);
  const boxOf = new Map(boxes.map((box) => [box.node, box]));
  return {
    width: 2 * middle,
    height: rows * ROW_HEIGHT + 2 * MARGIN,
    boxes,
    lines: scene.arrows.map((arrow) => ({
      arrow,
      path: chord(arrow, boxOf.get(arrow.from)!, boxOf.get(arrow.to)!, middle),
      isSpare: !main.has(arrow),
    })),
  };
}
