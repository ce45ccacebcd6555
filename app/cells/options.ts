import * as z from 'zod';
import { dtype, type KindOptions } from '../dataset/options.ts';

export const cellOptions = {
  source: {
    layer: z.string().min(1).optional().describe('read this layer, or "raw", in place of X'),
  },
  split: {},
  encoding: {
    dtype,
    sparse: z.boolean().optional().describe('store counts as a CSR matrix'),
  },
} satisfies KindOptions;
