import type { Kind } from '../dataset/kind.ts';
import { writeBams } from './bam/write.ts';
import { blocksOf } from './columns.ts';
import { formatOf, openReads, type ReadDataset } from './dataset.ts';
import { readEncoder } from './encoder.ts';
import { spansOf } from './spans.ts';
import { findTemplates } from './templates.ts';

export const reads: Kind<ReadDataset> = {
  name: 'reads',
  detect: (probe) => formatOf(probe) !== undefined,
  open: openReads,
  recipeColumn(context, name) {
    const { blockSize } = context.recipe.split;
    if (name.trim().toLowerCase() !== 'block' || !blockSize) return undefined;
    return context.stage('reads.blocks', blockSize, async ({ dataset }) => blocksOf({ ...dataset, blockSize }));
  },
  kinship: (context) =>
    context.stage('reads.templates', null, async ({ dataset: { whole, length }, job }) => ({
      families: await job.run(findTemplates({ excerpt: whole, length })),
    })),
  similarity: (context) =>
    context.stage('reads.spans', null, async ({ dataset }) => ({ type: 'spans', spans: spansOf(dataset) })),
  encoder: readEncoder,
  writeNative: writeBams,
};
