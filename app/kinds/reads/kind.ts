import type { KindDefinition } from '../../dataset/definition.ts';
import { formatOf } from '../../formats/alignments/file.ts';
import { openReads, type ReadDataset } from './dataset.ts';
import { readEncoder } from './encoder.ts';
import { kmerProfiles } from './features.ts';
import { writeBams } from './native.ts';
import { readKinship, recipeColumn } from './neighbours/kinship.ts';
import { options, type ReadRecipe } from './options.ts';
import { readActions, readQueries } from './queries.ts';
import { readSimilarity } from './similarity.ts';

export const reads = {
  name: 'reads' as const,
  options,
  sample: { path: 'synthetic-reads.bam', reference: 'synthetic-reference.fasta' },
  field: 'biology',
  formats: ['BAM', 'CRAM', 'SAM'],
  endings: ['.bam', '.cram', '.sam'],
  recognises: (probe) => formatOf(probe) !== undefined,
  open: openReads,
  recipeColumn,
  kinship: readKinship,
  similarity: readSimilarity,
  encoder: readEncoder,
  savings: ['ragged', 'length'],
  writeNative: writeBams,
  features: kmerProfiles,
  queries: readQueries,
  actions: readActions,
} satisfies KindDefinition<ReadDataset, ReadRecipe>;
