// Reading a BAM or CRAM file that is sorted by position.
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import { readBamOnward } from '../bam/onward.ts';
import { readCramOnward } from '../cram/onward.ts';
import type { Leg, Opening, ReadFile, Segment } from '../sam/file.ts';
import { BamRecord } from '../sam/record.ts';
import { OPEN_END, type Region } from '../sam/region.ts';
import { inOrder, type Place, type Signposts, SignpostWriter } from '../sam/signposts.ts';

/** Reads with no contig come after all others. */
const UNPLACED = 2 ** 30;

/** From a place on, at least the records that lie on the regions' contigs. Their order is checked. */
export async function* readSorted(file: ReadFile, from: Place, regions: readonly Region[]): AsyncGenerator<Leg> {
  let [contig, start] = [0, -1];
  for await (const leg of file.format === 'CRAM' ? readCramOnward(file, from, regions) : readBamOnward(file, from)) {
    const read = new BamRecord(leg.bytes);
    const placed = [];
    for (const at of leg.starts) {
      if (read.moveTo(at).contig < 0) contig = UNPLACED;
      else if (read.contig < contig || (read.contig === contig && read.start < start)) {
        throw new InputError(
          `${file.name} is not sorted by position: the read ${read.name} is out of order.`,
          'Sort it with samtools sort, and then run samtools index.',
        );
      } else {
        ({ contig, start } = read);
        placed.push(at);
      }
    }
    yield { ...leg, starts: placed };
  }
}

const scanSignposts = defineTask(
  'alignments.signposts',
  async ({ file, from, regions, size }: { file: ReadFile; from: Place; regions: Region[]; size: number }, job) => {
    const writer = new SignpostWriter(file.contigCount);
    let [contig, reach] = [-1, 0];
    for await (const leg of readSorted(file, from, regions)) {
      const read = new BamRecord(leg.bytes);
      for (const at of leg.starts) {
        if (read.moveTo(at).contig !== contig) [contig, reach] = [read.contig, 0];
        if (reach === 0 || at === leg.starts[0]) writer.add(contig, reach, leg.from, leg.start);
        reach = Math.max(reach, read.measure().end, 1);
      }
      job.progress(`Indexing ${file.name}`, leg.end, size);
    }
    return writer.finish();
  },
);

/** Good for at least these contigs. Without a sound index they take a pass over the file, and `problem` says why. */
export async function findSignposts(
  file: ReadFile,
  opening: Opening,
  contigs: number[],
  job: Job,
): Promise<{ signposts: Signposts; problem?: string }> {
  const { index, problem } = await opening.index(file);
  const listed = index && !index.outdated && (await index.signposts(job));
  if (listed && inOrder(listed)) return { signposts: listed };
  const regions = contigs.map((contig) => ({ contig, start: 0, end: OPEN_END }));
  const [first]: Iterable<Segment | undefined> = (await opening.plan(file, undefined, job)).segments;
  if (!first) return { signposts: new SignpostWriter(file.contigCount).finish() };
  const from = { start: first.start, skip: first.skip ?? 0 };
  const signposts = await job.run(scanSignposts({ file, from, regions, size: opening.size }));
  return { signposts, problem: problem ?? `${file.name} has no index${index ? ' that lists all its contigs' : ''}` };
}
