import * as z from 'zod';

/** Which part of a file holds the cells. */
export const containerOptions = {
  modality: z
    .string()
    .min(1)
    .optional()
    .describe('read this modality of a MuData file, or this feature type or genome of a 10x matrix')
    .meta({ guessed: true }),
};
