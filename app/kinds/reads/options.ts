import * as z from 'zod';
import { filePath, type KindOptions, residueEncodingOptions } from '../../dataset/options.ts';

export const readOptions = {
  source: {
    reference: filePath().optional().describe('the FASTA that the reads were aligned to'),
    region: z.string().min(1).optional().describe('only reads that overlap chr:start-end (1-based, inclusive)'),
    minMapq: z.int().min(0).max(255).optional().describe('only reads with at least this mapping quality'),
    includeUnmapped: z.boolean().optional().describe('keep unmapped reads'),
    excludeFlags: z
      .array(z.enum(['secondary', 'supplementary', 'duplicate', 'qcfail']))
      .optional()
      .describe('leave out reads with any of these flags'),
    tags: z
      .array(z.string().regex(/^[A-Za-z][A-Za-z0-9]$/, 'must be a tag of two characters, such as HP'))
      .optional()
      .describe('the SAM tags that become columns, such as HP,CB'),
  },
  split: {},
  encoding: residueEncodingOptions,
} satisfies KindOptions;
