import * as z from 'zod';
import { columnName } from '../dataset/options.ts';

export const bundleOptions = {
  labels: z.array(columnName).optional().describe('the columns that become y'),
  format: z.enum(['bundle', 'h5ad', 'native']).optional().describe('what is written').meta({ default: 'bundle' }),
};
