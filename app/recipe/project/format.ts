import * as z from 'zod';
import { filePath } from '../../dataset/options.ts';
import { recipeSchema } from '../schema.ts';

/** A way of splitting that is kept to compare with others. */
export const candidateSchema = recipeSchema.pick({ filters: true, split: true }).extend({ name: z.string().max(200) });

export type Candidate = z.output<typeof candidateSchema>;

/** A source file's content, to tell whether it has changed. */
export const sealSchema = z.strictObject({ bytes: z.int().min(0), digest: z.string().max(100) });

export type Seal = z.output<typeof sealSchema>;

const content = {
  recipe: recipeSchema,
  candidates: z.array(candidateSchema).default([]),
  seal: sealSchema.optional(),
  /** Drawn beside loci. They change no result, so they are no part of the recipe. */
  genes: filePath().optional(),
};

/** A project file. Its paths are relative to its own folder. */
export const projectSchema = z.strictObject({ project: z.literal(1), ...content });

/** What the user has done to one file. Its paths are absolute. */
export const workSchema = z.strictObject({ ...content, projectPath: filePath().optional() });

export type Work = z.output<typeof workSchema>;
