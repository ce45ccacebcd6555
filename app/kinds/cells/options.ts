import * as z from 'zod';
import { type ChosenSections, dtype, type Options } from '../../dataset/options.ts';
import { containerOptions } from '../../formats/anndata/options.ts';
import { sideTableOptions, tableOptions } from '../../formats/table/options.ts';
import type { MethodOptions } from '../../steps/split/options.ts';

const names = z.array(z.string().min(1));

export const options = {
  source: {
    layer: z.string().min(1).optional().describe('read this layer, or "raw", in place of X'),
    ...containerOptions,
    join: z
      .enum(['inner', 'outer'])
      .optional()
      .describe('of several files, keep the genes that all have (inner, the default) or that any has (outer)')
      .meta({ label: 'Join genes' }),
    inMemory: z
      .boolean()
      .optional()
      .describe('load the matrices once, instead of reading them in slices')
      .meta({ label: 'Load into memory' }),
    ...sideTableOptions,
    ...tableOptions,
  },
  split: {},
  encoding: {
    dtype,
    sparse: z.boolean().optional().describe('store counts as a CSR matrix'),
    genes: names.min(1).optional().describe('keep these genes, in this order').meta({ label: 'Gene list' }),
    variableGenes: z
      .int()
      .positive()
      .optional()
      .describe('keep this many genes, those most variable in train')
      .meta({ label: 'Most variable genes' }),
    normalize: z
      .number()
      .positive()
      .optional()
      .describe("scale each cell's counts to this total, such as 10000")
      .meta({ label: 'Normalise to a total of' }),
    log1p: z
      .boolean()
      .optional()
      .describe('store log(1 + x) of each count, after any normalisation')
      .meta({ label: 'log(1 + x)' }),
    obsm: names
      .optional()
      .describe('the entries of obsm to store, or "none" (default: all)')
      .meta({ label: 'Embeddings (obsm)' }),
  },
} satisfies Options;

export type CellRecipe = ChosenSections<typeof options> & { split: Pick<MethodOptions, 'groupBy'> };
