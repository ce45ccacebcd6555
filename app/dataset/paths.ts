import * as z from 'zod';
import { MOLNET_PREFIX } from '../formats/molnet/catalogue.ts';

/** A copy of a valid `value` in which every `filePath()` has been passed through `change`. `molnet:NAME` is no path. */
export function mapPaths<T>(schema: z.core.$ZodType, value: T, change: (path: string) => string): T {
  const within = (inner: z.core.$ZodType | undefined, part: unknown): unknown =>
    inner ? mapPaths(inner, part, change) : part;

  if (value === undefined || value === null) return value;
  if (typeof value === 'string' && z.globalRegistry.get(schema)?.path) {
    return value.startsWith(MOLNET_PREFIX) ? value : (change(value) as T);
  }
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
