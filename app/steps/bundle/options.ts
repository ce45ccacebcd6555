import * as z from 'zod';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import type { Chosen } from '../../dataset/options.ts';
import { labelOptions } from '../labels/options.ts';
import type { SplitRecipe } from '../split/options.ts';

export const bundleOptions = {
  ...labelOptions,
  format: z.enum(['bundle', 'h5ad', 'native']).optional().describe('what is written').meta({ default: 'bundle' }),
  shardRecords: z
    .int()
    .positive()
    .optional()
    .describe('put at most this many records in a shard')
    .meta({ label: 'Most records in a shard' }),
  audit: z.boolean().optional().describe('measure leakage even if the method has no need of neighbours'),
};

export interface BundleRecipe extends SplitRecipe {
  encoding: Chosen<typeof bundleOptions> & { encoding?: string };
}

export type BundleContext = Context<Dataset, BundleRecipe>;
