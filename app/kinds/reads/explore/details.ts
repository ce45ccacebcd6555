import type { Job } from '../../../runtime/job.ts';
import type { Excerpt } from '../source/excerpt.ts';
import { gather, type ReadMetadata, readRecords } from '../source/records.ts';

export interface ReadDetails extends Omit<ReadMetadata, 'tags'> {
  name: string;
  /** The first SHOWN_BASES. */
  bases: string;
  qualities: Uint8Array;
  tags: [name: string, value: string][];
}

const SHOWN_BASES = 1000;
const SHOWN_LETTERS = 200;

function shortened(text: string): string {
  return text.length > SHOWN_LETTERS ? `${text.slice(0, SHOWN_LETTERS)}…` : text;
}

export async function detailsOf(excerpt: Excerpt, record: number, job: Job): Promise<ReadDetails> {
  const [{ data, metadata }] = await gather(excerpt, Uint32Array.of(record), readRecords, job);
  return {
    ...metadata,
    name: data.read_name,
    cigar: shortened(metadata.cigar),
    bases: data.bases.slice(0, SHOWN_BASES),
    qualities: data.quality_scores.data.slice(0, SHOWN_BASES) as Uint8Array,
    tags: Object.entries(metadata.tags).map(([name, value]) => [name, shortened(String(value))]),
  };
}
