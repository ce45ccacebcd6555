import { asCategories, matchColumns } from './column.ts';
import type { Context } from './kind.ts';
import { columnOf } from './queries.ts';

/** The widest source of shared variation first: a donor gives several samples. */
const GROUPS = [
  'donor',
  'patient',
  'subject|individual|participant|ind',
  'mouse|animal',
  'sample|origident',
  'batch',
].map((word) => new RegExp(`^(${word})(id|name|number|key)?$`));

export function namesDonor(name: string): boolean {
  return matchColumns([{ name, type: 'category' }], GROUPS).length > 0;
}

/** The column that looks like a donor, sample or batch and has more than one value. */
export async function donorColumn(context: Context): Promise<string | undefined> {
  for (const { name } of matchColumns(context.dataset.columns, GROUPS)) {
    const { codes } = asCategories(await columnOf(context, name));
    const first = codes.find((code) => code >= 0);
    if (codes.some((code) => code >= 0 && code !== first)) return name;
  }
  return undefined;
}
