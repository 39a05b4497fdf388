import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Drawing, Point } from './drawing.js';

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
const MIN_SCALE = 0.1;
const MAX_SCALE = 3;
/** Below this, labels can't be read. */
const READABLE_SCALE = 0.6;
const FOCUS_SCALE = 0.8;
/** This much of a drawing's edge can be out of sight without hiding a box. */
const BLANK_EDGE = 12;

interface ViewportProps {
  readonly drawing: Drawing;
  /** Where to look first if the whole drawing would be too small to read. By default, at the leftmost box. */
  readonly focus?: Point;
  readonly children: ComponentChildren;
}

/** An SVG surface that pans and zooms by pointer, wheel, keys and buttons. */
export function Viewport({
  drawing,
  focus = drawing.boxes.toSorted((a, b) => a.x - b.x)[0]!,
  children,
}: ViewportProps): VNode {
  const surface = useRef<SVGSVGElement>(null);
  const [camera, setCamera] = useState({ x: 0, y: 0, scale: 1 });
  const box = (): DOMRect => surface.current!.getBoundingClientRect();
  const middle = (): Point => ({ x: box().width / 2, y: box().height / 2 });
  const fittingScale = (): number => Math.min(box().width / drawing.width, box().height / drawing.height, 1.2);

  const lookAt = ({ x, y }: Point, scale: number): void =>
    setCamera({ x: middle().x - x * scale, y: middle().y - y * scale, scale });
  const fit = (): void => lookAt({ x: drawing.width / 2, y: drawing.height / 2 }, fittingScale());
  const pan = (right: number, down: number): void =>
    setCamera(({ x, y, scale }) => ({ x: x + right, y: y + down, scale }));
  const zoom = (factor: number, fixed = middle()): void =>
    setCamera(({ x, y, scale: before }) => {
      const scale = Math.min(Math.max(before * factor, MIN_SCALE), MAX_SCALE);
      const ratio = scale / before;
      return { x: fixed.x - (fixed.x - x) * ratio, y: fixed.y - (fixed.y - y) * ratio, scale };
    });

  // A bean at the side of the drawing would leave half of the surface empty if it were put in the middle.
  const shiftedInside = ({ x, y }: Point): Point => {
    const within = (position: number, halfSurface: number, length: number): number => {
      const margin = Math.min(halfSurface / FOCUS_SCALE, length / 2);
      return Math.min(Math.max(position, margin), length - margin);
    };
    return { x: within(x, middle().x, drawing.width), y: within(y, middle().y, drawing.height) };
  };
  useLayoutEffect(
    () => (fittingScale() < READABLE_SCALE ? lookAt(shiftedInside(focus), FOCUS_SCALE) : fit()),
    [drawing],
  );

  const [isCutOff, setCutOff] = useState(false);
  useLayoutEffect(() => {
    const [{ x, y, scale }, { width, height }] = [camera, box()];
    setCutOff(Math.max(-x, -y, x + drawing.width * scale - width, y + drawing.height * scale - height) > BLANK_EDGE);
  }, [camera, drawing]);

  const keys = new Map([
    ['ArrowLeft', () => pan(PAN_STEP, 0)],
    ['ArrowRight', () => pan(-PAN_STEP, 0)],
    ['ArrowUp', () => pan(0, PAN_STEP)],
    ['ArrowDown', () => pan(0, -PAN_STEP)],
    ['+', () => zoom(ZOOM_STEP)],
    ['=', () => zoom(ZOOM_STEP)],
    ['-', () => zoom(1 / ZOOM_STEP)],
    ['0', fit],
  ]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = keys.get(event.key);
    if (action === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / 500), { x: event.clientX - box().left, y: event.clientY - box().top });
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (event.buttons === 1) pan(event.movementX, event.movementY);
  };

  return (
    <>
      <svg
        ref={surface}
        class="surface"
        tabindex={0}
        role="group"
        aria-label="Dependency graph. Arrow keys pan, plus and minus zoom, zero fits."
        onKeyDown={onKeyDown}
        onWheel={onWheel}
        onPointerMove={onPointerMove}
      >
        <g class="camera" transform={`translate(${camera.x} ${camera.y}) scale(${camera.scale})`}>
          {children}
        </g>
      </svg>
      <div class="zoom">
        {isCutOff && <small>Drag to see more</small>}
        <button aria-label="Zoom in" onClick={() => zoom(ZOOM_STEP)}>
          +
        </button>
        <button aria-label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <button onClick={fit}>Fit</button>
      </div>
    </>
  );
}
