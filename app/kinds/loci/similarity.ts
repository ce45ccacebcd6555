import type { Kinship, Similarity } from '../../dataset/similarity.ts';
import type { LocusContext } from './dataset.ts';

export async function locusKinship({ dataset }: LocusContext): Promise<Kinship> {
  return { families: dataset.families };
}

export async function locusSimilarity({ dataset: { genome, loci } }: LocusContext): Promise<Similarity> {
  return {
    type: 'spans',
    spans: { references: genome.contigs, reference: loci.contig, start: loci.start, end: loci.end },
  };
}

/** What the kind takes from here. */
export const neighbourhood = { kinship: locusKinship, similarity: locusSimilarity };
