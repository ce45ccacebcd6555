import { type Assignment, DROPPED } from '../dataset/assignment.ts';

/** What one task holds in memory. Changing either limit changes every bundle's bytes. */
const MOST_BYTES = 32 * 2 ** 20;
const MOST_RECORDS = 2 ** 17;

/** Small records can be costly to encode, so a source of more than LEAST_RECORDS is cut for several threads. */
const LEAST_RECORDS = 2 ** 13;
const WANTED_STRETCHES = 16;

/** The records `start` to `end - 1` of the source: the unit of work, which gives each split one shard. */
export interface Stretch {
  number: number;
  start: number;
  end: number;
  /** About how much it writes. */
  bytes: number;
}

/** The borders depend on the recipe and the file alone, never on the machine. */
export function cutStretches(kept: Uint32Array, bytesOf: (record: number) => number, shardRecords?: number): Stretch[] {
  const even = Math.max(LEAST_RECORDS, Math.ceil(kept.length / WANTED_STRETCHES));
  const mostRecords = Math.min(shardRecords ?? even, MOST_RECORDS);
  const stretches: Stretch[] = [];
  let current: Stretch | undefined;
  let records = 0;
  for (const record of kept) {
    const bytes = bytesOf(record);
    if (!current || records === mostRecords || current.bytes + bytes > MOST_BYTES) {
      stretches.push((current = { number: stretches.length, start: record, end: record, bytes: 0 }));
      records = 0;
    }
    current.end = record + 1;
    current.bytes += bytes;
    records++;
  }
  return stretches;
}

/** The records for which `wanted` holds of their split, ascending. */
export function recordsWhere({ split }: Assignment, wanted: (part: number) => boolean): Uint32Array {
  const records = new Uint32Array(split.length);
  let count = 0;
  for (let record = 0; record < split.length; record++) if (wanted(split[record])) records[count++] = record;
  return records.subarray(0, count);
}

/** Each split's share of a stretch. A split with none is left out. */
export function sharesOf({ names, split }: Assignment, { start, end }: Stretch): [string, Uint32Array][] {
  const lists = names.map((): number[] => []);
  for (let record = start; record < end; record++) if (split[record] !== DROPPED) lists[split[record]].push(record);
  return names.flatMap((name, part) => (lists[part].length > 0 ? [[name, new Uint32Array(lists[part])]] : []));
}
