import type { Spans } from '../../dataset/similarity.ts';

/** The records that lie somewhere, by reference and then start. */
export function positionOrder({ reference, start }: Spans): Uint32Array {
  const placed = new Uint32Array(reference.length);
  let count = 0;
  let sorted = true;
  const compare = (a: number, b: number): number => reference[a] - reference[b] || start[a] - start[b];
  for (let record = 0; record < reference.length; record++) {
    if (reference[record] < 0) continue;
    sorted &&= count === 0 || compare(placed[count - 1], record) <= 0;
    placed[count++] = record;
  }
  const order = placed.subarray(0, count);
  return sorted ? order : sortBy(sortBy(order, start), reference);
}

/** A stable radix sort, since a comparison sort of tens of millions of reads takes a minute. */
function sortBy(records: Uint32Array, keys: Uint32Array | Int32Array): Uint32Array {
  let from = records;
  let to: Uint32Array = new Uint32Array(records.length);
  for (const shift of [0, 16]) {
    const next = new Uint32Array(0x10001);
    for (let i = 0; i < from.length; i++) next[((keys[from[i]] >>> shift) & 0xffff) + 1]++;
    for (let digit = 1; digit < next.length; digit++) next[digit] += next[digit - 1];
    for (let i = 0; i < from.length; i++) to[next[(keys[from[i]] >>> shift) & 0xffff]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}
