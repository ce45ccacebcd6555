import * as z from 'zod';
import { filterSchema } from '../dataset/filter.ts';
import { filePath, type KindName, kindNames, type KindOptions } from '../dataset/options.ts';
import { cellOptions } from '../kinds/cells/options.ts';
import { moleculeOptions } from '../kinds/molecules/options.ts';
import { readOptions } from '../kinds/reads/options.ts';
import { sequenceOptions } from '../kinds/sequences/options.ts';
import { bundleOptions } from '../steps/bundle/options.ts';
import { splitOptions } from '../steps/split/options.ts';

export const kindOptions: Record<KindName, KindOptions> = {
  reads: readOptions,
  sequences: sequenceOptions,
  cells: cellOptions,
  molecules: moleculeOptions,
};

/** The options that every kind takes. */
export const sharedOptions = {
  source: {
    path: filePath(),
    kind: z.enum(kindNames).optional().describe('what the file holds, if its content leaves that open'),
  },
  split: splitOptions,
  encoding: bundleOptions,
} satisfies KindOptions;

const source = z.strictObject({
  ...sharedOptions.source,
  ...readOptions.source,
  ...sequenceOptions.source,
  ...cellOptions.source,
  ...moleculeOptions.source,
});

const split = z.strictObject({
  ...sharedOptions.split,
  ...readOptions.split,
  ...sequenceOptions.split,
  ...cellOptions.split,
  ...moleculeOptions.split,
});

const encoding = z.strictObject({
  ...sharedOptions.encoding,
  ...readOptions.encoding,
  ...sequenceOptions.encoding,
  ...cellOptions.encoding,
  ...moleculeOptions.encoding,
});

/** The only state that matters: the same recipe on the same file gives the same bytes. */
export const recipeSchema = z.strictObject({
  format: z.literal(1).default(1),
  /** Which file, and what its records are. */
  source,
  /** A record that fails a filter keeps its index and is dropped. */
  filters: z.array(filterSchema).default([]),
  split: split.default({}),
  encoding: encoding.default({}),
});

export type Recipe = z.output<typeof recipeSchema>;
export type SourceOptions = Recipe['source'];
export type SplitOptions = Recipe['split'];
export type EncodingOptions = Recipe['encoding'];

export const sections = ['source', 'split', 'encoding'] as const;

export type Section = (typeof sections)[number];

export const sectionSchemas: Record<Section, z.ZodObject> = { source, split, encoding };
