import { type DOMAttributes, type RefObject, useEffect, useEffectEvent, useRef, useState } from 'react';
import { type Camera, FITTED, panned, type Point, type Projection, zoomed } from './camera.ts';

export type Tool = 'pan' | 'lasso';

export const ZOOM_STEP = 1.5;
const KEY_STEP = 60;
/** A press that moves fewer pixels than this is a click. */
const CLICK_SLACK = 4;

interface Settings {
  tool: Tool;
  /** Changes the camera, given its own projection: several events can come between two renders. */
  move(change: (camera: Camera, projection: Projection) => Camera): void;
  onOutline(outline: Point[]): void;
  onClick(at: Point): void;
}

export interface Gestures {
  handlers: DOMAttributes<HTMLElement>;
  /** The lasso that is being drawn. */
  outline?: Point[];
  /** Where the pointer rests. */
  pointer?: Point;
}

function pixelOf(element: Element, { clientX, clientY }: { clientX: number; clientY: number }): Point {
  const { left, top } = element.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** Dragging uses the tool, or with Shift the other one. The wheel zooms, and the keyboard does all of it too. */
export function useGestures(
  element: RefObject<HTMLElement | null>,
  { tool, move, onOutline, onClick }: Settings,
): Gestures {
  const drag = useRef<{ tool: Tool; path: Point[]; moved: boolean }>(undefined);
  const [outline, setOutline] = useState<Point[]>();
  const [pointer, setPointer] = useState<Point>();
  const pan = (by: Point) => move((camera, projection) => panned(camera, projection, by));
  const zoom = (factor: number, at?: Point) => move((camera, projection) => zoomed(camera, projection, factor, at));
  const endDrag = (): void => {
    drag.current = undefined;
    setOutline(undefined);
  };

  // React's own wheel listener is passive, and could not keep a pinch from zooming the page.
  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 16);
    zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), pixelOf(event.currentTarget as Element, event));
  });
  useEffect(() => {
    const target = element.current;
    const listener = (event: WheelEvent): void => onWheel(event);
    target?.addEventListener('wheel', listener, { passive: false });
    return () => target?.removeEventListener('wheel', listener);
  }, [element]);

  const handlers: DOMAttributes<HTMLElement> = {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const lasso = (tool === 'lasso') !== event.shiftKey;
      drag.current = { tool: lasso ? 'lasso' : 'pan', path: [pixelOf(event.currentTarget, event)], moved: false };
    },
    onPointerMove(event) {
      const at = pixelOf(event.currentTarget, event);
      const { current } = drag;
      if (!current) return setPointer(at);
      const [x, y] = current.path[current.path.length - 1];
      current.moved ||= Math.hypot(at[0] - x, at[1] - y) >= CLICK_SLACK;
      if (!current.moved) return;
      setPointer(undefined);
      current.path = current.tool === 'lasso' ? [...current.path, at] : [at];
      if (current.tool === 'lasso') setOutline(current.path);
      else pan([at[0] - x, at[1] - y]);
    },
    onPointerUp() {
      const { current } = drag;
      endDrag();
      if (current && !current.moved) onClick(current.path[0]);
      else if (current?.tool === 'lasso') onOutline(current.path);
    },
    onPointerCancel: endDrag,
    onPointerLeave: () => setPointer(undefined),
    onKeyDown(event) {
      const { clientWidth: right, clientHeight: bottom } = event.currentTarget;
      const actions: Record<string, (() => void) | undefined> = {
        ArrowLeft: () => pan([KEY_STEP, 0]),
        ArrowRight: () => pan([-KEY_STEP, 0]),
        ArrowUp: () => pan([0, KEY_STEP]),
        ArrowDown: () => pan([0, -KEY_STEP]),
        '+': () => zoom(ZOOM_STEP),
        '=': () => zoom(ZOOM_STEP),
        '-': () => zoom(1 / ZOOM_STEP),
        '0': () => move(() => FITTED),
        Enter: () =>
          onOutline([
            [0, 0],
            [right, 0],
            [right, bottom],
            [0, bottom],
          ]),
        Escape: drag.current && endDrag,
      };
      const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
      if (!action) return;
      event.preventDefault();
      action();
    },
  };
  return { handlers, outline, pointer };
}
