import * as z from 'zod';

export const alignmentOptions = {
  exhaustive: z.boolean().optional().describe('align every pair of sequences, with no prefilter'),
  aligner: z.enum(['builtin', 'mmseqs2']).optional().describe('what finds similar sequences'),
};
