import { type Assignment, DROPPED } from '../../../../app/dataset/assignment.ts';
import type { Filter } from '../../../../app/dataset/filter.ts';
import type { Categories } from '../../../../app/kinds/cells/explore/shades.ts';
import type { SelectionOrigin } from '../../../document/selection.ts';

/** The cells of one category, or of one category within another. */
export interface Tally {
  code: number;
  outer: number;
  total: number;
  /** For each split and then for dropped cells. */
  counts: number[];
}

/** One tally for each category, or pair of categories, that has cells. They are ordered by `within`, then by `rows`. */
export function tallies(rows: Categories, within: Categories | undefined, { names, split }: Assignment): Tally[] {
  const inner = rows.codes;
  const outers = within?.codes ?? new Uint8Array(inner.length);
  const found: (Tally | undefined)[][] = Array.from(within?.names ?? [null], () => []);
  const parts = names.length;
  for (let cell = 0; cell < inner.length; cell++) {
    const code = inner[cell];
    const outer = outers[cell];
    const tally = (found[outer][code] ??= { code, outer, total: 0, counts: Array<number>(parts + 1).fill(0) });
    tally.total++;
    tally.counts[split[cell] === DROPPED ? parts : split[cell]]++;
  }
  return found.flat() as Tally[];
}

/** The cells of some tallies, and how a pin can name them where it can. */
export function selectionOf(
  chosen: readonly Pick<Tally, 'code' | 'outer'>[],
  rows: Categories,
  within?: Categories,
): [mask: Uint8Array, origin: SelectionOrigin] {
  const wanted: Uint8Array[] = [];
  for (const { code, outer } of chosen) (wanted[outer] ??= new Uint8Array(rows.names.length))[code] = 1;
  const mask = new Uint8Array(rows.codes.length);
  for (let cell = 0; cell < mask.length; cell++)
    mask[cell] = wanted[within ? within.codes[cell] : 0]?.[rows.codes[cell]] ?? 0;

  const conditionOf = ({ column, names }: Categories, key: 'code' | 'outer') => ({
    column,
    values: [...new Set(chosen.map((tally) => names[tally[key]]))].filter((name) => name !== null),
  });
  const inner = conditionOf(rows, 'code');
  const outer = within && conditionOf(within, 'outer');
  // Conditions name every combination of their values, and no missing value.
  if (inner.values.length * (outer?.values.length ?? 1) !== chosen.length) return [mask, {}];
  if (chosen.some((tally) => rows.names[tally.code] === null || within?.names[tally.outer] === null)) return [mask, {}];
  const where = { ...inner, ...(outer && { within: outer }) };
  return [
    mask,
    { where, label: [inner, outer].flatMap((condition) => condition?.values.join(', ') ?? []).join(' in ') },
  ];
}

/** Which categories a column's filter lets through. */
export function shownBy(filters: readonly Filter[], { column, names }: Categories): boolean[] {
  const filter = filters.find((candidate) => candidate.column === column);
  const values = filter && 'values' in filter ? new Set(filter.values) : undefined;
  return names.map((name) => values?.has(name) ?? true);
}

export function filterShowing(shown: readonly boolean[], { column, names }: Categories): Filter | undefined {
  return shown.every(Boolean) ? undefined : { column, values: names.filter((_, code) => shown[code]) };
}
