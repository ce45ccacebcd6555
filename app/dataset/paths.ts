import * as z from 'zod';
import type { Context } from './kind.ts';
import { metaOf } from './options.ts';

/** A copy of a valid `value` in which every `filePath()` has been passed through `change`. */
export function mapPaths<T>(schema: z.core.$ZodType, value: T, change: (path: string) => string): T {
  const within = (inner: z.core.$ZodType | undefined, part: unknown): unknown =>
    inner ? mapPaths(inner, part, change) : part;

  if (value === undefined || value === null) return value;
  const { path, notPath } = metaOf(schema);
  if (path && typeof value === 'string') return notPath?.(value) ? value : (change(value) as T);
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if ('innerType' in def) return within(def.innerType, value) as T;
  if (def.type === 'array') return (value as unknown[]).map((item) => within(def.element, item)) as T;
  if (def.type === 'union') {
    const option = def.options.find((candidate) => z.safeParse(candidate, value).success);
    return within(option, value) as T;
  }
  if (def.type === 'object') {
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, within(def.shape[key], part)])) as T;
  }
  return value;
}

/** Every `filePath()` in a valid `value`, in its order. */
export function pathsIn<T>(schema: z.core.$ZodType, value: T): string[] {
  const paths: string[] = [];
  mapPaths(schema, value, (path) => {
    paths.push(path);
    return path;
  });
  return paths;
}

/** Every file that a recipe at work reads. */
export function inputsOf({ schema, recipe, dataset }: Context): string[] {
  return [...new Set([...dataset.files, ...pathsIn(schema, recipe)])];
}
