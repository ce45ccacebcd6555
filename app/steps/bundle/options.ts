import * as z from 'zod';
import { labelOptions } from '../labels/options.ts';

export const bundleOptions = {
  ...labelOptions,
  format: z.enum(['bundle', 'h5ad', 'native']).optional().describe('what is written').meta({ default: 'bundle' }),
  shardRecords: z.int().positive().optional().describe('put at most this many records in a shard'),
  audit: z.boolean().optional().describe('measure leakage even if the method has no need of neighbours'),
};
