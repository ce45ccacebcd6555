import * as z from 'zod';
import { filePath } from '../../dataset/options.ts';
import { noInput } from '../../dataset/queries.ts';
import { defineQuery, type Query } from '../../dataset/request.ts';
import type { Region } from '../../formats/sam/region.ts';
import { narrowRegion, OVERVIEW_BINS, region, regions } from '../genomeView/inputs.ts';
import type { LocusContext } from './dataset.ts';
import { findGenes, genesIn, surveyGenes } from './explore/genes.ts';
import { checkContig, densityOf, outlineOf, placeOf, placesIn, visitLoci } from './explore/places.ts';
import { tensorsOf } from './explore/tensors.ts';
import { basesOf, coverageOf, pileupOf } from './explore/tracks.ts';
import { pairOf } from './neighbours/pair.ts';

const record = z.int().min(0);
const oneLocus = z.strictObject({ record });
const genes = z.strictObject({ path: filePath() });

function ofRegion<Output>(
  input: typeof region,
  answer: (context: LocusContext, region: Region) => Output | Promise<Output>,
): Query<typeof region, Output> {
  return defineQuery(input, async (context: LocusContext, wanted) => {
    checkContig(context.dataset, wanted);
    return answer(context, wanted);
  });
}

export const locusQueries = {
  'loci.outline': defineQuery(noInput, async ({ dataset }: LocusContext) => outlineOf(dataset)),

  /** With `bySplit` off, it does not wait for the split. */
  'loci.density': defineQuery(z.strictObject({ regions, bySplit: z.boolean() }), (context: LocusContext, input) =>
    densityOf(context, input.regions, OVERVIEW_BINS, input.bySplit),
  ),

  'loci.place': defineQuery(oneLocus, async ({ dataset }: LocusContext, input) => placeOf(dataset, input.record)),

  'loci.places': ofRegion(region, ({ dataset }, wanted) => placesIn(dataset, wanted)),

  /** 1 for each locus that overlaps the region. */
  'loci.within': ofRegion(region, ({ dataset }, wanted) => {
    const mask = new Uint8Array(dataset.length);
    visitLoci(dataset, wanted, (row) => (mask[row] = 1));
    return mask;
  }),

  'loci.coverage': ofRegion(region, coverageOf),

  'loci.bases': ofRegion(narrowRegion, ({ dataset }, wanted) => basesOf(dataset, wanted)),

  'loci.pileup': ofRegion(narrowRegion, pileupOf),

  'loci.tensors': defineQuery(oneLocus, (context: LocusContext, input) => tensorsOf(context, input.record)),

  'loci.pair': defineQuery(z.strictObject({ first: record, second: record }), (context: LocusContext, input) =>
    pairOf(context, input.first, input.second),
  ),

  'loci.surveyGenes': defineQuery(genes, (context: LocusContext, { path }) => surveyGenes(context, path)),

  'loci.genes': defineQuery(genes.extend({ region }), (context: LocusContext, input) =>
    genesIn(context, input.path, input.region),
  ),

  'loci.findGenes': defineQuery(genes.extend({ text: z.string().max(200) }), (context: LocusContext, input) =>
    findGenes(context, input.path, input.text),
  ),
};
