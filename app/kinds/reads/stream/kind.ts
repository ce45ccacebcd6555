// What stands in for the kind under --stream: the records are contigs or blocks, and the reads are their members.
import type { Variant } from '../../../dataset/definition.ts';
import type { ReadRecipe } from '../options.ts';
import { checkStreamed } from './check.ts';
import { openStreamed, type StreamedDataset } from './dataset.ts';
import { streamedEncoder } from './encoder.ts';
import { countReads } from './headcount.ts';
import { streamBams } from './native.ts';
import { streamedSimilarity } from './similarity.ts';

export const streamedReads = {
  open: openStreamed,
  check: checkStreamed,
  headcount: countReads,
  similarity: streamedSimilarity,
  // The headcount has found them.
  asksForNeighbours: () => true,
  encoder: streamedEncoder,
  writeNative: streamBams,
} satisfies Partial<Variant<StreamedDataset, ReadRecipe>>;
