import type { Column } from '../../../dataset/column.ts';
import type { Kinship } from '../../../dataset/similarity.ts';
import type { ReadContext } from '../dataset.ts';
import { blocksOf } from '../source/columns.ts';
import { findTemplates } from './templates.ts';

export async function readKinship(context: ReadContext): Promise<Kinship> {
  const families = await context.stage('reads.templates', null, ({ dataset: { whole, length }, job }) =>
    job.run(findTemplates({ excerpt: whole, length })),
  );
  return { families, blocks: { column: 'block', size: context.dataset.blockSize } };
}

/** The column `block`, if that is what `name` means and the recipe gives the blocks a size. */
export function recipeColumn(context: ReadContext, name: string): Promise<Column> | undefined {
  const { blockSize } = context.recipe.split;
  if (name.trim().toLowerCase() !== 'block' || !blockSize) return undefined;
  return context.stage('reads.blocks', blockSize, async ({ dataset }) => blocksOf({ ...dataset, blockSize }));
}
