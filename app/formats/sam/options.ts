import * as z from 'zod';
import { type Chosen, filePath } from '../../dataset/options.ts';

/** What the kinds that read alignments have in common. */
export const alignmentFileOptions = {
  reference: filePath().optional().describe('the FASTA that the reads were aligned to, or that the loci lie on'),
  region: z.string().min(1).optional().describe('only records that overlap chr:start-end (1-based, inclusive)'),
  contigs: z.array(z.string().min(1)).optional().describe('only records on these contigs, such as chr1,chr2'),
  minMapq: z.int().min(0).max(255).optional().describe('only reads with at least this mapping quality'),
  excludeFlags: z
    .array(z.enum(['secondary', 'supplementary', 'duplicate', 'qcfail']))
    .optional()
    .describe('leave out reads with any of these flags')
    .meta({ label: 'Leave out' }),
};

export type AlignmentFileOptions = Chosen<typeof alignmentFileOptions>;
