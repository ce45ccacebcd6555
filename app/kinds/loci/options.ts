import * as z from 'zod';
import { type ChosenSections, encodingOption, filePath, length, type Options, stride } from '../../dataset/options.ts';
import { fai } from '../../formats/fasta/options.ts';
import { alignmentFileOptions } from '../../formats/sam/options.ts';
import { tableOptions } from '../../formats/table/options.ts';
import { DEFAULT_SEED, type SplitRecipe } from '../../steps/split/options.ts';
import { pileupOptions } from './encoding/pileupOptions.ts';
import { profileOptions } from './encoding/profileOptions.ts';
import { locusSplitOptions } from './neighbours/options.ts';
import { variantOptions } from './variants/options.ts';

export const options = {
  /** What a locus covers decides whether it fits its contig and whom it overlaps, so it is said here. */
  source: {
    ...alignmentFileOptions,
    tracks: z
      .array(filePath())
      .min(1)
      .optional()
      .describe('the BAM, CRAM, bigWig, bedGraph or fragment files to read at each locus'),
    length,
    trackLength: z.int().positive().optional().describe('the bases of coverage for each locus (default: --length)'),
    jitter: z
      .int()
      .min(0)
      .optional()
      .describe('store this many more bases on each side, for the loader to crop at random'),
    centre: z
      .enum(['summit', 'middle'])
      .optional()
      .describe("what an interval's window is centred on, if detection errs")
      .meta({ guessed: true }),
    tile: z.int().positive().optional().describe('make the loci by cutting a FASTA into tiles of this length'),
    stride,
    blacklist: filePath().optional().describe('a BED file: drop the loci whose windows touch its intervals'),
    background: z
      .number()
      .positive()
      .max(100)
      .optional()
      .describe('add this many loci for each peak, away from all peaks and matched to it in GC')
      .meta({ label: 'Background loci for each peak' }),
    backgroundSeed: z.int().min(0).optional().describe('the seed of --background').meta({ default: DEFAULT_SEED }),
    ...variantOptions,
    bounds: tableOptions.bounds,
    fai,
  },
  split: locusSplitOptions,
  encoding: { encoding: encodingOption('profile', 'base-counts', 'pileup'), ...profileOptions, ...pileupOptions },
} satisfies Options;

export type LocusRecipe = ChosenSections<typeof options> & SplitRecipe;

export type LocusSource = LocusRecipe['source'];
