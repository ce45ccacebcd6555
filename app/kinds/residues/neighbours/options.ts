import * as z from 'zod';
import type { Chosen } from '../../../dataset/options.ts';
import type { MethodOptions } from '../../../steps/split/options.ts';

export const DEFAULT_OVERLAP = 0.5;

export const alignmentOptions = {
  local: z
    .boolean()
    .optional()
    .describe('also count sequences that share a region as neighbours')
    .meta({ label: 'Count shared regions' }),
  minOverlap: z
    .number()
    .positive()
    .refine((overlap) => overlap <= 1 || Number.isInteger(overlap), 'must be a share up to 1, or a whole number')
    .optional()
    .describe('the share of the shorter sequence that a shared region must cover or, above 1, its residues')
    .meta({ label: 'Least overlap (share, or residues)', default: DEFAULT_OVERLAP }),
  exhaustive: z.boolean().optional().describe('align every pair of sequences, with no prefilter'),
  aligner: z.enum(['builtin', 'mmseqs2']).optional().describe('what finds similar sequences'),
};

/** What the search reads of a recipe. */
export interface SearchRecipe {
  source: { window?: number };
  split: Chosen<typeof alignmentOptions> & Pick<MethodOptions, 'method' | 'neighbours'>;
}

/** Whether shared regions make neighbours. The user's own measure takes the place of all of ours. */
export function countsRegions(split: { method?: string; local?: boolean; neighbours?: string }): boolean {
  return !split.neighbours && (split.method === 'leak-free' || split.local === true);
}
