// Reads a segment again, and sorts its reads into their splits.
import { type Assignment, DROPPED } from '../../../dataset/assignment.ts';
import type { BamRecord } from '../../../formats/sam/record.ts';
import { shared } from '../../../runtime/task.ts';
import type { Part } from '../source/catalogue.ts';
import { readPart } from '../source/excerpt.ts';
import type { StreamedDataset } from './dataset.ts';
import { Fates, type Territory } from './fates.ts';
import type { Streaming, TalliedPart } from './tally.ts';
import { tiesOf } from './ties.ts';

export interface Sorting extends Streaming {
  territory: Territory;
  splits: number;
}

export type StreamedPart = Omit<Part, 'extents'>;

export function sortingOf({ tally, streaming }: StreamedDataset, { names, split }: Assignment): Sorting {
  return { ...streaming, territory: { keys: tally.keys, split: shared(split) }, splits: names.length };
}

export function withFile({ headers }: StreamedDataset, { source, ...part }: TalliedPart): StreamedPart {
  return { ...part, file: headers[source].file };
}

/** For each split its reads among those numbered `from` to `to - 1`, as indices into `starts`. */
export async function sortPart(
  sorting: Sorting,
  part: StreamedPart,
  from = 0,
  to = Infinity,
): Promise<{ record: BamRecord; starts: number[]; rows: number[][] }> {
  const { record, starts } = await readPart(sorting, part);
  const { territory, blockSize, splits } = sorting;
  const fates = new Fates(territory);
  const rows = Array.from({ length: splits }, (): number[] => []);
  const end = Math.min(part.count, to - part.first);
  for (let row = Math.max(0, from - part.first); row < end; row++) {
    const fate = fates.of(tiesOf(record.moveTo(starts[row]).measure(), part.file, blockSize));
    if (typeof fate === 'number' && fate !== DROPPED) rows[fate].push(row);
  }
  return { record, starts, rows };
}
