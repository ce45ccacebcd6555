// What stands in for the kind under --stream: the records are contigs or blocks, and the reads are their members.
import type { Variant } from '../../../dataset/definition.ts';
import type { SpanSimilarity } from '../../../dataset/similarity.ts';
import { OPEN_END } from '../../../formats/sam/region.ts';
import type { ReadRecipe } from '../options.ts';
import { REPEATS } from '../similarity.ts';
import { checkStreamed } from './check.ts';
import { openStreamed, type StreamContext, type StreamedDataset } from './dataset.ts';
import { streamedEncoder } from './encoder.ts';
import { countReads } from './headcount.ts';
import { streamBams } from './native.ts';

async function streamedSimilarity({ dataset: { contigs, regions } }: StreamContext): Promise<SpanSimilarity> {
  return {
    type: 'spans',
    spans: {
      references: contigs,
      reference: Int32Array.from(regions, ({ contig }) => contig),
      start: Uint32Array.from(regions, ({ start }) => start),
      end: Uint32Array.from(regions, ({ end }) => Math.min(end, OPEN_END - 1)),
    },
    definition:
      "Neighbours overlap on the reference, or one gives the other's place as that of its mate (RNEXT and PNEXT) or " +
      'of another of its alignments (SA). Every read was checked, and those that would have one in another split are dropped.',
    unchecked: [REPEATS, 'reads of one template that only their names link, or whose RNEXT, PNEXT or SA is wrong'],
  };
}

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
