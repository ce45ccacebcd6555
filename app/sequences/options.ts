import * as z from 'zod';
import { idColumn, type KindOptions, residueEncodingOptions } from '../dataset/options.ts';
import { alignmentOptions } from './neighbours/options.ts';

export const sequenceOptions = {
  source: {
    idColumn,
    window: z.int().positive().optional().describe('cut sequences into windows of this length'),
    stride: z.int().positive().optional().describe('the step from one window to the next (default: their length)'),
  },
  split: alignmentOptions,
  encoding: residueEncodingOptions,
} satisfies KindOptions;
