import * as z from 'zod';
import { type ChosenSections, filePath, type Options } from '../../dataset/options.ts';
import { DEFAULT_SEED, splitOptions, type SplitRecipe } from '../../steps/split/options.ts';
import { residueEncodingOptions } from '../residues/encodingOptions.ts';

export const options = {
  source: {
    reference: filePath().optional().describe('the FASTA that the reads were aligned to'),
    region: z.string().min(1).optional().describe('only reads that overlap chr:start-end (1-based, inclusive)'),
    contigs: z.array(z.string().min(1)).optional().describe('only reads on these contigs, such as chr1,chr2'),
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
