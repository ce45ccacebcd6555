import { MARK, type PileReads } from '../../../../app/kinds/reads/explore/pileup.ts';
import type { Range } from '../../../widgets/track/range.ts';

export interface LayoutOptions {
  /** Mates share a row, and nothing comes between them. */
  pairs: boolean;
  clips: boolean;
}

/** Where each read of a pileup is drawn. */
export interface Layout {
  row: Uint32Array;
  rows: number;
  /** Each read's ends, with its soft clips if they are shown. */
  left: Float64Array;
  right: Float64Array;
}

function extents({ start, end, marks }: PileReads, clips: boolean): Pick<Layout, 'left' | 'right'> {
  const left = Float64Array.from(start);
  const right = Float64Array.from(end);
  for (let read = 0; clips && read < start.length; read++) {
    for (let mark = marks.first[read]; mark < marks.first[read + 1]; mark++) {
      if (marks.type[mark] !== MARK.clip) continue;
      left[read] = Math.min(left[read], marks.position[mark]);
      right[read] = Math.max(right[read], marks.position[mark] + marks.value[mark]);
    }
  }
  return { left, right };
}

/** From left to right, puts each read in the highest row that has room, `gap` bases after the last. No packing has fewer rows. */
export function layOut(reads: PileReads, { pairs, clips }: LayoutOptions, gap: number): Layout {
  const { left, right } = extents(reads, clips);
  const row = new Uint32Array(left.length);
  const placed = new Uint8Array(left.length);
  const freeFrom: number[] = [];
  for (const read of row.map((_, i) => i).sort((a, b) => left[a] - left[b] || a - b)) {
    if (placed[read]) continue;
    const mate = pairs && reads.mate[read] >= 0 ? reads.mate[read] : read;
    let free = 0;
    while (freeFrom[free] > left[read]) free++;
    freeFrom[free] = Math.max(right[read], right[mate]) + gap;
    row[read] = row[mate] = free;
    placed[mate] = 1;
  }
  return { row, rows: freeFrom.length, left, right };
}

/** The read in a row that is nearest to a position, if it is within `slack` bases. */
export function readAt(
  { row, left, right }: Layout,
  wanted: number,
  position: number,
  slack: number,
): number | undefined {
  let nearest: number | undefined;
  for (let read = 0; read < row.length; read++) {
    const distance = Math.max(0, left[read] - position, position - right[read]);
    if (row[read] === wanted && distance <= slack) [nearest, slack] = [read, distance];
  }
  return nearest;
}

/** The reads that overlap a range, in source order. */
export function readsIn({ start, end }: PileReads, range: Range): number[] {
  const found = [];
  for (let read = 0; read < start.length; read++)
    if (start[read] < range.end && end[read] > range.start) found.push(read);
  return found;
}

/** The read in view after or before a record. From a record that is not in view, it is the first or the last. */
export function stepFrom(reads: PileReads, range: Range, record: number | undefined, step: number): number | undefined {
  const shown = readsIn(reads, range);
  const at = shown.findIndex((read) => reads.record[read] === record);
  return shown.at((at < 0 ? Math.min(0, step) : at + step) % shown.length);
}
