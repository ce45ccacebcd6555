// The groups that one column makes, or several together.
import { asCategories, type CategoryColumn } from '../../../dataset/column.ts';
import type { SplitContext } from '../options.ts';
import { columnNamed } from './pose.ts';
import { joinGroups } from './units.ts';

/** `"donor"`, or `"study" or "donor"`. */
export function groupingName(columns: string[]): string {
  return columns.map((name) => `"${name}"`).join(' or ');
}

/**
 * Records are in one group if they share a value in any of `columns`, or are linked through others that do. A record
 * that `split` drops links nothing. A group is named after the first value in it.
 */
export async function groupingOf(context: SplitContext, columns: string[], split: Uint8Array): Promise<CategoryColumn> {
  const each = await Promise.all(columns.map(async (name) => asCategories(await columnNamed(context, name))));
  if (each.length === 1) return each[0];
  const roots = joinGroups(split, ...each.map(({ codes }) => codes)) ?? new Int32Array();
  const codeOf = new Map<number, number>();
  const categories: string[] = [];
  const codes = roots.map((root, record) => {
    const named = each.find(({ codes: own }) => own[record] >= 0);
    if (!named) return -1;
    if (!codeOf.has(root)) codeOf.set(root, categories.push(named.categories[named.codes[record]]) - 1);
    return codeOf.get(root) ?? -1;
  });
  return { type: 'category', codes, categories };
}
