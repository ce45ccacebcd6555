import type { Job } from '../../../../runtime/job.ts';
import { defineTask } from '../../../../runtime/task.ts';
import { cut, type Run, type Share, shareOf } from '../found.ts';
import { type Candidates, taskRuns } from '../global/alignment.ts';
import { codesAt, firstTarget, type Packed } from '../global/packed.ts';
import { strandsOf } from '../global/scoring.ts';
import { Screen } from './screen.ts';
import { neededForRegion, sieveOf } from './sieve.ts';

/** A larger index fills more of its lanes, and a smaller one stays in the processor's cache. */
export const TILE_RESIDUES = 200_000;
export const TILE_QUERIES = 2048;

/** Which pairs go on to each kind of alignment: all, those that pass the prefilter or, if left out, none. */
export interface Screening {
  whole?: 'all' | 'prefilter';
  local?: { candidates: 'all' | 'prefilter'; minOverlap: number };
}

/** For each query of a tile, one bit for each lower rank. A bit a pair keeps a dense neighbourhood small. */
interface Passed extends Run {
  words: number;
  whole: Uint32Array;
  local?: Uint32Array;
}

const screenTask = defineTask(
  'sequences.screen',
  ({ packed, floor, start, end, whole, local }: Run & Screening & { packed: Packed; floor: number }, job): Passed => {
    const { lengths } = packed;
    const sieve = sieveOf(packed.alphabet);
    const queries = Array.from({ length: end - start }, (_, i) => codesAt(packed, start + i));
    const needed = Float64Array.from(queries, ({ length }) => (whole === 'all' ? 0 : sieve.needed(length)));
    if (!whole) needed.fill(Infinity);
    const screen = new Screen(queries, sieve, lengths[end - 1]);
    const words = Math.ceil(end / 32);
    const [wholeBits, localBits] = [true, local].map((wanted) => new Uint32Array(wanted ? words * queries.length : 0));
    const everyRegion = local?.candidates === 'all';
    for (let target = local ? 0 : firstTarget(packed, start, floor); target < end; target++) {
      job.check();
      const bit = 1 << (target & 31);
      for (const strand of strandsOf(codesAt(packed, target), packed.alphabet)) {
        const evidence = screen.weigh(strand);
        for (let i = Math.max(0, target + 1 - start); i < evidence.length; i++) {
          const word = i * words + (target >>> 5);
          if (evidence[i] >= needed[i]) wholeBits[word] |= bit;
          if (!local || (evidence[i] === 0 && !everyRegion)) continue;
          if (everyRegion || evidence[i] >= neededForRegion(local.minOverlap, lengths[start + i], strand.length))
            localBits[word] |= bit;
        }
      }
    }
    return { start, end, words, whole: wholeBits, local: local && localBits };
  },
);

function setBits(words: Uint32Array, from: number): Uint32Array {
  const positions = [];
  for (let word = from >>> 5; word < words.length; word++) {
    for (let rest = words[word]; rest !== 0; rest &= rest - 1) {
      const position = 32 * word + 31 - Math.clz32(rest & -rest);
      if (position >= from) positions.push(position);
    }
  }
  return Uint32Array.from(positions);
}

/** The pairs whose shared seeds lie in stretches that score better than chance. */
export async function* screenedCandidates(
  packed: Packed,
  floor: number,
  share: Share,
  job: Job,
  screening: Screening = { whole: 'prefilter' },
): AsyncGenerator<Candidates> {
  const cost = (rank: number) => Math.max(packed.lengths[rank], TILE_RESIDUES / TILE_QUERIES);
  const tiles = shareOf(cut({ start: 0, end: packed.rows.length }, TILE_RESIDUES, cost), share);
  const calls = tiles.map((run) => screenTask({ packed, floor, ...screening, ...run }));
  for await (const { words, whole, local, ...tile } of job.map(calls)) {
    for (const { start, end } of taskRuns(tile)) {
      const listed = (bits: Uint32Array, lowest: (query: number) => number): Uint32Array[] =>
        Array.from({ length: end - start }, (_, i) => {
          const offset = (start + i - tile.start) * words;
          return setBits(bits.subarray(offset, offset + words), lowest(start + i));
        });
      const targets = listed(whole, (query) => firstTarget(packed, query, floor));
      yield { start, targets, local: local && listed(local, () => 0) };
    }
  }
}
