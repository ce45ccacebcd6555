import { join } from 'node:path';
import { type Assignment, recordsOf } from '../../dataset/assignment.ts';
import { writeAtomically } from '../../runtime/files/atomic.ts';
import type { MoleculeContext } from './dataset.ts';

export async function writeNative(
  { dataset: { file }, job }: MoleculeContext,
  assignment: Assignment,
  folder: string,
): Promise<void> {
  for (const [part, name] of assignment.names.entries()) {
    job.progress('Writing molecules', part, assignment.names.length);
    const rows = recordsOf(assignment, part);
    if (rows.length > 0) await writeAtomically(join(folder, name + file.extension), file.write(rows));
  }
}
