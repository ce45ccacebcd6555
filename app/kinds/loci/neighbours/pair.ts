// Two loci side by side: what they have in common, for the window to draw.
import { checkedRows } from '../../../dataset/column.ts';
import { InputError } from '../../../runtime/errors.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Run } from '../../residues/neighbours/found.ts';
import type { LocusContext } from '../dataset.ts';
import { extentOf, windowsOf } from '../source/windows.ts';
import { layOut } from './cover.ts';
import { agree, type Match } from './extend.ts';
import { matchesIn, otherSide, seeded, type Seeded } from './matches.ts';
import { basesNeeded, FEWEST_SHARED } from './measure.ts';
import { seedingFor } from './seeds.ts';

const MOST_SHOWN = 200;

type Range = [start: number, end: number];

/** Places are on the genome, from 0 and without their ends. */
export interface LocusPair {
  windows: { contig: string; start: number; end: number }[];
  /** In bases. Windows that overlap are not aligned. */
  overlap: number;
  /** The longest first. */
  matches: { first: Range; second: Range; opposite: boolean; identity: number }[];
}

/** Of a cover of two windows, the alignments of the later with the earlier. */
const alignTwo = defineTask('loci.alignTwo', (two: Seeded, job) => {
  const { cover } = two;
  const { length } = cover;
  const identityOf = ({ blocks, direction }: Match): number => {
    let [pairs, same] = [0, 0];
    for (const { start, end, other } of blocks) {
      for (let i = 0; i < end - start; i++, pairs++)
        same += Number(agree(cover, start + i, other + i * direction, direction));
    }
    return same / pairs;
  };
  return matchesIn(two, { start: length, end: 2 * length }, job)
    .filter((match) => otherSide(match).start < length && match.end - match.start >= FEWEST_SHARED)
    .sort((a, b) => b.end - b.start - (a.end - a.start))
    .slice(0, MOST_SHOWN)
    .map((match) => ({ sides: [otherSide(match), match], opposite: match.direction < 0, identity: identityOf(match) }));
});

export async function pairOf({ dataset, job }: LocusContext, first: number, second: number): Promise<LocusPair> {
  const rows = checkedRows([first, second], dataset.length);
  const lost = rows.find((row) => dataset.dropped.has(row));
  if (lost !== undefined) throw new InputError(`${dataset.id(lost)} is dropped, and has no window to compare.`);
  const { contigs: references, reference: file } = dataset.genome;
  const length = extentOf(dataset.shape);
  const { contig, start } = windowsOf(dataset.loci, rows, length);
  const windows = [0, 1].map((i) => ({ contig: references[contig[i]].name, start: start[i], end: start[i] + length }));
  const spans = {
    references,
    reference: contig,
    start: Uint32Array.from(start),
    end: Uint32Array.from(windows, ({ end }) => end),
  };
  const layout = layOut(spans);
  const overlap = 2 * length - layout.size;
  if (overlap > 0 || !file) return { windows, overlap, matches: [] };

  const seeding = seedingFor(layout.size, basesNeeded(length));
  const found = await job.run(alignTwo(await seeded(layout, spans, file, seeding, job)));
  const onGenome = (sides: Run[], window: number): Range => {
    const rank = layout.rows.indexOf(window);
    const place = (at: number): number => start[window] + Math.min(length, at - layout.at[rank]);
    return [place(sides[rank].start), place(sides[rank].end)];
  };
  return {
    windows,
    overlap,
    matches: found.map(({ sides, ...rest }) => ({ first: onGenome(sides, 0), second: onGenome(sides, 1), ...rest })),
  };
}
