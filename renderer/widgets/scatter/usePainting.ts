import { type RefObject, useEffect, useState } from 'react';
import { notify } from '../../host/notices.ts';
import { canvasPainter } from './raster.ts';
import type { Painter, Scene } from './scene.ts';
import { webglPainter } from './webgl.ts';

/** A driver that has lost this many contexts is not asked for another. */
const MOST_LOSSES = 3;
/** Points larger than this get smooth edges by being drawn at twice the size. */
const SMOOTH_DIAMETER = 2;

/**
 * Keeps a canvas in `holder` that shows `scene`. A lost WebGL context is not waited for, since it may never come back:
 * a new canvas takes its place.
 */
export function usePainting(holder: RefObject<HTMLElement | null>, scene: Scene): void {
  const [losses, setLosses] = useState(0);
  const [surface, setSurface] = useState<{ canvas: HTMLCanvasElement; painter: Painter }>();

  useEffect(() => {
    let canvas = document.createElement('canvas');
    // A canvas that has been asked for WebGL gives no other context.
    const painter =
      (losses < MOST_LOSSES ? webglPainter(canvas) : undefined) ??
      canvasPainter((canvas = document.createElement('canvas')));
    const onLoss = (): void => {
      notify('The graphics context was lost, so the picture was drawn again. Your work is unchanged.', 'warning');
      setLosses(losses + 1);
    };
    canvas.addEventListener('webglcontextlost', onLoss);
    canvas.dataset.backend = painter.backend;
    holder.current?.append(canvas);
    setSurface({ canvas, painter });
    return () => {
      canvas.removeEventListener('webglcontextlost', onLoss);
      canvas.remove();
      painter.close();
    };
  }, [holder, losses]);

  useEffect(() => {
    if (!surface || scene.projection.width < 1 || scene.projection.height < 1) return undefined;
    const { canvas, painter } = surface;
    const frame = requestAnimationFrame(() => {
      const smooth = painter.backend === 'webgl' && scene.diameter > SMOOTH_DIAMETER;
      for (const side of ['width', 'height'] as const) {
        const pixels = Math.ceil(scene.projection[side] * Math.max(devicePixelRatio, smooth ? 2 : 1));
        if (canvas[side] !== pixels) canvas[side] = pixels;
      }
      painter.paint(scene);
      canvas.dataset.painted = 'true';
    });
    return () => cancelAnimationFrame(frame);
  }, [surface, scene]);
}
