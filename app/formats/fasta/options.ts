import * as z from 'zod';

export const fai = z
  .boolean()
  .optional()
  .describe('keep an index of a FASTA file for next time')
  .meta({ default: true });
