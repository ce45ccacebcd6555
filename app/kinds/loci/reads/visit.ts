import { readSorted } from '../../../formats/alignments/sorted.ts';
import { BamRecord } from '../../../formats/sam/record.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { hasReads, placeOf } from '../../../formats/sam/signposts.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import type { ReadTrack } from './track.ts';

/** Measures a read that the filters let through. */
function counts({ file, minMapq, excluded }: ReadTrack, read: BamRecord): boolean {
  if (read.flag & excluded || read.mapq < minMapq || read.measure().alignedLength === 0) return false;
  if (read.length === 0 || read.length === read.cigarLength) return true;
  throw new InputError(
    `The read ${read.name} in ${file.name} has ${read.length} bases, and its CIGAR accounts for ${read.cigarLength}.`,
    'Copy the file again, or align its reads again.',
  );
}

/**
 * Visits each read, measured, once for every region that it overlaps, in the file's order. `read` then moves on, but
 * its `bytes` stay as they are. The regions are on the genome's contigs, in any order, and may overlap. Each is
 * finished once, after its last read. The file is read in one sweep, which leaps over what lies between them.
 */
export async function visitReads(
  track: ReadTrack,
  regions: readonly Region[],
  job: Job,
  visit: (read: BamRecord, region: number) => void,
  finish: (region: number) => void = () => undefined,
): Promise<void> {
  const { file, signposts } = track;
  const queue: (Region & { number: number })[] = [];
  regions.forEach(({ contig: ours, start, end }, number) => {
    const contig = track.contigs[ours];
    if (contig >= 0 && hasReads(signposts, contig)) queue.push({ contig, start, end, number });
    else finish(number);
  });
  queue.sort((a, b) => a.contig - b.contig || a.start - b.start);
  let first = 0;

  function sweep(read: BamRecord): void {
    const { contig, start } = read;
    for (; first < queue.length; first++) {
      if (queue[first].contig > contig || (queue[first].contig === contig && queue[first].end > start)) break;
      finish(queue[first].number);
    }
    if (first === queue.length || queue[first].contig !== contig || !counts(track, read)) return;
    for (let i = first; i < queue.length && queue[i].contig === contig && queue[i].start < read.end; i++) {
      if (queue[i].end > start) visit(read, queue[i].number);
    }
  }

  const nextPlace = () => placeOf(signposts, queue[first].contig, queue[first].start);
  leaps: while (first < queue.length) {
    for await (const { bytes, starts, start, end } of readSorted(file, nextPlace(), queue)) {
      job.check();
      const read = new BamRecord(bytes);
      for (const at of starts) sweep(read.moveTo(at));
      while (first < queue.length && signposts.lasts[queue[first].contig] <= start) finish(queue[first++].number);
      if (first === queue.length || nextPlace().start >= end) continue leaps;
    }
    while (first < queue.length) finish(queue[first++].number);
  }
}
