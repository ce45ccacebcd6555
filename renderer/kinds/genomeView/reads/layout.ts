import { MARK, type PileReads, type Pileup } from '../../../../app/kinds/genomeView/pileup.ts';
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
  /** The row at which each file's band begins, with its label. One file alone has no band. */
  bands: number[];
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

/** From left to right, puts each read in the highest row of its file that has room, `gap` bases after the last. No packing has fewer rows. */
export function layOut(
  reads: PileReads,
  { pairs, clips }: LayoutOptions,
  gap: number,
  { count, labelRows } = { count: 1, labelRows: 0 },
): Layout {
  const { left, right } = extents(reads, clips);
  const row = new Uint32Array(left.length);
  const placed = new Uint8Array(left.length);
  const byFile = Array.from({ length: count }, (): number[] => []);
  for (const read of row.map((_, i) => i).sort((a, b) => left[a] - left[b] || a - b)) {
    if (placed[read]) continue;
    const mate = pairs && reads.mate[read] >= 0 ? reads.mate[read] : read;
    const freeFrom = byFile[reads.file[read]];
    let free = 0;
    while (freeFrom[free] > left[read]) free++;
    freeFrom[free] = Math.max(right[read], right[mate]) + gap;
    row[read] = row[mate] = free;
    placed[mate] = 1;
  }
  if (count === 1) return { row, rows: byFile[0].length, bands: [], left, right };
  let rows = 0;
  const bands = byFile.map(({ length }) => (rows += labelRows + length) - labelRows - length);
  return { row: row.map((own, read) => bands[reads.file[read]] + labelRows + own), rows, bands, left, right };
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

/** The record of another pileup that has the file, the place and the flags of this one. */
export function sameRead(pileup: Pileup, record: number, other: Pileup): number | undefined {
  if (other === pileup) return record;
  const read = pileup.reads.record.indexOf(record);
  const fields = ['file', 'start', 'end', 'flag', 'mapq'] as const;
  return other.reads.record.find(
    (_, i) =>
      other.contig === pileup.contig && fields.every((name) => other.reads[name][i] === pileup.reads[name][read]),
  );
}
