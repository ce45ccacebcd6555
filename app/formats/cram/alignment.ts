import type { CramRecord } from '@gmod/cram';
import type { Alignment } from '../sam/batchWriter.ts';
import { parseCigar } from '../sam/cigar.ts';
import type { StoredTag } from '../sam/tags.ts';
import { type Fetch, restoreBases, restoreQualities } from './bases.ts';

/** What the reads of one slice share. */
export interface SliceContext {
  records: CramRecord[];
  substitutions: string[][];
  readGroups: string[];
  fetch: Fetch;
}

/** For mates in one slice it is not stored. This is htslib's rule, where @gmod/cram's ignores clips and gaps. */
function templateLength(record: CramRecord, records: CramRecord[]): number {
  if (record.templateSize !== undefined) return record.templateSize;
  const mate = records[(record.mate?.uniqueId ?? -1) - records[0].uniqueId];
  if (!mate || mate.sequenceId !== record.sequenceId || record.isSegmentUnmapped() || mate.isSegmentUnmapped())
    return 0;
  const [end, mateEnd] = [record, mate].map(({ alignmentStart, lengthOnRef = 0 }) => alignmentStart + lengthOnRef);
  const length = Math.max(end, mateEnd) - Math.min(record.alignmentStart, mate.alignmentStart);
  const order = mate.alignmentStart - record.alignmentStart || mateEnd - end || (record.isRead1() ? 1 : -1);
  return order > 0 ? length : -length;
}

export function toAlignment(record: CramRecord, stored: StoredTag[], slice: SliceContext): Alignment {
  const bases = restoreBases(record, slice.substitutions, slice.fetch);
  const qualities = bases.length > 0 ? restoreQualities(record) : undefined;
  // cF is htslib's note to itself about which tags it may compute.
  const tags: Alignment['tags'] = stored.filter(({ id }) => id !== 'cFC');
  const readGroup = slice.readGroups[record.readGroupId];
  if (readGroup && !stored.some(({ id }) => id === 'RGZ')) tags.push({ name: 'RG', type: 'Z', value: readGroup });
  return {
    // A file may drop names. Mates then share the number of the first of them.
    name: record.readName?.slice(0, 254) || String(record.uniqueId),
    flag: record.flags,
    contig: record.sequenceId,
    start: record.alignmentStart - 1,
    mapq: record.mappingQuality ?? 0,
    cigar: parseCigar(record.getCigarString()) ?? [],
    mateContig: record.mate?.sequenceId ?? -1,
    mateStart: (record.mate?.alignmentStart ?? 0) - 1,
    templateLength: templateLength(record, slice.records),
    bases,
    qualities,
    tags,
    oddities: qualities && !record.qualityScores ? [{ kind: 'someQualities' }] : undefined,
  };
}
