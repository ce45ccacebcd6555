import type { Assignment } from '../../dataset/assignment.ts';
import { defineTask } from '../../runtime/task.ts';
import type { ReadContext } from './dataset.ts';
import { pack, writePacked } from './encoding/bams.ts';
import { type Excerpt, readPart } from './source/excerpt.ts';

const packPart = defineTask(
  'reads.pack',
  async ({ excerpt, split, splits }: { excerpt: Excerpt; split: Uint8Array; splits: number }) => {
    const { record, starts } = await readPart(excerpt, excerpt.parts[0]);
    const startsIn = (part: number): number[] => starts.filter((_, row) => split[row] === part);
    return Array.from({ length: splits }, (_, part) => pack(record, startsIn(part)));
  },
);

export function writeBams({ dataset, job }: ReadContext, { names, split }: Assignment, folder: string): Promise<void> {
  const { whole, catalogue, headers } = dataset;
  function* calls(): Generator<ReturnType<typeof packPart>> {
    for (const part of whole.parts) {
      const share = split.slice(part.first, part.first + part.count);
      yield packPart({ excerpt: { ...whole, parts: [part] }, split: share, splits: names.length });
    }
  }
  return writePacked({ headers, totals: catalogue, names, calls: calls(), parts: whole.parts.length }, folder, job);
}
