// What is written in a box, and how big that makes it.
import type { BeanModel } from '../../../model/types.js';
import { beansById, hasProblem } from '../data.js';
import { count } from '../format.js';
import { beansIn, isGroup, nameOf } from './groups.js';
import type { Arrow, Node } from './scene.js';

/** As in graph.css. */
const NAME_FONT = '600 13px';
const NOTE_FONT = '400 11px';

export const PADDING = 12;
const MAX_TEXT_WIDTH = 230;
const MIN_TEXT_WIDTH = 70;

export interface Label {
  readonly name: string;
  readonly note: string | undefined;
  readonly problems: number;
  readonly width: number;
  readonly height: number;
}

const ruler = document.createElement('canvas').getContext('2d')!;
let family: string | undefined;

function widthOf(text: string, font: string): number {
  family ??= getComputedStyle(document.body).fontFamily;
  ruler.font = `${font} ${family}`;
  ruler.textRendering = 'geometricPrecision';
  return ruler.measureText(text).width;
}

/** Cuts from the middle, since long names tend to differ at their ends. */
function fitted(text: string, font: string): string {
  const letters = Array.from(text);
  let shown = text;
  for (let kept = Math.min(letters.length >> 1, 30); kept > 0 && widthOf(shown, font) > MAX_TEXT_WIDTH; kept--) {
    shown = `${letters.slice(0, kept).join('')}…${letters.slice(-kept).join('')}`;
  }
  return shown;
}

function noteOfBean({ scope, injectionPoints }: BeanModel, isCrowded: boolean): string | undefined {
  // What is missing has no box for an arrow to point at.
  const missing = new Set(injectionPoints.filter(({ fault }) => fault === 'unsatisfied').map(({ type }) => type));
  if (missing.size > 0) return fitted(`lacks ${[...missing].join(', ')}`, NOTE_FONT);
  // In a crowded picture, a bean's scope shows only in its colour.
  return isCrowded ? undefined : fitted(scope, NOTE_FONT);
}

function noteOf({ item, isOutside }: Node, problems: number, isCrowded: boolean): string | undefined {
  if (!isGroup(item)) return noteOfBean(beansById.get(item)!, isCrowded);
  if (isOutside || isCrowded) return undefined;
  return count(item.beans.length, 'bean') + (problems > 0 ? `, ${problems} in problems` : '');
}

export function labelOf(node: Node, isCrowded: boolean): Label {
  const { item, isOutside } = node;
  const problems = beansIn(item).filter((id) => hasProblem(beansById.get(id)!)).length;
  const note = noteOf(node, problems, isCrowded);
  const size = isGroup(item) && isCrowded && !isOutside ? ` (${item.beans.length})` : '';
  const name = fitted(nameOf(item) + size, NAME_FONT);
  const width = Math.max(widthOf(name, NAME_FONT), widthOf(note ?? '', NOTE_FONT), MIN_TEXT_WIDTH);
  return { name, note, problems, width: Math.ceil(width) + 2 * PADDING, height: note === undefined ? 26 : 42 };
}

/** The names of the events that an arrow stands for, or their number. */
export function captionOf({ edges }: Arrow): { text: string; width: number } {
  const events = [...new Set(edges.flatMap(({ event }) => event ?? []))];
  const text = events.length > 1 ? count(events.length, 'event') : fitted(events[0] ?? '', NOTE_FONT);
  return { text, width: widthOf(text, NOTE_FONT) };
}
