import type { Nearest } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import type { Fingerprints } from '../chemistry/fingerprint.ts';
import { eachBlock, listBits, withKernel } from './kernel.ts';

const QUERIES_PER_TASK = 2048;
const TARGETS_AT_ONCE = 8192;

interface Search {
  fingerprints: Fingerprints;
  queries: Uint32Array;
  /** Ascending, so that the first among equals is the lowest. */
  targets: Uint32Array;
}

const nearestTask = defineTask('molecules.nearest', ({ fingerprints, queries, targets }: Search, job): Nearest =>
  withKernel((kernel) => {
    const { starts, bits, count } = listBits(kernel, fingerprints, queries);
    const best = kernel.put(new Float32Array(count).fill(-1));
    const nearest = kernel.put(new Int32Array(count).fill(-1));
    for (let start = 0; start < targets.length; start += TARGETS_AT_ONCE) {
      const mark = kernel.reserve(0);
      const targetList = listBits(kernel, fingerprints, targets.subarray(start, start + TARGETS_AT_ONCE));
      for (const first of eachBlock(kernel, targetList, fingerprints.bits)) {
        job.check();
        kernel.exports.findNearest(starts, bits, count, start + first, best, nearest);
      }
      kernel.release(mark);
    }
    return {
      target: new Int32Array(kernel.buffer, nearest, count).map((place) => targets[place] ?? -1),
      similarity: new Float32Array(kernel.buffer, best, count).map((value) => Math.max(0, value)),
    };
  }),
);

/** For each query, the most similar of the targets. */
export async function tanimotoNearest(
  fingerprints: Fingerprints,
  queries: Uint32Array,
  targets: Uint32Array,
  job: Job,
): Promise<Nearest> {
  const ascending = shared(targets.slice().sort());
  const calls = [];
  for (let start = 0; start < queries.length; start += QUERIES_PER_TASK) {
    calls.push(
      nearestTask({ fingerprints, queries: queries.slice(start, start + QUERIES_PER_TASK), targets: ascending }),
    );
  }
  const all = { target: new Int32Array(queries.length), similarity: new Float32Array(queries.length) };
  let done = 0;
  for await (const { target, similarity } of job.map(calls)) {
    all.target.set(target, done);
    all.similarity.set(similarity, done);
    job.progress('Finding nearest molecules', (done += target.length), queries.length);
  }
  return all;
}

function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The similarity of one fingerprint to each of the rows. For a single query this is quicker than filling the kernel. */
export function tanimotoTo(query: Uint8Array, { bytes, stride }: Fingerprints, rows: Uint32Array): Float32Array {
  const padded = new Uint8Array(stride);
  padded.set(query);
  const own = new Int32Array(padded.buffer);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  return new Float32Array(rows.length).map((_, i) => {
    let both = 0;
    let either = 0;
    for (let word = 0, start = rows[i] * own.length; word < own.length; word++) {
      both += countBits(own[word] & words[start + word]);
      either += countBits(own[word] | words[start + word]);
    }
    return both && both / either;
  });
}
