import * as z from 'zod';
import { columnName, dtype, encoding, idColumn, type KindOptions, length, ragged } from '../dataset/options.ts';

export const moleculeOptions = {
  source: {
    smilesColumn: columnName.optional().describe('the column that holds the structures'),
    idColumn,
    fingerprint: z
      .enum(['morgan', 'rdkit', 'maccs'])
      .optional()
      .describe('the fingerprint')
      .meta({ default: 'morgan' }),
    radius: z.int().min(0).max(16).optional().describe('the Morgan radius').meta({ default: 2 }),
    bits: z.int().min(1).max(65_536).optional().describe('the length of a fingerprint').meta({ default: 2048 }),
  },
  split: {},
  encoding: { encoding, dtype, length, ragged },
} satisfies KindOptions;
