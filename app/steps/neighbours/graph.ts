import type { Groups, Pairs } from '../../dataset/similarity.ts';

/**
 * The pairs of records whose similarity reaches `floor`, each from both ends: those of record `r` are
 * `neighbour[start[r]]` up to `neighbour[start[r + 1]]`, ascending. Weaker pairs may be among them, and must be ignored.
 */
export interface Graph {
  floor: number;
  start: Uint32Array;
  neighbour: Uint32Array;
  similarity: Float32Array;
  /**
   * Set if there were too many pairs to hold. Those between two records with very many neighbours are then not
   * listed, and the records that they connect form a group. Such a graph answers for its floor and no other threshold.
   */
  crowds?: Groups;
}

/** Its layout depends only on the set of pairs, not on the order they were found in. */
export function graphFrom(blocks: Pairs[], records: number, floor: number): Graph {
  const below = new Uint32Array(records);
  const start = new Uint32Array(records + 1);
  for (const { first, second } of blocks) {
    for (let i = 0; i < first.length; i++) {
      start[first[i] + 1]++;
      start[second[i] + 1]++;
      below[second[i]]++;
    }
  }
  for (let record = 0; record < records; record++) start[record + 1] += start[record];
  const neighbour = new Uint32Array(start[records]);
  const similarity = new Float32Array(start[records]);

  let next = start.slice();
  const append = (record: number, other: number, value: number): void => {
    neighbour[next[record]] = other;
    similarity[next[record]++] = value;
  };
  for (const block of blocks) {
    for (let i = 0; i < block.first.length; i++) append(block.second[i], block.first[i], block.similarity[i]);
  }
  // Mirroring one half in record order writes the other half sorted, so twice sorts both in linear time.
  for (let record = 0; record < records; record++) {
    for (let i = start[record]; i < start[record] + below[record]; i++) append(neighbour[i], record, similarity[i]);
  }
  next = start.slice();
  for (let record = 0; record < records; record++) {
    for (let i = start[record] + below[record]; i < start[record + 1]; i++) append(neighbour[i], record, similarity[i]);
  }
  return { floor, start, neighbour, similarity };
}
