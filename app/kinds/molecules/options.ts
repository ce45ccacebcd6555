import * as z from 'zod';
import {
  type ChosenSections,
  columnName,
  dtype,
  encodingOption,
  idColumn,
  length,
  type Options,
  ragged,
} from '../../dataset/options.ts';
import { sideTableOptions, tableOptions } from '../../formats/table/options.ts';

export const options = {
  source: {
    ...tableOptions,
    smilesColumn: columnName
      .optional()
      .describe('the column that holds the structures')
      .meta({ label: 'Structure column', guessed: true }),
    idColumn,
    ...sideTableOptions,
    parent: z
      .boolean()
      .optional()
      .describe("use each molecule's parent: its largest fragment that is no counter-ion or solvent")
      .meta({ label: 'Remove salts' }),
    fingerprint: z
      .enum(['morgan', 'rdkit', 'maccs'])
      .optional()
      .describe('the fingerprint')
      .meta({ default: 'morgan' }),
    radius: z.int().min(0).max(16).optional().describe('the Morgan radius').meta({ default: 2 }),
    bits: z.int().min(1).max(65_536).optional().describe('the length of a fingerprint').meta({ default: 2048 }),
  },
  split: {
    genericScaffolds: z.boolean().optional().describe('ignore elements and bond orders in scaffolds'),
    acyclic: z
      .enum(['by-structure', 'together'])
      .optional()
      .describe('how the scaffold method groups molecules with no ring')
      .meta({ label: 'Molecules with no ring', default: 'by-structure' }),
  },
  encoding: {
    encoding: encodingOption('fingerprint', 'descriptors', 'tokens', 'graph', 'graph-padded'),
    dtype,
    length,
    ragged,
    standardize: z.boolean().optional().describe('scale descriptors by their mean and deviation in train'),
  },
} satisfies Options;

export type MoleculeRecipe = ChosenSections<typeof options>;

export const perEncodingOptions = ['dtype', 'length', 'ragged', 'standardize'] as const;

export type EncodingName = NonNullable<MoleculeRecipe['encoding']['encoding']>;

/** The encodings, the default first, and the options that each heeds. The others are refused. */
export const moleculeEncodings: Partial<Record<string, (typeof perEncodingOptions)[number][]>> = {
  fingerprint: ['dtype'],
  descriptors: ['standardize'],
  tokens: ['length', 'ragged'],
  graph: ['dtype'],
  'graph-padded': ['dtype', 'length'],
};
