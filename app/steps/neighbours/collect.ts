import type { Groups, Pairs } from '../../dataset/similarity.ts';
import { UnionFind } from './unionFind.ts';

/** Up to this many pairs are all kept. A million take 16 MB in the graph, and several times that while it is cut. */
export const PAIR_BUDGET = 60_000_000;
const FEWEST_LISTED = 32;

export interface Collected {
  blocks: Pairs[];
  crowds?: Groups;
}

/** Every pair, or undefined as soon as there prove to be more than `budget`. */
export async function collectAll(search: AsyncIterable<Pairs>, budget: number): Promise<Collected | undefined> {
  const blocks = [];
  let count = 0;
  for await (const block of search) {
    count += block.first.length;
    if (count > budget) return undefined;
    blocks.push(block);
  }
  return { blocks };
}

/**
 * Takes any number of pairs in bounded memory. Past the budget, a pair of records that both have more than their
 * allowance of neighbours is not kept, and joins them in a crowd. Degrees only grow, so a pair that is given up early
 * would also be given up at the end: the result does not depend on the order of the pairs.
 */
export async function collectCrowded(
  search: AsyncIterable<Pairs>,
  records: number,
  budget: number,
): Promise<Collected> {
  const allowance = Math.max(FEWEST_LISTED, budget / (2 * records));
  const degree = new Uint32Array(records);
  const crowds = new UnionFind(records);

  const thin = ({ first, second, similarity }: Pairs): Pairs => {
    const listed: number[] = [];
    for (let i = 0; i < first.length; i++) {
      if (degree[first[i]] > allowance && degree[second[i]] > allowance) crowds.join(first[i], second[i]);
      else listed.push(i);
    }
    return {
      first: new Uint32Array(listed.length).map((_, i) => first[listed[i]]),
      second: new Uint32Array(listed.length).map((_, i) => second[listed[i]]),
      similarity: new Float32Array(listed.length).map((_, i) => similarity[listed[i]]),
    };
  };

  let blocks: Pairs[] = [];
  let count = 0;
  for await (const block of search) {
    const { first, second } = block;
    for (let i = 0; i < first.length; i++) {
      degree[first[i]]++;
      degree[second[i]]++;
    }
    if (count <= budget && count + first.length > budget) blocks = blocks.map(thin);
    count += first.length;
    const kept = count > budget ? thin(block) : block;
    if (kept.first.length > 0) blocks.push(kept);
  }
  return count > budget ? { blocks: blocks.map(thin), crowds: crowds.roots() } : { blocks };
}
