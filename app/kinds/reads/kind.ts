import type { Context, Kind } from '../../dataset/kind.ts';
import type { Spans } from '../../dataset/similarity.ts';
import { formatOf } from '../../formats/alignments/file.ts';
import { openReads, type ReadDataset } from './dataset.ts';
import { readEncoder } from './encoder.ts';
import { kmerProfiles } from './features.ts';
import { writeBams } from './native.ts';
import { findTemplates } from './neighbours/templates.ts';
import { spansOf } from './similarity.ts';
import { blocksOf } from './source/columns.ts';

function isBlock(column: string | undefined): boolean {
  return column?.trim().toLowerCase() === 'block';
}

function stagedSpans(context: Context<ReadDataset>): Promise<Spans> {
  return context.stage('reads.spans', null, async ({ dataset }) => spansOf(dataset));
}

export const reads: Kind<ReadDataset> = {
  name: 'reads',
  detect: (probe) => formatOf(probe) !== undefined,
  open: openReads,
  recipeColumn(context, name) {
    const { blockSize } = context.recipe.split;
    if (!isBlock(name) || !blockSize) return undefined;
    return context.stage('reads.blocks', blockSize, async ({ dataset }) => blocksOf({ ...dataset, blockSize }));
  },
  async kinship(context) {
    const families = await context.stage('reads.templates', null, ({ dataset: { whole, length }, job }) =>
      job.run(findTemplates({ excerpt: whole, length })),
    );
    return { families, blocks: { column: 'block', size: context.dataset.blockSize } };
  },
  similarity: async (context) => ({
    type: 'spans',
    spans: await stagedSpans(context),
    unchecked: [
      'the same sequence at another place, as in repeats and paralogues',
      'the sequence of reads with no position',
    ],
  }),
  features: kmerProfiles,
  encoder: readEncoder,
  writeNative: writeBams,
};
