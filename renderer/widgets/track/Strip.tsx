import { type CanvasHTMLAttributes, type ReactElement, useEffect, useEffectEvent, useRef } from 'react';
import { usePalette } from '../colours.ts';
import type { Range } from './range.ts';
import type { Surface } from './surface.ts';
import { useSize } from './useSize.ts';

interface StripProps extends Omit<CanvasHTMLAttributes<HTMLCanvasElement>, 'onDrag'> {
  range: Range;
  height: number;
  draw(surface: Surface): void;
  /** Both places are shares of the width: where the pointer is, and how far it has just moved. */
  onDrag(at: number, by: number): void;
  /** Wheel movement, sideways as a share of the width and upright in pixels, with the pointer's place. */
  onRoll?(sideways: number, upright: number, at: number): void;
  /** Leaves an upright wheel to scroll the parent, unless Control is held, as it is in a pinch. */
  scrolls?: boolean;
}

/** A canvas as wide as its parent that shows a range of a sequence. */
export function Strip({ range, height, draw, onDrag, onRoll, scrolls, ...canvasProps }: StripProps): ReactElement {
  const { ref, width } = useSize<HTMLCanvasElement>();
  const palette = usePalette();
  const lastX = useRef(0);
  const shareAt = (x: number): number => (x - (ref.current?.getBoundingClientRect().left ?? 0)) / width;

  useEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context || width === 0) return;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    draw({ context, width, range, palette });
  });

  // React's own wheel listener is passive, so it cannot keep the page from zooming.
  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (!onRoll) return;
    const [x, y] = event.shiftKey ? [event.deltaX || event.deltaY, 0] : [event.deltaX, event.deltaY];
    if (scrolls && Math.abs(x) <= Math.abs(y) && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    if (Math.abs(x) > Math.abs(y)) onRoll(x / width, 0, 0);
    else onRoll(0, y, shareAt(event.clientX));
  });
  useEffect(() => {
    const canvas = ref.current;
    const listener = (event: WheelEvent): void => onWheel(event);
    canvas?.addEventListener('wheel', listener, { passive: false });
    return () => canvas?.removeEventListener('wheel', listener);
  }, [ref]);

  return (
    <canvas
      {...canvasProps}
      ref={ref}
      style={{ display: 'block', width: '100%', height, touchAction: 'none', ...canvasProps.style }}
      onPointerDown={({ currentTarget, pointerId, clientX }) => {
        currentTarget.setPointerCapture(pointerId);
        lastX.current = clientX;
        onDrag(shareAt(clientX), 0);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX }) => {
        if (!currentTarget.hasPointerCapture(pointerId)) return;
        onDrag(shareAt(clientX), (clientX - lastX.current) / width);
        lastX.current = clientX;
      }}
    />
  );
}
