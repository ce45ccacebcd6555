// A perturbation screen: its controls are nobody's neighbours, and a combination is a neighbour of its parts.
import type { CategoryColumn } from '../../dataset/column.ts';
import { InputError } from '../../runtime/errors.ts';
import { listed } from '../../runtime/wording.ts';
import type { NeighbourRecipe } from './options.ts';

/** The single perturbations, and for each group those that it is made of. Groups that share one are neighbours. */
export interface Parts {
  names: string[];
  of: number[][];
}

/** Each record's group. A control has none. */
export interface Grouping extends CategoryColumn {
  /** For each record, 1 if it is a control. */
  controls?: Uint8Array;
  parts?: Parts;
}

/** What a value holds besides controls, sorted. A control's own name may have the separator in it. */
export function partsIn(value: string, controls: string[], separator?: string): string[] {
  if (controls.includes(value)) return [];
  if (!separator) return [value];
  const pieces = value.split(separator).map((piece) => piece.trim());
  let rest = ['', ...pieces, ''].join(separator);
  for (const control of controls) {
    const enclosed = separator + control + separator;
    while (rest.includes(enclosed)) rest = rest.replace(enclosed, () => separator);
  }
  return [...new Set(rest.split(separator).filter(Boolean))].sort();
}

/** The perturbations in the column `name`: `B+A` is `A+B`, and `A+ctrl` is `A`. */
export function screenOf(column: CategoryColumn, name: string, options: NeighbourRecipe['split']): Grouping {
  const { controls = [], combinations: separator } = options;
  checkOccur(column.categories, name, controls, separator);
  const groups = new Map<string, number>();
  const singles = new Map<string, number>();
  const numbered = (known: Map<string, number>, key: string): number =>
    known.get(key) ?? known.set(key, known.size).size - 1;
  const of: number[][] = [];
  const groupOf = column.categories.map((value) => {
    const parts = partsIn(value, controls, separator);
    if (parts.length === 0) return -1;
    const group = numbered(groups, parts.join(separator));
    of[group] = parts.map((part) => numbered(singles, part));
    return group;
  });
  const { codes } = column;
  return {
    type: 'category',
    codes: codes.map((code) => (code < 0 ? -1 : groupOf[code])),
    categories: [...groups.keys()],
    controls: controls.length > 0 ? Uint8Array.from(codes, (code) => Number(groupOf[code] === -1)) : undefined,
    parts: separator ? { names: [...singles.keys()], of } : undefined,
  };
}

function checkOccur(values: string[], name: string, controls: string[], separator?: string): void {
  const has = (value: string, control: string): boolean =>
    partsIn(value, [control], separator).join() !== partsIn(value, [], separator).join();
  const absent = controls.find((control) => !values.some((value) => has(value, control)));
  const remedy = `Its values are ${listed(values)}.`;
  if (absent !== undefined) throw new InputError(`No record has the control "${absent}" in ${name}.`, remedy);
  if (separator && !values.some((value) => value.includes(separator))) {
    throw new InputError(`No value of ${name} is a combination with "${separator}".`, remedy);
  }
}

/** The parts of a record's group. Without combinations, a group is its own only part. */
export function partsAt({ codes, parts }: Grouping, record: number): number[] {
  const group = codes[record];
  return group < 0 ? [] : (parts?.of[group] ?? [group]);
}

/** For each part, the groups that have it. */
export function holdersOf({ names, of }: Parts): number[][] {
  const holders = names.map((): number[] => []);
  of.forEach((parts, group) => parts.forEach((part) => holders[part].push(group)));
  return holders;
}
