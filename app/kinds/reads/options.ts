import * as z from 'zod';
import type { ChosenSections, Options } from '../../dataset/options.ts';
import { alignmentFileOptions } from '../../formats/sam/options.ts';
import { DEFAULT_SEED, splitOptions, type SplitRecipe } from '../../steps/split/options.ts';
import { residueEncodingOptions } from '../residues/encodingOptions.ts';

const { reference, region, contigs, minMapq, excludeFlags } = alignmentFileOptions;

export const options = {
  source: {
    reference,
    region,
    contigs,
    sample: z
      .number()
      .gt(0, 'must be a share above 0, such as 0.01')
      .max(1, 'must be a share of at most 1, such as 0.01')
      .optional()
      .describe('only this share of the templates, such as 0.01, chosen by name so that mates stay together')
      .meta({ label: 'Share of templates' }),
    sampleSeed: z.int().min(0).optional().describe('the seed of --sample').meta({ default: DEFAULT_SEED }),
    stream: z
      .enum(['contig', 'block'])
      .optional()
      .describe('split whole contigs or blocks, keeping nothing for each read, so that a file of any size fits'),
    /** Streamed blocks are the records, so their size is the source's and not the split's. */
    blockSize: splitOptions.blockSize,
    minMapq,
    includeUnmapped: z.boolean().optional().describe('keep unmapped reads'),
    excludeFlags,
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
