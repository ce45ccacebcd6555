import { rowRange } from '../../../dataset/column.ts';
import type { Pairs } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Fingerprints } from '../chemistry/fingerprint.ts';
import { eachBlock, LANES, listBits, withKernel } from './kernel.ts';

/** The side of the square of the similarity matrix that one task covers. */
const TILE = 8192;
/** A task stops early once it has this many pairs, so that a dense neighbourhood takes no more memory than any other. */
const ENOUGH_PAIRS = 1 << 19;

interface Tile {
  fingerprints: Fingerprints;
  floor: number;
  queries: [start: number, end: number];
  targets: [start: number, end: number];
}

const tileTask = defineTask('molecules.pairs', ({ fingerprints, floor, queries, targets }: Tile, job) =>
  withKernel((kernel) => {
    const { starts, bits, count } = listBits(kernel, fingerprints, rowRange(...queries));
    const targetList = listBits(kernel, fingerprints, rowRange(...targets));
    const out = kernel.reserve(12 * (ENOUGH_PAIRS + count * LANES));
    const blocks: { firstTarget: number; end: number }[] = [];
    let found = 0;
    let reached = targets[0];
    for (const first of eachBlock(kernel, targetList, fingerprints.bits)) {
      job.check();
      const firstTarget = targets[0] + first;
      found += kernel.exports.findPairs(starts, bits, count, firstTarget - queries[0], floor, out + 12 * found);
      blocks.push({ firstTarget, end: found });
      reached = firstTarget + LANES;
      if (found >= ENOUGH_PAIRS) break;
    }

    const pairs = {
      first: new Uint32Array(found),
      second: new Uint32Array(found),
      similarity: new Float32Array(found),
    };
    const places = new Uint32Array(kernel.buffer, out, 3 * found);
    const values = new Float32Array(kernel.buffer, out, 3 * found);
    let pair = 0;
    for (const { firstTarget, end } of blocks) {
      for (; pair < end; pair++) {
        pairs.first[pair] = queries[0] + places[3 * pair];
        pairs.second[pair] = firstTarget + places[3 * pair + 1];
        pairs.similarity[pair] = values[3 * pair + 2];
      }
    }
    return { pairs, reached };
  }),
);

/** Every pair whose Tanimoto similarity reaches `floor`, which is above 0. An empty fingerprint is in no pair. */
export async function* tanimotoPairs(
  fingerprints: Fingerprints,
  floor: number,
  job: Job,
  share = { index: 0, count: 1 },
): AsyncGenerator<Pairs> {
  const count = fingerprints.bytes.length / fingerprints.stride;
  const from = (start: number): [number, number] => [start, Math.min(count, start + TILE)];
  const all: Tile[] = [];
  for (let targets = 0; targets < count; targets += TILE) {
    for (let queries = 0; queries <= targets; queries += TILE) {
      all.push({ fingerprints, floor, queries: from(queries), targets: from(targets) });
    }
  }
  const tiles = all.filter((_, i) => i % share.count === share.index);

  let done = 0;
  for await (let result of job.map(tiles.map(tileTask))) {
    const tile = tiles[done];
    yield result.pairs;
    while (result.reached < tile.targets[1]) {
      result = await job.run(tileTask({ ...tile, targets: [result.reached, tile.targets[1]] }));
      yield result.pairs;
    }
    job.progress('Comparing molecules', ++done, tiles.length);
  }
}
