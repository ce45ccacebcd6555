import type { KindDefinition } from '../../dataset/definition.ts';
import type { LocusDataset } from './dataset.ts';
import { locusEncoder } from './encoder.ts';
import { kmerProfiles } from './features.ts';
import { writeNative } from './native.ts';
import { type LocusRecipe, options } from './options.ts';
import { locusQueries } from './queries.ts';
import { neighbourhood } from './similarity.ts';
import { INTERVAL_ENDINGS, isVcf, looksLikeBed } from './source/detect.ts';
import { openLoci } from './source/open.ts';
import { withLengthInSource } from './source/shape.ts';

export const loci = {
  name: 'loci' as const,
  options,
  sample: {
    path: 'synthetic-peaks.narrowPeak',
    reference: 'synthetic-genome.fasta',
    tracks: ['synthetic-binding.bam', 'synthetic-binding.bw'],
    length: 512,
    fai: false,
  },
  sampleGenes: 'synthetic-genes.gff3',
  field: 'biology',
  formats: ['BED', 'narrowPeak', 'broadPeak', 'VCF'],
  endings: [...INTERVAL_ENDINGS, '.vcf'],
  accompanies: true,
  claims: ({ tile, candidates }) => Boolean(tile ?? candidates),
  recognises: isVcf,
  guess: async (probe) => looksLikeBed(probe),
  arrange: withLengthInSource,
  open: openLoci,
  ...neighbourhood,
  encoder: locusEncoder,
  savings: [],
  writeNative,
  features: kmerProfiles,
  queries: locusQueries,
} satisfies KindDefinition<LocusDataset, LocusRecipe>;
