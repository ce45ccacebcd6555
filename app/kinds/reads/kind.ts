import type { KindDefinition, Variant } from '../../dataset/definition.ts';
import { formatOf } from '../../formats/alignments/file.ts';
import { openReads, outlineReads, type ReadDataset } from './dataset.ts';
import { readEncoder } from './encoder.ts';
import { kmerProfiles } from './features.ts';
import { writeBams } from './native.ts';
import { readKinship, recipeColumn } from './neighbours/kinship.ts';
import { options, type ReadRecipe } from './options.ts';
import { readActions, readQueries } from './queries.ts';
import { readSimilarity } from './similarity.ts';
import { streamedReads } from './stream/kind.ts';

const common = { name: 'reads' as const, options, field: 'biology', savings: ['ragged', 'length'] };

export const reads = {
  ...common,
  sample: { path: 'synthetic-reads.bam', reference: 'synthetic-reference.fasta' },
  formats: ['BAM', 'CRAM', 'SAM'],
  endings: ['.bam', '.cram', '.sam'],
  recognises: (probe) => formatOf(probe) !== undefined,
  open: openReads,
  outline: outlineReads,
  variant: ({ stream }): Variant | undefined => stream && { ...common, ...streamedReads },
  recipeColumn,
  kinship: readKinship,
  similarity: readSimilarity,
  encoder: readEncoder,
  writeNative: writeBams,
  features: kmerProfiles,
  queries: readQueries,
  actions: readActions,
} satisfies KindDefinition<ReadDataset, ReadRecipe>;
