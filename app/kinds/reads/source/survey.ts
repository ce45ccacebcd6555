import { templateEnd } from '../../../formats/sam/naming.ts';
import { type BamRecord, FIXED_BYTES } from '../../../formats/sam/record.ts';
import { type Fields, fieldsIn } from './fields.ts';
import { ReadGroups } from './readGroups.ts';
import { isNamed } from './sampling.ts';
import { defineScan } from './scan.ts';
import { type Totals, totalsOf } from './totals.ts';

/** What one pass over a segment finds. */
interface Survey {
  totals: Totals;
  /** For `fieldsIn`. Its read groups are indices into `readGroups`. */
  fields: ArrayBuffer;
  readGroups: string[];
}

/** Two independent 32-bit hashes. Among a hundred million templates, the odds that any two agree are 1 in 3,700. */
function hashName(record: BamRecord, end: number, seed: number, fields: Fields, row: number): void {
  const { view, at } = record;
  let low = seed ^ 0x811c9dc5;
  let high = seed ^ 0x9747b28c;
  for (let next = at + FIXED_BYTES; next < end;) {
    const wide = next + 4 <= end;
    const word = wide ? view.getInt32(next, true) : view.getUint8(next);
    next += wide ? 4 : 1;
    low = Math.imul(low ^ word, 0x9e3779b1);
    low = Math.imul(low ^ (low >>> 16), 0x85ebca6b);
    high = Math.imul(high + word, 0x5bd1e995);
    high = Math.imul(high ^ (high >>> 15), 0xc2b2ae35);
  }
  fields.templateLow[row] = low ^ (low >>> 16);
  fields.templateHigh[row] = high ^ (high >>> 16);
}

export const surveySegments = defineScan('reads.survey', (batch, file): Survey => {
  const fields = fieldsIn(batch.starts.length);
  const groups = new ReadGroups(file.samples);
  const totals = totalsOf(batch, file.name, (record, row) => {
    const group = groups.codeOf(record);
    // Files merged from several samples often number their reads alike.
    if (isNamed(record)) hashName(record, templateEnd(record, file.naming), groups.sampleSeed(group), fields, row);
    fields.contig[row] = record.contig;
    fields.start[row] = record.start;
    fields.end[row] = record.end;
    fields.length[row] = record.length;
    fields.alignedLength[row] = record.alignedLength;
    fields.readGroup[row] = group;
    fields.flag[row] = record.flag;
    fields.mapq[row] = record.mapq;
  });
  return { totals, fields: fields.flag.buffer, readGroups: groups.names };
});
