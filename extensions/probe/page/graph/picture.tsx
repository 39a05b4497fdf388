import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { beansById } from '../data.js';
import type { Edge } from '../edges.js';
import { count, formatPlace, toneOf } from '../format.js';
import { link, linkHere } from '../route.js';
import type { Box, Drawing, Line } from './drawing.js';
import { isGroup } from './groups.js';
import { PADDING } from './labels.js';
import type { Node } from './scene.js';

const MAX_LISTED_EDGES = 12;
const ARROWHEADS = ['injects', 'ambiguous', 'declared-by', 'event', 'lit'];

function sentenceFor({ from, to, kind, event }: Edge): string {
  if (kind === 'event') return `${from} fires ${event}, which ${to} observes`;
  if (kind === 'ambiguous') return `${from} has several candidates, ${to} among them`;
  return `${from} ${kind === 'injects' ? 'injects' : 'is declared by'} ${to}`;
}

function Wire({ line: { arrow, path, caption }, isLit }: { line: Line; isLit: boolean }): VNode {
  const { kind, edges } = arrow;
  const sentences = edges.slice(0, MAX_LISTED_EDGES).map(sentenceFor);
  if (edges.length > MAX_LISTED_EDGES) sentences.push(`and ${edges.length - MAX_LISTED_EDGES} more`);
  return (
    <g class={isLit ? 'wire lit' : 'wire'}>
      <title>{sentences.join('\n')}</title>
      <path class="reach" d={path} />
      <path
        class={`edge ${kind}`}
        d={path}
        stroke-width={Math.min(1.1 + Math.log2(edges.length) * 0.45, 3.5)}
        marker-end={`url(#head-${isLit && kind === 'injects' ? 'lit' : kind})`}
      />
      {caption && (
        <text x={caption.x} y={caption.y + 4}>
          {caption.text}
        </text>
      )}
    </g>
  );
}

/** A group opens, a bean becomes the centre, and the centre leads to its details. */
function meaningOf({ node: { item } }: Box, isCentre: boolean): { href: string; tone: string; lines: string[] } {
  if (isGroup(item)) return { href: linkHere({ in: item.key }), tone: 'group', lines: [item.name] };
  const { scope, place } = beansById.get(item)!;
  return {
    href: isCentre ? link('beans', { bean: item }) : linkHere({ bean: item, in: undefined, by: undefined }),
    tone: toneOf(scope),
    lines: [item, scope, formatPlace(place)],
  };
}

function NodeBox({ box, isCentre }: { box: Box; isCentre: boolean }): VNode {
  const { node, name, note, problems, width, height } = box;
  const { href, tone, lines } = meaningOf(box, isCentre);
  const classes = ['node', tone, problems > 0 && 'troubled', isCentre && 'centre', node.isOutside && 'outside'];
  return (
    <a
      class={classes.filter(Boolean).join(' ')}
      href={href}
      aria-label={isGroup(node.item) ? `${node.item.name}, ${count(node.item.beans.length, 'bean')}` : node.item}
    >
      <title>{lines.join('\n').trim()}</title>
      <rect width={width} height={height} rx={isGroup(node.item) ? 3 : 8} />
      <text x={PADDING} y="17.5">
        {name}
      </text>
      {note !== undefined && (
        <text x={PADDING} y="33" class="note">
          {note}
        </text>
      )}
    </a>
  );
}

/** Pointing at a box, or giving it the focus, dims all but its arrows and their other ends. */
export function Picture({ drawing, centre }: { drawing: Drawing; centre: Node | undefined }): VNode {
  const [pointed, setPointed] = useState<Node>();
  const lit = new Set(drawing.lines.filter(({ arrow }) => arrow.from === pointed || arrow.to === pointed));
  const near = new Set([pointed, ...[...lit].flatMap(({ arrow }) => [arrow.from, arrow.to])]);
  return (
    <g class={lit.size > 0 ? 'pointing' : undefined}>
      {ARROWHEADS.map((kind) => (
        <marker
          id={`head-${kind}`}
          viewBox="0 0 8 8"
          refX="7"
          refY="4"
          markerWidth="9"
          markerHeight="9"
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0,0 L8,4 L0,8 z" />
        </marker>
      ))}
      <g>
        {drawing.lines.map((line) => (!line.isSpare || lit.has(line)) && <Wire line={line} isLit={lit.has(line)} />)}
      </g>
      {drawing.boxes.map((box) => (
        <g
          class={near.has(box.node) ? 'box lit' : 'box'}
          transform={`translate(${box.x - box.width / 2} ${box.y - box.height / 2})`}
          onPointerEnter={() => setPointed(box.node)}
          onPointerLeave={() => setPointed(undefined)}
          onFocusIn={() => setPointed(box.node)}
          onFocusOut={() => setPointed(undefined)}
        >
          <NodeBox box={box} isCentre={box.node === centre} />
        </g>
      ))}
    </g>
  );
}
