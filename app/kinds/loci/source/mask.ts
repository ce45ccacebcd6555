// Parts of a genome, such as a blacklist or the confident regions.
import { basename } from 'node:path';
import type { Region } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Genome } from './genome.ts';
import { readIntervals } from './intervals.ts';

/** For each contig that has any, the ascending starts and ends, in turn, of intervals that do not touch. */
export type Mask = Map<number, number[]>;

export function maskOf(regions: Region[]): Mask {
  const mask: Mask = new Map();
  for (const { contig, start, end } of [...regions].sort((a, b) => a.start - b.start)) {
    const edges = mask.get(contig) ?? [];
    if (end <= start) continue;
    if (start <= edges[edges.length - 1]) edges[edges.length - 1] = Math.max(end, edges[edges.length - 1]);
    else edges.push(start, end);
    mask.set(contig, edges);
  }
  return mask;
}

/** How many of some ascending positions lie at or before one. Of a mask's, that is odd inside an interval. */
export function countUpTo(edges: number[], position: number): number {
  let [low, high] = [0, edges.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (edges[middle] <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function touches(mask: Mask, contig: number, start: number, end: number): boolean {
  const edges = mask.get(contig) ?? [];
  const passed = countUpTo(edges, start);
  return passed % 2 === 1 || edges[passed] < end;
}

export function covers(mask: Mask, contig: number, start: number, end: number): boolean {
  const edges = mask.get(contig) ?? [];
  const passed = countUpTo(edges, start);
  return passed % 2 === 1 && edges[passed] >= end;
}

/** The intervals of a BED file. Those on contigs that the genome lacks are passed over, but some must be left. */
export const readMask = defineTask(
  'loci.mask',
  async ({ path, genome }: { path: string; genome: Genome }, job): Promise<{ mask: Mask; warnings: string[] }> => {
    const name = basename(path);
    const regions = genome.contigs.map((_, contig) => ({ contig, start: -Infinity, end: Infinity }));
    const known = { ...genome, contigs: [...genome.contigs] };
    const { parent, start, lengths, strays, warnings } = await readIntervals(
      { path, name },
      { genome: known, regions },
      undefined,
      job,
    );
    if (parent.length === 0) {
      throw new InputError(
        `${name} has no interval on any contig of ${genome.name}.`,
        'Check that both are of one assembly.',
      );
    }
    const all = Array.from(parent, (contig, row) => ({ contig, start: start[row], end: start[row] + lengths[row] }));
    return { mask: maskOf(all.filter((_, row) => !strays.has(row))), warnings };
  },
);
