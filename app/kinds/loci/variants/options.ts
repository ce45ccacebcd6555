import * as z from 'zod';

export const variantOptions = {
  candidates: z.boolean().optional().describe('make the loci the sites where enough reads differ from the reference'),
};
