// Whole columns of obs, and the names of cells.
import type { Column } from '../../../dataset/column.ts';
import {
  type Cutting,
  cuttingOf,
  joinCuttings,
  obsRows,
  type StackedColumn,
} from '../../../formats/anndata/stack/frames.ts';
import { readStack, type Stack, type StackReader } from '../../../formats/anndata/stack/reader.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Outline } from './outline.ts';

/** Names take microseconds each to read and files a millisecond to open, so more than these are left to other threads. */
const MOST_INLINE_NAMES = 10_000;
const TASK_FILES = 32;

function cuttingsOf(reader: StackReader, info: StackedColumn, first: number): Cutting[] {
  const { origins, starts } = reader.stack;
  return [...origins.keys()]
    .slice(first, first + TASK_FILES)
    .map((file) => reader.read(file, (root) => cuttingOf(root, ['obs'], [info], starts[file + 1] - starts[file])));
}

const readCuttings = defineTask('cells.column', (input: { stack: Stack; info: StackedColumn; first: number }) =>
  readStack(input.stack, (reader) => cuttingsOf(reader, input.info, input.first)),
);

const readNames = defineTask('cells.names', ({ stack, rows }: { stack: Stack; rows: Uint32Array }) =>
  readStack(stack, (reader) => obsRows(reader, [], rows).names),
);

export async function obsColumn(
  reader: StackReader,
  outlines: Outline[],
  info: StackedColumn,
  job: Job,
): Promise<Column> {
  const known = outlines.map(({ cells, kept }) => ({ length: cells, columns: [kept?.get(info.name)] }));
  const lacks = (file: number) => !outlines[file].columns.some(({ name }) => name === info.name);
  if (known.every(({ columns }, file) => columns[0] ?? lacks(file))) return joinCuttings([info], known)[0];
  const { stack } = reader;
  const files = stack.origins.length;
  const inline = files <= TASK_FILES && (info.type !== 'text' || stack.starts[files] <= MOST_INLINE_NAMES);
  const calls = [];
  for (let first = 0; first < files; first += TASK_FILES) calls.push(readCuttings({ stack, info, first }));
  return joinCuttings([info], inline ? cuttingsOf(reader, info, 0) : (await job.all(calls)).flat())[0];
}

/** Of the ascending `rows`. */
export async function obsNames(reader: StackReader, rows: Uint32Array, job: Job): Promise<string[]> {
  return rows.length <= MOST_INLINE_NAMES
    ? obsRows(reader, [], rows).names
    : job.run(readNames({ stack: reader.stack, rows }));
}
