import * as z from 'zod';
import type { Context } from '../../dataset/kind.ts';
import { filePath } from '../../dataset/options.ts';
import { noInput } from '../../dataset/queries.ts';
import { defineAction, defineQuery } from '../../dataset/request.ts';
import { sourcePath } from '../../formats/molnet/settings.ts';
import { OPEN_END } from '../../formats/sam/region.ts';
import { narrowRegion, OVERVIEW_BINS, region, regions } from '../genomeView/inputs.ts';
import type { GenomeOutline } from '../genomeView/outline.ts';
import { depthOf } from '../genomeView/pile.ts';
import type { ReadContext, ReadDataset } from './dataset.ts';
import { coverageOf, overviewOf } from './explore/coverage.ts';
import { detailsOf } from './explore/details.ts';
import { genomeOf } from './explore/genome.ts';
import { isLargeAndIndexed, withIndexed } from './explore/indexed/files.ts';
import { withTile } from './explore/indexed/tile.ts';
import { visitOverlapping } from './explore/overlapping.ts';
import { pile, pileOf } from './explore/pile.ts';
import { sharesOf } from './explore/shares.ts';
import { options } from './options.ts';
import { excerptOfRegion } from './source/excerpt.ts';
import { MAX_READS } from './source/limit.ts';
import type { StreamContext, StreamedDataset } from './stream/dataset.ts';

const record = z
  .int()
  .min(0)
  .max(OPEN_END - 1);

export const readQueries = {
  'reads.genome': defineQuery(noInput, async ({ dataset }: ReadContext) => genomeOf(dataset)),

  /** With `bySplit` off, this and the next do not wait for the split. */
  'reads.overview': defineQuery(
    z.strictObject({ regions, bySplit: z.boolean() }),
    (context: ReadContext, { regions, bySplit }) => overviewOf(context, regions, OVERVIEW_BINS, bySplit),
  ),

  'reads.coverage': defineQuery(z.strictObject({ region, bySplit: z.boolean() }), (context: ReadContext, input) =>
    coverageOf(context, input.region, input.bySplit),
  ),

  /** Of a streamed dataset, in the bins of `reads.estimatedDepths`. */
  'reads.shares': defineQuery(z.strictObject({ regions }), (context: StreamContext, input) =>
    sharesOf(context, input.regions, OVERVIEW_BINS),
  ),

  'reads.pileup': defineQuery(
    narrowRegion,
    async (context: ReadContext, input) => (await pileOf(context, input)).pileup,
  ),

  /** 1 for each record that overlaps the region. */
  'reads.within': defineQuery(region, async ({ dataset, job }: Context<ReadDataset | StreamedDataset>, input) => {
    if ('regions' in dataset) {
      return Uint8Array.from(dataset.regions, ({ contig, start, end }) =>
        Number(contig === input.contig && start < input.end && end > input.start),
      );
    }
    const mask = new Uint8Array(dataset.length);
    visitOverlapping(
      excerptOfRegion(dataset.whole, input),
      input,
      job,
      ({ first }) =>
        (row) =>
          (mask[first + row] = 1),
    );
    return mask;
  }),

  'reads.details': defineQuery(z.strictObject({ record }), ({ dataset, job }: ReadContext, input) =>
    detailsOf(dataset.whole, input.record, job),
  ),
};

/** What the indexes tell, before any part of the files is chosen and while one is streamed. */
export interface Indexed {
  genome: GenomeOutline;
  /** Whether the genome's reads are counted, and not estimated. */
  exact: boolean;
  /** The most reads that can be split one by one. */
  limit: number;
  warnings: string[];
}

const { reference, minMapq, excludeFlags } = options.source;

/** The file's kind is not known yet, so it may come with another's options. */
const browsed = z.strictObject({
  source: z.object({
    ...{ path: sourcePath, morePaths: z.array(filePath()).optional(), kind: z.string().optional() },
    ...{ reference, minMapq, excludeFlags },
  }),
});

export const readActions = {
  'reads.isLargeAndIndexed': defineAction(browsed, ({ source }, job) => isLargeAndIndexed(source, job)),

  'reads.indexed': defineAction(browsed, ({ source }, job) =>
    withIndexed(source, job, ({ census, contigs, warnings }): Indexed => {
      return { genome: census.genome(contigs), exact: census.exact, limit: MAX_READS, warnings };
    }),
  ),

  'reads.estimatedDepths': defineAction(browsed.extend({ regions }), (input, job) =>
    withIndexed(input.source, job, ({ census, contigs }) => census.depths(input.regions, OVERVIEW_BINS, contigs)),
  ),

  'reads.tile': defineAction(browsed.extend({ region: narrowRegion }), (input, job) =>
    withTile(input.source, input.region, job, async (excerpt, paths) => {
      const found = await job.run(pile({ excerpt, paths, region: input.region }));
      return { pileup: found.pileup, depth: depthOf(found) };
    }),
  ),

  /** `record` is one of the tile of that region. */
  'reads.tileDetails': defineAction(browsed.extend({ region: narrowRegion, record }), (input, job) =>
    withTile(input.source, input.region, job, (excerpt) => detailsOf(excerpt, input.record, job)),
  ),
};
