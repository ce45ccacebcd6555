import * as z from 'zod';
import { dtype, type KindOptions } from '../../dataset/options.ts';
import { sideTableOptions, tableOptions } from '../../formats/table/options.ts';

const names = z.array(z.string().min(1));

export const cellOptions = {
  source: {
    layer: z.string().min(1).optional().describe('read this layer, or "raw", in place of X'),
    inMemory: z.boolean().optional().describe('load the matrices once, instead of reading them in slices'),
    ...sideTableOptions,
    ...tableOptions,
  },
  split: {},
  encoding: {
    dtype,
    sparse: z.boolean().optional().describe('store counts as a CSR matrix'),
    genes: names.min(1).optional().describe('keep these genes, in this order'),
    variableGenes: z.int().positive().optional().describe('keep this many genes, those most variable in train'),
    normalize: z.number().positive().optional().describe("scale each cell's counts to this total, such as 10000"),
    log1p: z.boolean().optional().describe('store log(1 + x) of each count, after any normalisation'),
    obsm: names.optional().describe('the entries of obsm to store, or "none" (default: all)'),
  },
} satisfies KindOptions;
