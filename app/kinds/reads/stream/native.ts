import type { Assignment } from '../../../dataset/assignment.ts';
import { discard } from '../../../runtime/buffers.ts';
import { defineTask } from '../../../runtime/task.ts';
import { pack, writePacked } from '../encoding/bams.ts';
import type { StreamContext } from './dataset.ts';
import { type Sorting, sortingOf, sortPart, type StreamedPart, withFile } from './sorting.ts';
import { partCount, partsOf } from './tally.ts';

const packStreamed = defineTask(
  'reads.packStreamed',
  async ({ part, ...sorting }: Sorting & { part: StreamedPart }) => {
    const { record, starts, rows } = await sortPart(sorting, part);
    const packed = rows.map((own) =>
      pack(
        record,
        own.map((row) => starts[row]),
      ),
    );
    discard(record.bytes);
    return packed;
  },
);

export function streamBams({ dataset, job }: StreamContext, assignment: Assignment, folder: string): Promise<void> {
  const { headers, tally } = dataset;
  const sorting = sortingOf(dataset, assignment);
  function* calls(): Generator<ReturnType<typeof packStreamed>> {
    for (const part of partsOf(tally)) yield packStreamed({ ...sorting, part: withFile(dataset, part) });
  }
  const { names } = assignment;
  return writePacked({ headers, totals: tally.totals, names, calls: calls(), parts: partCount(tally) }, folder, job);
}
