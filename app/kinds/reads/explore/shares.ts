import type { Region } from '../../../formats/sam/region.ts';
import { splitOf } from '../../../steps/split/split.ts';
import { binSizeFor, type Depth, DepthSum } from '../../genomeView/depth.ts';
import type { StreamContext } from '../stream/dataset.ts';

/** How much of each bin lies in the streamed contigs or blocks of each split, in about `bins` bins among all the regions. */
export async function sharesOf(context: StreamContext, regions: Region[], bins: number): Promise<Depth[]> {
  const assignment = await splitOf(context);
  const binSize = binSizeFor(regions, bins);
  return regions.map((region) => {
    context.job.check();
    const sum = new DepthSum(region, binSize, assignment);
    context.dataset.regions.forEach(({ contig, start, end }, record) => {
      if (contig === region.contig) sum.add(record, start, end);
    });
    return sum.finish();
  });
}
