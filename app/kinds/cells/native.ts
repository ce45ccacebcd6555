import { join } from 'node:path';
import { type Assignment, DROPPED, recordsOf } from '../../dataset/assignment.ts';
import { rowRange } from '../../dataset/column.ts';
import type { SourceFile } from '../../dataset/dataset.ts';
import { FILE_COLUMN, fileColumn } from '../../dataset/several/fileColumn.ts';
import { categoricalElement, frameElement } from '../../formats/anndata/elements.ts';
import { readStack, type Stack } from '../../formats/anndata/stack/reader.ts';
import { subsetCells } from '../../formats/anndata/subset.ts';
import {
  arrayOf,
  find,
  type H5Array,
  type H5Group,
  mapMembers,
  textAttribute,
  textsAttribute,
} from '../../formats/hdf5/tree.ts';
import { writeHdf5 } from '../../formats/hdf5/write.ts';
import { replaceAtomically } from '../../runtime/files/atomic.ts';
import { defineTask, shared } from '../../runtime/task.ts';
import type { CellContext } from './dataset.ts';
import { embeddingWarnings } from './encoding/embeddings.ts';
import { concatenated, type Concatenation, concatenationOf } from './source/concat.ts';

/** The new column takes the name. One that the file already has is kept as `NAME_1`, `NAME_2`, …. */
function withColumn(root: H5Group, name: string, codes: H5Array, categories: string[]): H5Group {
  const obs = find(root, 'obs') as H5Group;
  let spare = 1;
  while (obs.members.has(`${name}_${spare}`)) spare++;
  const renamed = (member: string) => (member === name ? `${name}_${spare}` : member);
  const changed = frameElement(
    [
      ...Array.from(obs.members, ([member, open]) => [renamed(member), open] as const),
      [name, categoricalElement(codes, arrayOf('string', categories))],
    ],
    renamed(textAttribute(obs, '_index') ?? '_index'),
    [...textsAttribute(obs, 'column-order').map(renamed), name],
  );
  return mapMembers(root, (member, key) => (key === 'obs' ? changed : member));
}

function withSplit(root: H5Group, { names, split }: Assignment, rows: Uint32Array): H5Group {
  const categories = split.includes(DROPPED) ? [...names, 'dropped'] : names;
  const codes = Int8Array.from(rows, (row) => (split[row] === DROPPED ? names.length : split[row]));
  return withColumn(root, 'split', arrayOf('int8', codes), categories);
}

interface Copy {
  stack: Stack;
  sources: SourceFile[];
  /** Of all the sources. */
  bytes: number;
  /** If there are several. One source is copied with all that it holds. */
  concatenation?: Concatenation;
  assignment: Assignment;
}

const copyCells = defineTask(
  'cells.copy',
  ({ target, part, ...copy }: Copy & { target: string; part?: number }, job) => {
    const { stack, sources, concatenation, assignment } = copy;
    const cells = assignment.split.length;
    const rows = part === undefined ? rowRange(0, cells) : recordsOf(assignment, part);
    const expected = (copy.bytes * rows.length) / (cells || 1);
    const stage = part === undefined ? 'Writing cells' : `Writing ${assignment.names[part]}`;
    const check = () => job.check();
    return replaceAtomically(target, (temporary) =>
      readStack(stack, (reader) => {
        const write = (root: H5Group) =>
          writeHdf5(temporary, withSplit(root, assignment, rows), (bytes) =>
            job.progress(stage, bytes, Math.max(bytes, expected)),
          );
        if (!concatenation) {
          return reader.read(0, (root) =>
            write(part === undefined ? root : subsetCells(root, { rows, of: cells, check })),
          );
        }
        const { codes, categories } = fileColumn(sources, rows);
        write(
          withColumn(
            concatenated(reader, concatenation, rows, check),
            FILE_COLUMN,
            arrayOf('int32', codes),
            categories,
          ),
        );
      }),
    );
  },
);

async function copyOf(context: CellContext, { names, split }: Assignment): Promise<Copy> {
  const { stack, sources, joined } = context.dataset;
  const bytes = joined.outlines.reduce((sum, outline) => sum + outline.bytes, 0);
  const concatenation = sources.length > 1 ? await concatenationOf(context) : undefined;
  return { stack, sources, bytes, concatenation, assignment: { names, split: shared(split) } };
}

/** The whole source, dropped cells too, with each cell's split in obs. */
export async function saveWithSplit(context: CellContext, assignment: Assignment, target: string): Promise<void> {
  await context.job.run(copyCells({ ...(await copyOf(context, assignment)), target }));
}

/** A file for each split that has cells. */
export async function saveSplits(context: CellContext, assignment: Assignment, folder: string): Promise<void> {
  const copy = await copyOf(context, assignment);
  const calls = assignment.names.flatMap((name, part) =>
    assignment.split.includes(part) ? [copyCells({ ...copy, target: join(folder, `${name}.h5ad`), part })] : [],
  );
  await context.job.all(calls);
}

export function nativeWarnings({ dataset }: CellContext): string[] {
  const obsm = dataset.obsm.map(({ name }) => name);
  const joined =
    'As in anndata.concat, uns, obsp, varm and varp are left out. Sparse or realigned matrices are written as float32.';
  return [
    ...(dataset.sources.length > 1 ? [joined] : []),
    ...embeddingWarnings(obsm, 'Fit embeddings again on train alone.'),
  ];
}
