// `study,donor`: the column that has a value for each pair of theirs. The window loads this file too.
import { type CategoryColumn, findColumn } from '../../../dataset/column.ts';
import type { Description } from '../../../dataset/dataset.ts';
import { formatList, parseList } from '../../../dataset/optionText.ts';

type Columns = Pick<Description, 'columns'>;

/** The names in a joint one. A column whose own name has a comma wins. */
export function namesIn({ columns }: Columns, name: string): string[] {
  const plain = (text: string): string => text.trim().toLowerCase();
  return columns.some((column) => plain(column.name) === plain(name)) ? [name] : parseList(name);
}

export function jointName(names: string[]): string {
  return names.length === 1 ? names[0] : formatList(names);
}

/** The name of a column, joint or not, as the dataset spells it. */
export function spelledAsIn(dataset: Columns & Pick<Description, 'name'>, name: string): string {
  return jointName(namesIn(dataset, name).map((one) => findColumn(dataset.columns, one, dataset.name).name));
}

/** Its value is missing where either's is. */
export function jointColumn(outer: CategoryColumn, inner: CategoryColumn): CategoryColumn {
  const codeOf = new Map<number, number>();
  const categories: string[] = [];
  const codes = outer.codes.map((first, record) => {
    const second = inner.codes[record];
    if (first < 0 || second < 0) return -1;
    const pair = first * inner.categories.length + second;
    if (!codeOf.has(pair)) {
      codeOf.set(pair, categories.push(`${outer.categories[first]} / ${inner.categories[second]}`) - 1);
    }
    return codeOf.get(pair) ?? -1;
  });
  return { type: 'category', codes, categories };
}
