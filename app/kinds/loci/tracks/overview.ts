// Coverage for drawing.
import type { Region } from '../../../formats/sam/region.ts';
import { hasReads, placeOf } from '../../../formats/sam/signposts.ts';
import { chunkFinder } from '../../../formats/tabix/file.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { countTrack } from './count.ts';
import type { Track } from './track.ts';

/** Of a file: about half a second's reading. */
const MOST_BYTES = 2 ** 24;
/** A bin is drawn from at least this many of a bigWig's means. */
const GRAINS_IN_BIN = 4;

/** About how much must be read of a file that has no summaries, and is not in memory. */
async function bytesIn(track: Track, { start, end, ...region }: Region): Promise<number> {
  const contig = track.contigs[region.contig];
  if (contig < 0) return 0;
  if (track.reads) {
    const { signposts } = track.reads;
    if (!hasReads(signposts, contig)) return 0;
    return placeOf(signposts, contig, end).start - placeOf(signposts, contig, start).start;
  }
  const chunks = track.spans.type === 'indexed' ? await (await chunkFinder(track.spans.tabix))(contig, start, end) : [];
  return chunks.reduce((sum, { minv, maxv }) => sum + maxv.blockPosition - minv.blockPosition, 0);
}

const meansOf = defineTask(
  'loci.overview',
  async ({ track, region, bins }: { track: Track; region: Region; bins: number }, job) => {
    if ((await bytesIn(track, region)) > MOST_BYTES) return undefined;
    const width = (region.end - region.start) / bins;
    const means = new Float32Array(bins);
    await countTrack(track, {}, { regions: [region], bins, grain: width / GRAINS_IN_BIN }, job, (_, sums) => {
      means.set(sums.map((sum) => sum / width));
    });
    return means;
  },
);

/** For each track its mean depth, or value, in equal bins of a region. Undefined where that would take too long. */
export function overview(
  tracks: Track[],
  region: Region,
  bins: number,
  job: Job,
): Promise<(Float32Array | undefined)[]> {
  return job.all(tracks.map((track) => meansOf({ track, region, bins })));
}
