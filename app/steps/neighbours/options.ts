import * as z from 'zod';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import { type Chosen, filePath } from '../../dataset/options.ts';

export const neighbourOptions = {
  threshold: z.number().gt(0).max(1).optional().describe('the similarity from which two records are neighbours'),
  neighbours: filePath()
    .optional()
    .describe('your own similarities: BLAST, MMseqs2 or Foldseek output, a table of pairs, or a square matrix')
    .meta({ label: 'Your own similarities' }),
};

export interface NeighbourRecipe {
  split: Chosen<typeof neighbourOptions>;
}

export type NeighbourContext = Context<Dataset, NeighbourRecipe>;
