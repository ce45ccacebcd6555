import * as z from 'zod';
import { type Chosen, dtype } from '../../../dataset/options.ts';
import { residueEncodingOptions } from '../../residues/encodingOptions.ts';

/** Further than any read is moved to the middle of its fragment. */
const FURTHEST_SHIFT = 10_000;

export const profileOptions = {
  dtype,
  handleN: residueEncodingOptions.handleN,
  bin: z
    .int()
    .positive()
    .optional()
    .describe('sum the coverage over bins of this many bases')
    .meta({ default: 1, label: 'Bases in a bin' }),
  count: z
    .enum(['depth', 'starts', 'cuts'])
    .optional()
    .describe("what is counted of reads and fragments: their bases, their 5' ends, or Tn5 insertions")
    .meta({ default: 'depth' }),
  stranded: z.boolean().optional().describe('count each strand as a track of its own'),
  shift: z
    .array(z.int().min(-FURTHEST_SHIFT).max(FURTHEST_SHIFT))
    .length(2)
    .optional()
    .describe("add these to the positions of forward and reverse 5' ends (default: 0,0 for starts, 4,-4 for cuts)"),
};

export type ProfileOptions = Chosen<typeof profileOptions>;
