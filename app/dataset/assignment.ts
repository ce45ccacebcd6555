/** The value of `Assignment.split` for a record in no split. */
export const DROPPED = 255;

/** Where each record went. */
export interface Assignment {
  /** `train`, `valid`, `test` (all three, even if one is empty), or `fold0`, `fold1`, …. */
  names: string[];
  /** For each record an index into `names`, or DROPPED. */
  split: Uint8Array;
}

/** Where the members of the records that a split keeps end up, and any that no record holds. */
export interface Headcount {
  /** For each split. */
  sizes: number[];
  /** Each reason completes "dropped because it …". */
  dropped: { reason: string; count: number }[];
}

/** The records of one split, ascending. */
export function recordsOf({ split }: Assignment, part: number): Uint32Array {
  let count = 0;
  for (let record = 0; record < split.length; record++) if (split[record] === part) count++;
  const records = new Uint32Array(count);
  for (let record = 0, next = 0; next < count; record++) if (split[record] === part) records[next++] = record;
  return records;
}

/** The number of records in each split, and in `dropped`. */
export function sizesOf({ names, split }: Assignment): Record<string, number> {
  const counts = new Float64Array(DROPPED + 1);
  for (let record = 0; record < split.length; record++) counts[split[record]]++;
  return Object.fromEntries([...names.map((name, part) => [name, counts[part]]), ['dropped', counts[DROPPED]]]);
}
