// Makes a recipe's schema from the steps' options and those of some kinds. It loads no kind, so the window can use it.
import * as z from 'zod';
import type { Kind } from '../dataset/kind.ts';
import { encodingOption, encodingsIn, filePath, type Section } from '../dataset/options.ts';
import { sourcePath } from '../formats/molnet/settings.ts';
import { bundleOptions } from '../steps/bundle/options.ts';
import { splitOptions } from '../steps/split/options.ts';

type Declaring = Pick<Kind, 'name' | 'options'>;

/** The files that follow `path` in one dataset. Like it, they are a command's arguments and no flag. */
const morePaths = z.array(filePath()).min(1).optional();

interface SharedOptions<Name extends string> {
  source: { path: z.ZodString; morePaths: typeof morePaths; kind: z.ZodOptional<z.ZodEnum<z.core.util.ToEnum<Name>>> };
  split: typeof splitOptions;
  encoding: typeof bundleOptions;
}

/** The options that every kind takes. */
export function sharedOptions<Name extends string>(names: Name[]): SharedOptions<Name> {
  const kind = z.enum(names).optional().describe('what the file holds, if its content leaves that open');
  return { source: { path: sourcePath, morePaths, kind }, split: splitOptions, encoding: bundleOptions };
}

/** One object with the keys of every member of a union. */
export type Merged<Union> = {
  [Key in Union extends unknown ? keyof Union : never]: Union extends { [K in Key]: infer Value } ? Value : never;
};

/** Where a key is declared again, it is by the same option or, for `encoding`, with further choices. */
function joined(key: string, earlier: z.core.$ZodType | undefined, later: z.core.$ZodType): z.core.$ZodType {
  if (!earlier || earlier === later) return later;
  if (key === 'encoding') return encodingOption(...new Set([earlier, later].flatMap(encodingsIn)));
  throw new Error(`The option ${key} is declared twice. Share one declaration, or rename one.`);
}

type Sections<K extends Declaring> = {
  [S in Section]: z.ZodObject<SharedOptions<K['name']>[S] & Merged<K['options'][S]>, z.core.$strict>;
};

/** The options of each section of a recipe: the shared ones, and then each kind's. */
export function sectionsOf<K extends Declaring>(kinds: readonly K[]): Sections<K> {
  const all = [sharedOptions(kinds.map(({ name }) => name)), ...kinds.map(({ options }) => options)];
  // Keys are flags, so one is taken for all sections.
  const declared = new Map<string, z.core.$ZodType>();
  const merged = (section: Section): z.ZodObject => {
    const shape: Record<string, z.core.$ZodType> = {};
    for (const [key, option] of all.flatMap((options) => Object.entries(options[section]))) {
      shape[key] = joined(key, declared.get(key), option);
      declared.set(key, shape[key]);
    }
    return z.strictObject(shape);
  };
  return { source: merged('source'), split: merged('split'), encoding: merged('encoding') } as Sections<K>;
}
