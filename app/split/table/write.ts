import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { rowRange } from '../../dataset/column.ts';
import type { Context } from '../../dataset/kind.ts';
import { writeAtomically } from '../../runtime/atomic.ts';
import { InputError } from '../../runtime/errors.ts';
import { filesOf } from '../options.ts';
import { reasonFor, type Split } from '../split.ts';
import { csvCell, HEADER } from './cells.ts';

const ROWS_AT_ONCE = 65_536;

/** Refuses to write over a file that the recipe reads, by whatever name or link it is reached. */
export async function protectInputs({ dataset, recipe }: Context, path: string): Promise<void> {
  const inputs = [...dataset.files, ...filesOf(recipe.split)];
  const target = await stat(path, { bigint: true }).catch(() => undefined);
  for (const input of target ? inputs : []) {
    const { dev, ino } = await stat(input, { bigint: true });
    if (dev !== target?.dev || ino !== target.ino) continue;
    throw new InputError(`${basename(path)} is being read, so it cannot be written over.`, 'Choose another name.');
  }
}

export async function writeSplitTable({ dataset, job }: Context, split: Split, path: string): Promise<void> {
  async function* chunks(): AsyncGenerator<string> {
    yield `${HEADER}\n`;
    for (let first = 0; first < dataset.length; first += ROWS_AT_ONCE) {
      job.progress('Writing the split table', first, dataset.length);
      const ids = await dataset.ids(rowRange(first, Math.min(dataset.length, first + ROWS_AT_ONCE)), job);
      const lines = ids.map((id, i) => {
        const record = first + i;
        const name = split.names[split.split[record]] ?? 'dropped';
        const reason = reasonFor(split, record);
        return `${record},${csvCell(id)},${name},${reason && csvCell(reason)}\n`;
      });
      yield lines.join('');
    }
  }
  await writeAtomically(path, chunks());
}
