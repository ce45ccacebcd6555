import * as z from 'zod';
import { DEFAULT_SEED } from '../../../steps/split/options.ts';

/** DeepVariant's. */
export const [ROWS, REFERENCE_ROWS] = [100, 5];

export const pileupOptions = {
  rows: z
    .int()
    .min(1)
    .max(10_000)
    .optional()
    .describe("the height of a pileup for each track, with the reference's rows")
    .meta({ default: ROWS }),
  referenceRows: z
    .int()
    .min(0)
    .optional()
    .describe('the rows at the top of a pileup that show the reference')
    .meta({ default: REFERENCE_ROWS }),
  haplotype: z.boolean().optional().describe('add a channel for the HP tag to a pileup, and sort its reads by it'),
  rowSeed: z
    .int()
    .min(0)
    .optional()
    .describe('the seed that chooses the reads where a pileup has too few rows')
    .meta({ default: DEFAULT_SEED, label: 'Seed for deep pileups' }),
};
