import type { Label } from './labels.js';
import type { Arrow, Node } from './scene.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A node's box, placed by its middle. */
export interface Box extends Point, Label {
  readonly node: Node;
}

export interface Line {
  readonly arrow: Arrow;
  /** An SVG path. */
  readonly path: string;
  /** Drawn only while one of its boxes is pointed at. */
  readonly isSpare?: boolean;
  readonly caption?: Point & { readonly text: string };
}

/** A scene with positions. */
export interface Drawing extends Size {
  readonly boxes: readonly Box[];
  readonly lines: readonly Line[];
}

/** The middle of a box's left (-1) or right (1) side. */
export function sideOf({ x, y, width }: Box, side: number): Point {
  return { x: x + (side * width) / 2, y };
}
