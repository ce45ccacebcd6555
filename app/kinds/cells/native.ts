import { join } from 'node:path';
import { type Assignment, DROPPED, recordsOf } from '../../dataset/assignment.ts';
import { categoricalElement, frameElement } from '../../formats/anndata/elements.ts';
import { H5adFile, readH5ad } from '../../formats/anndata/file.ts';
import type { Origin } from '../../formats/anndata/origin.ts';
import { subsetCells } from '../../formats/anndata/subset.ts';
import { arrayOf, type H5Group, mapMembers, textAttribute, textsAttribute } from '../../formats/hdf5/tree.ts';
import { writeHdf5 } from '../../formats/hdf5/write.ts';
import { replaceAtomically } from '../../runtime/files/atomic.ts';
import { defineTask, shared } from '../../runtime/task.ts';
import type { CellContext } from './dataset.ts';

/** The column `split` always holds the new split. One that the file already has is kept as `split_1`, `split_2`, …. */
function withSplit(obs: H5Group, { names, split }: Assignment): H5Group {
  let spare = 1;
  while (obs.members.has(`split_${spare}`)) spare++;
  const renamed = (name: string) => (name === 'split' ? `split_${spare}` : name);
  const categories = split.includes(DROPPED) ? [...names, 'dropped'] : names;
  const codes = Int8Array.from(split, (part) => (part === DROPPED ? names.length : part));
  return frameElement(
    [
      ...Array.from(obs.members, ([name, open]) => [renamed(name), open] as const),
      ['split', categoricalElement(arrayOf('int8', codes), arrayOf('string', categories))],
    ],
    renamed(textAttribute(obs, '_index') ?? '_index'),
    [...textsAttribute(obs, 'column-order').map(renamed), 'split'],
  );
}

const copyCells = defineTask(
  'cells.copy',
  async (
    { source, target, assignment, part }: { source: Origin; target: string; assignment: Assignment; part?: number },
    job,
  ) => {
    const rows = part === undefined ? undefined : recordsOf(assignment, part);
    const cells = assignment.split.length;
    const file = await H5adFile.open(source);
    const expected = (file.bytes * (rows?.length ?? cells)) / (cells || 1);
    file.close();
    const stage = part === undefined ? 'Writing cells' : `Writing ${assignment.names[part]}`;
    await replaceAtomically(target, (temporary) =>
      readH5ad(source, (root) => {
        const whole = mapMembers(root, (member, name) =>
          name === 'obs' ? withSplit(member as H5Group, assignment) : member,
        );
        const tree = rows ? subsetCells(whole, { rows, of: cells, check: () => job.check() }) : whole;
        writeHdf5(temporary, tree, (bytes) => job.progress(stage, bytes, Math.max(bytes, expected)));
      }),
    );
  },
);

/** The whole source, dropped cells too, with each cell's split in obs. */
export async function saveWithSplit(
  { dataset, job }: CellContext,
  { names, split }: Assignment,
  target: string,
): Promise<void> {
  await job.run(copyCells({ source: dataset.origin, target, assignment: { names, split } }));
}

/** A file for each split that has cells. */
export async function saveSplits(
  { dataset, job }: CellContext,
  { names, split }: Assignment,
  folder: string,
): Promise<void> {
  const assignment = { names, split: shared(split) };
  const calls = names.flatMap((name, part) =>
    split.includes(part)
      ? [copyCells({ source: dataset.origin, target: join(folder, `${name}.h5ad`), assignment, part })]
      : [],
  );
  await job.all(calls);
}
