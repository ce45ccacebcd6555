// What the further fields of a BED file mean: the strand, and the labels.
import type { Column } from '../../dataset/column.ts';
import { type Layout, PEAK_FIELDS } from './layout.ts';

/** What BED, R and peak callers write about an interval, and the names of a split. None is a thing to predict. */
const NOT_A_LABEL = new RegExp(
  `^(name|score|strand|width|len|length|size|(abs_)?summit|(thick|block).*|itemRgb|reserved|fold|split|${PEAK_FIELDS.join('|')})$`,
  'i',
);

/** The numbers that a header names after the contig, as in a table of intervals and their tasks. */
export function labelsAmong(columns: Map<string, Column>, layout: Layout): string[] {
  const isTask = ({ name, field }: Layout['columns'][number]): boolean =>
    field > layout.place[0] && name !== `column${field + 1}` && !NOT_A_LABEL.test(name);
  const tasks = layout.isNamed ? layout.columns.filter(isTask) : [];
  return tasks.map(({ name }) => name).filter((name) => columns.get(name)?.type === 'number');
}

const isSign = (cell: string): boolean => /^[-−+*]?$/.test(cell);

/** For each row 1 if it is on the minus strand. Undefined if no column holds strands. */
export function minusStrands(cells: Map<string, string[]>, { isNamed }: Layout): Uint8Array | undefined {
  // Under a header that says so, the strand may also be Ensembl's -1.
  const named = [...cells].find(
    ([name, column]) => /^strand$/i.test(name) && (isNamed || column.some((cell) => /^[-+]$/.test(cell))),
  );
  const [, strands] =
    named ?? [...cells].find(([, column]) => column.every(isSign) && column.includes('+') && !isNamed) ?? [];
  return strands && Uint8Array.from(strands, (cell) => Number(/^([-−]1?|minus|reverse)$/i.test(cell)));
}
