import type { Pairs } from '../../dataset/similarity.ts';

const BLOCK = 2 ** 19;

/** Single pairs, in either order, as the bounded blocks that a search yields. */
export function* inBlocks(pairs: Iterable<readonly [number, number, number]>): Generator<Pairs> {
  let block: (readonly [number, number, number])[] = [];
  const finished = (): Pairs => ({
    first: Uint32Array.from(block, ([a, b]) => Math.min(a, b)),
    second: Uint32Array.from(block, ([a, b]) => Math.max(a, b)),
    similarity: Float32Array.from(block, (pair) => pair[2]),
  });
  for (const pair of pairs) {
    if (block.push(pair) < BLOCK) continue;
    yield finished();
    block = [];
  }
  yield finished();
}
