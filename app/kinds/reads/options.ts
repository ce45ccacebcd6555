import * as z from 'zod';
import { type ChosenSections, filePath, type Options } from '../../dataset/options.ts';
import type { SplitRecipe } from '../../steps/split/options.ts';
import { residueEncodingOptions } from '../residues/encodingOptions.ts';

export const options = {
  source: {
    reference: filePath().optional().describe('the FASTA that the reads were aligned to'),
    region: z.string().min(1).optional().describe('only reads that overlap chr:start-end (1-based, inclusive)'),
    minMapq: z.int().min(0).max(255).optional().describe('only reads with at least this mapping quality'),
    includeUnmapped: z.boolean().optional().describe('keep unmapped reads'),
    excludeFlags: z
      .array(z.enum(['secondary', 'supplementary', 'duplicate', 'qcfail']))
      .optional()
      .describe('leave out reads with any of these flags')
      .meta({ label: 'Leave out' }),
    tags: z
      .array(z.string().regex(/^[A-Za-z][A-Za-z0-9]$/, 'must be a tag of two characters, such as HP'))
      .optional()
      .describe('the SAM tags that become columns, such as HP,CB')
      .meta({ label: 'Tags as columns' }),
  },
  split: {},
  encoding: residueEncodingOptions,
} satisfies Options;

/** With the split, by which coverage is drawn. */
export type ReadRecipe = ChosenSections<typeof options> & SplitRecipe;
