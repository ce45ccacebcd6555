import * as z from 'zod';
import { dtype, encodingOption, length, ragged } from '../../dataset/options.ts';

/** How reads and sequences become tensors. */
export const residueEncodingOptions = {
  encoding: encodingOption('one-hot', 'tokens'),
  dtype,
  length,
  ragged,
  handleN: z
    .enum(['uniform', 'zero'])
    .optional()
    .describe('N and other ambiguity codes in one-hot tensors')
    .meta({ label: 'Ambiguity codes' }),
  reverseComplement: z.boolean().optional().describe("add each record's reverse complement, in the same split"),
};
