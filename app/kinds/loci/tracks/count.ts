// What a track adds to each base.
import { consumesReference, isAligned } from '../../../formats/sam/cigar.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import type { BamRecord } from '../../../formats/sam/record.ts';
import type { Region } from '../../../formats/sam/region.ts';
import type { Job } from '../../../runtime/job.ts';
import { visitReads } from '../reads/visit.ts';
import { Bins } from './bins.ts';
import { withSpans } from './spans.ts';
import type { Track } from './track.ts';

/** Added to the positions of forward and of reverse 5′ ends. */
export type Shift = [forward: number, reverse: number];

export interface Counting {
  /**
   * Present if 5′ ends are counted: a forward read's first aligned base, a reverse read's last, and both of a
   * fragment. Otherwise every aligned base, every base of a fragment, or a file's own values.
   */
  ends?: Shift;
  /** Whether reverse reads are counted apart. */
  stranded?: boolean;
}

export interface Binning {
  /** All of one length. */
  regions: Region[];
  bins: number;
  /** For pictures: a bigWig may be read from its means over up to this many bases. */
  grain?: number;
}

/** One and the same unless the strands are counted apart. */
type Strands = [forward: Bins, reverse: Bins];

function addEnd(bins: Bins, position: number): void {
  bins.add(position, position + 1, 1);
}

function addRead(strands: Strands, read: BamRecord, ends: Shift | undefined): void {
  const strand = read.flag & FLAG.reverse ? 1 : 0;
  const bins = strands[strand];
  let position = read.start;
  if (ends) return addEnd(bins, (strand ? read.end - 1 : position) + ends[strand]);
  if (read.alignedLength === read.end - position) return bins.add(position, read.end, 1);
  for (const operation of read.cigar()) {
    if (isAligned(operation)) bins.add(position, position + (operation >>> 4), 1);
    if (consumesReference(operation)) position += operation >>> 4;
  }
}

/** Gives `take` the sums of each region once, in any order. They are valid only during that call. */
export async function countTrack(
  track: Track,
  { ends, stranded }: Counting,
  { regions, bins, grain = 1 }: Binning,
  job: Job,
  take: (region: number, forward: Float64Array, reverse: Float64Array) => void,
): Promise<void> {
  const spare: Strands[] = [];
  const open = new Array<Strands | undefined>(regions.length);
  function strandsOf(region: number): Strands {
    const { start, end } = regions[region];
    const [forward = new Bins(end - start, bins), reverse = stranded ? new Bins(end - start, bins) : forward] =
      spare.pop() ?? [];
    return (open[region] = [forward.moveTo(start), stranded ? reverse.moveTo(start) : forward]);
  }
  function finish(region: number): void {
    const strands = open[region] ?? strandsOf(region);
    take(region, strands[0].sums, strands[1].sums);
    spare.push(strands);
    open[region] = undefined;
  }

  // An end may be shifted into a region from a read that lies outside it.
  const reach = Math.max(0, ...(ends ?? []).map(Math.abs));
  const wide = regions.map(({ contig, start, end }) => ({
    contig,
    start: Math.max(0, start - reach),
    end: end + reach,
  }));
  if (track.reads) {
    const visit = (read: BamRecord, region: number): void => addRead(open[region] ?? strandsOf(region), read, ends);
    return visitReads(track.reads, wide, job, visit, finish);
  }
  const order = [...wide.keys()].sort((a, b) => wide[a].contig - wide[b].contig || wide[a].start - wide[b].start);
  await withSpans(track, grain, async (read) => {
    for (const region of order) {
      job.check();
      const [forward, reverse] = strandsOf(region);
      await read(wide[region], (start, end, value) => {
        if (!ends) return forward.add(start, end, value);
        addEnd(forward, start + ends[0]);
        addEnd(reverse, end - 1 + ends[1]);
      });
      finish(region);
    }
  });
}
