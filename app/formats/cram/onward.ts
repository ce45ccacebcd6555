import type { Leg, ReadFile } from '../sam/file.ts';
import type { Region } from '../sam/region.ts';
import type { Place } from '../sam/signposts.ts';
import { containersAt, SEVERAL_CONTIGS } from './containers.ts';
import { readCramSegment } from './segment.ts';

/** Each container from a place on. Only reads on the regions' contigs are given, since only those need a reference. */
export async function* readCramOnward(file: ReadFile, from: Place, regions: readonly Region[]): AsyncGenerator<Leg> {
  for (let { start } = from; ;) {
    const [{ segment, covers, reads, endsFile }] = await containersAt(file, [start]);
    if (endsFile) return;
    if (reads > 0 && regions.some(({ contig }) => covers.contig === contig || covers.contig === SEVERAL_CONTIGS)) {
      const { bytes, starts } = await readCramSegment(file, segment, regions);
      yield { bytes, starts, from: { start, skip: 0 }, start, end: segment.end };
    }
    start = segment.end;
  }
}
