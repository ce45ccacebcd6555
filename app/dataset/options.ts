import * as z from 'zod';

/**
 * Options, by the section of the recipe that holds them. Each key is also a flag: `minMapq` is `--min-mapq`, and its
 * description is the flag's help. A key names one thing in all sections and kinds. Options are optional, and `.meta`
 * says the rest of `OptionMeta`.
 */
export interface Options {
  source: z.ZodRawShape;
  split: z.ZodRawShape;
  encoding: z.ZodRawShape;
}

export const sections = ['source', 'split', 'encoding'] as const;

export type Section = (typeof sections)[number];

/** The values given for some options. */
export type Chosen<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** What a kind sees of a recipe. */
export interface ChosenSections<O extends Options> {
  source: Chosen<O['source']> & { path: string; morePaths?: string[] };
  split: Chosen<O['split']>;
  encoding: Chosen<O['encoding']>;
}

export interface OptionMeta {
  /** For the help and the window. The code that reads the option applies it. */
  default?: unknown;
  /** What the window calls it, if not the key's own words. */
  label?: string;
  /** The dataset reports its guess among its facts, under the option's key, and a saved recipe keeps it. */
  guessed?: boolean;
  /** The value is a path, unless `notPath` says otherwise of it. */
  path?: boolean;
  notPath?(value: string): boolean;
}

export function metaOf(option: z.core.$ZodType): OptionMeta {
  return (z.globalRegistry.get(option) ?? {}) as OptionMeta;
}

/** A path on the user's disk. The server confines every such value to its root, and a manifest stores no folder of it. */
export function filePath(): z.ZodString {
  return z.string().min(1).meta({ path: true });
}

export const columnName = z.string().min(1);

export const idColumn = columnName.optional().describe('the column that names each record').meta({ guessed: true });

export const dtype = z.enum(['float32', 'float16', 'uint8']).optional().describe('the type of the main tensor');

/** The option `encoding`, which each kind declares with its own choices. */
export function encodingOption<const Name extends string>(
  ...names: Name[]
): z.ZodOptional<z.ZodEnum<z.core.util.ToEnum<Name>>> {
  return z.enum(names).optional().describe('what a record becomes');
}

/** The names that `encodingOption` was given. */
export function encodingsIn(option: z.core.$ZodType | undefined): string[] {
  return (option as ReturnType<typeof encodingOption> | undefined)?.unwrap().options ?? [];
}

export const length = z
  .int()
  .positive()
  .optional()
  .describe('pad or crop every record to this length, or cut a window of it around each locus')
  .meta({ guessed: true });

export const stride = z
  .int()
  .positive()
  .optional()
  .describe('the step from one window or tile to the next (default: their length)');

export const ragged = z.boolean().optional().describe('store records end to end with offsets, without padding');
