import * as z from 'zod';

export const kindNames = ['reads', 'sequences', 'cells', 'molecules'] as const;

export type KindName = (typeof kindNames)[number];

/**
 * A kind's own options, by the section of the recipe that holds them. Each key is also a flag: `minMapq` is
 * `--min-mapq`, and its description is the flag's help. A key names one thing in all sections and kinds. Options are
 * optional, and a default is stated with `.meta({ default })` and applied by the code that reads the option.
 */
export interface KindOptions {
  source: z.ZodRawShape;
  split: z.ZodRawShape;
  encoding: z.ZodRawShape;
}

/** A path on the user's disk. The server confines every such value to its root, and a manifest stores no folder of it. */
export function filePath(): z.ZodString {
  return z.string().min(1).meta({ path: true });
}

export const columnName = z.string().min(1);

export const idColumn = columnName.optional().describe('the column that names each record');

export const dtype = z.enum(['float32', 'float16', 'uint8']).optional().describe('the type of the main tensor');

/** The values that a kind accepts are checked by its encoder. */
export const encoding = z
  .enum(['one-hot', 'tokens', 'fingerprint', 'descriptors', 'graph', 'graph-padded'])
  .optional()
  .describe('what a record becomes');

export const length = z.int().positive().optional().describe('pad or crop every record to this length');

export const ragged = z.boolean().optional().describe('store records end to end with offsets, without padding');

/** How reads and sequences become tensors. */
export const residueEncodingOptions = {
  encoding,
  dtype,
  length,
  ragged,
  handleN: z.enum(['uniform', 'zero']).optional().describe('N and other ambiguity codes in one-hot tensors'),
  reverseComplement: z.boolean().optional().describe("add each record's reverse complement, in the same split"),
};
