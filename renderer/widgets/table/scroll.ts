/** Browsers cut elements off at 17 to 33 million pixels, and place things inexactly well before that. */
const MOST_PIXELS = 4_000_000;

/** How a list of any length maps onto a scrollbar. An offset is a position in the whole list, in pixels. */
export interface Track {
  /** The height of the element that is scrolled. */
  height: number;
  lastOffset: number;
  /** Pixels of the list for each pixel scrolled: 1 unless the list is too tall. */
  scale: number;
}

export function trackOf(rows: number, rowHeight: number, viewport: number): Track {
  const full = rows * rowHeight;
  const height = Math.min(full, MOST_PIXELS);
  const lastOffset = Math.max(0, full - viewport);
  return { height, lastOffset, scale: full > height ? lastOffset / (height - viewport) : 1 };
}

/** The rows to draw, half-open, with a few beyond each edge. */
export function rowsInView(offset: number, rows: number, rowHeight: number, viewport: number): [number, number] {
  const margin = Math.ceil(120 / rowHeight);
  const end = Math.min(rows, Math.ceil((offset + viewport) / rowHeight) + margin);
  return [Math.min(end, Math.max(0, Math.floor(offset / rowHeight) - margin)), end];
}

/** The nearest offset at which a row is whole in view. */
export function offsetShowing(row: number, offset: number, rowHeight: number, viewport: number): number {
  return Math.min(row * rowHeight, Math.max(offset, (row + 1) * rowHeight - viewport));
}
