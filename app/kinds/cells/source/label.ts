import { type ColumnInfo, matchColumns } from '../../../dataset/column.ts';
import type { Dataset } from '../../../dataset/dataset.ts';
import type { Job } from '../../../runtime/job.ts';
import { isEmpty } from '../../../steps/labels/guess.ts';
import { numberedClasses } from '../../../steps/labels/task.ts';

const LABELS = [/^celltypes?$/, /^(bulk|cell)?labels?$/, /^celltype(?!ontology)/, /celltypes?$/, /^annotations?$/];

/** The one of `columns` that looks most like a cell's type. Names come before numbers, and a score is no type. */
export async function cellLabel(dataset: Dataset, columns: ColumnInfo[], job: Job): Promise<string | undefined> {
  const named = matchColumns(columns, LABELS);
  for (const { name } of named.filter(({ type }) => type !== 'number')) {
    if (!isEmpty(await dataset.column(name, job))) return name;
  }
  for (const { name } of named.filter(({ type }) => type === 'number')) {
    const column = await dataset.column(name, job);
    if (column.type === 'number' && !isEmpty(column) && numberedClasses(name, column.values)) return name;
  }
  return undefined;
}
