import type { Assignment } from '../../../dataset/assignment.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import { splitOf } from '../../../steps/split/split.ts';
import { binSizeFor, type Depth, DepthSum } from '../../genomeView/depth.ts';
import { TRACK_BINS } from '../../genomeView/inputs.ts';
import { depthOf } from '../../genomeView/pile.ts';
import { isDetailed } from '../../genomeView/pileup.ts';
import type { ReadContext } from '../dataset.ts';
import { type Excerpt, excerptOfRegion } from '../source/excerpt.ts';
import { readField } from '../source/fields.ts';
import { visitOverlapping } from './overlapping.ts';
import { pileOf } from './pile.ts';

interface RoughInput {
  excerpt: Excerpt;
  regions: (Region & { binSize: number })[];
  assignment?: Assignment;
}

/** Spreads each read's aligned bases evenly over its span, which is exact unless it has deletions or splices. */
const roughDepths = defineTask('reads.depths', ({ excerpt, regions, assignment }: RoughInput, job) =>
  regions.map((region) => {
    const sum = new DepthSum(region, region.binSize, assignment);
    visitOverlapping(excerptOfRegion(excerpt, region), region, job, (part) => {
      const aligned = readField(excerpt.store, part, 'alignedLength');
      return (row, start, end) => sum.add(part.first + row, start, end, aligned[row] / (end - start));
    });
    return sum.finish();
  }),
);

async function assignmentOf(context: ReadContext, bySplit: boolean): Promise<Assignment | undefined> {
  if (!bySplit) return undefined;
  const { names, split } = await splitOf(context);
  return { names, split };
}

/** Depth over regions of any size, in about `bins` bins among them all. The file itself is not read. */
export async function overviewOf(
  context: ReadContext,
  regions: Region[],
  bins: number,
  bySplit: boolean,
): Promise<Depth[]> {
  const binSize = binSizeFor(regions, bins);
  const assignment = await assignmentOf(context, bySplit);
  return context.job.run(
    roughDepths({
      excerpt: context.dataset.whole,
      regions: regions.map((region) => ({ ...region, binSize })),
      assignment: assignment && { ...assignment, split: shared(assignment.split) },
    }),
  );
}

/** It is exact wherever the region is narrow enough to show its reads. */
export async function coverageOf(context: ReadContext, region: Region, bySplit: boolean): Promise<Depth> {
  if (!isDetailed(region)) return (await overviewOf(context, [region], TRACK_BINS, bySplit))[0];
  return depthOf(...(await Promise.all([pileOf(context, region), assignmentOf(context, bySplit)])));
}
