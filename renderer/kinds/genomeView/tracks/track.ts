import { type Range, spanOf } from '../../../widgets/track/range.ts';
import type { Surface } from '../../../widgets/track/surface.ts';

/** One lane of the genome view. Its `y` counts pixels from its own top. */
export interface Track {
  /** For those who cannot see it. */
  label: string;
  height: number;
  draw(surface: Surface): void;
  /** What lies under the pointer, for the line below the view. */
  describe?(pointer: Pointer): string | undefined;
  /** A click. */
  pick?(pointer: Pointer): void;
}

export interface Pointer {
  /** A fraction. */
  position: number;
  y: number;
  /** The bases in a pixel. */
  perPixel: number;
}

/** A press that moves further than this many pixels is a drag, not a click. */
export const CLICK_SLACK = 3;

export function pointerAt(range: Range, x: number, y: number, width: number): Pointer {
  const perPixel = spanOf(range) / width;
  return { position: range.start + x * perPixel, y, perPixel };
}

export type Backdrop = (surface: Surface, height: number) => void;
