import { FLAG } from '../../../formats/sam/flags.ts';
import type { Region } from '../../../formats/sam/region.ts';
import type { Job } from '../../../runtime/job.ts';
import type { Part } from '../source/catalogue.ts';
import type { Excerpt } from '../source/excerpt.ts';
import { readField } from '../source/fields.ts';

/** Calls `visit` for each mapped read that overlaps the region, in source order, from the stored fields alone. */
export function visitOverlapping(
  { store, parts }: Excerpt,
  region: Region,
  job: Job,
  visitorFor: (part: Part) => (row: number, start: number, end: number) => void,
): void {
  for (const part of parts) {
    if (!part.extents.some(({ contig }) => contig === region.contig)) continue;
    job.check();
    const visit = visitorFor(part);
    const contig = readField(store, part, 'contig');
    const start = readField(store, part, 'start');
    const end = readField(store, part, 'end');
    const flag = readField(store, part, 'flag');
    for (let row = 0; row < part.count; row++) {
      if (contig[row] !== region.contig || start[row] >= region.end || end[row] <= region.start) continue;
      if (!(flag[row] & FLAG.unmapped)) visit(row, start[row], end[row]);
    }
  }
}
