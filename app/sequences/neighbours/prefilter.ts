import type { Job } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import { type Candidates, taskRuns } from './alignment.ts';
import { cut, type Run, type Share, shareOf } from './found.ts';
import { BLOSUM62, EDNAFULL } from './matrices.ts';
import { codesAt, firstTarget, type Packed } from './packed.ts';
import { strandsOf } from './scoring.ts';
import { Screen, type Seeding } from './screen.ts';

interface Sieve extends Seeding {
  /**
   * The evidence for which a pair is aligned, by the length of its longer sequence. Short ones need none: they can reach
   * the default threshold with no seed in common, and cost little to align.
   */
  needed(length: number): number;
}

const proteinSieve: Sieve = {
  matrix: BLOSUM62,
  classes: 'A C D EQ F G H IV KR LM N P S T W Y'.split(' '),
  seedLength: 3,
  noise: 34,
  needed: (length) => (length - 120) * Math.min(0.6, length / 1000),
};

const nucleotideSieve: Sieve = {
  matrix: EDNAFULL,
  classes: ['A', 'C', 'G', 'T'],
  seedLength: 7,
  noise: 70,
  needed: (length) => (length - 30) / 2,
};

/** A larger index fills more of its lanes, and a smaller one stays in the processor's cache. */
const TILE_RESIDUES = 200_000;
const TILE_QUERIES = 2048;

/** For each query of a tile, one bit for each lower rank. A bit a pair keeps a dense neighbourhood small. */
interface Passed extends Run {
  words: number;
  bits: Uint32Array;
}

const screenTask = defineTask(
  'sequences.screen',
  ({ packed, floor, start, end }: Run & { packed: Packed; floor: number }, job): Passed => {
    const sieve = packed.alphabet === 'protein' ? proteinSieve : nucleotideSieve;
    const queries = Array.from({ length: end - start }, (_, i) => codesAt(packed, start + i));
    const needed = Float64Array.from(queries, ({ length }) => sieve.needed(length));
    const screen = new Screen(queries, sieve);
    const words = Math.ceil(end / 32);
    const bits = new Uint32Array(words * queries.length);
    for (let target = firstTarget(packed, start, floor); target < end; target++) {
      job.check();
      for (const strand of strandsOf(codesAt(packed, target), packed.alphabet)) {
        const evidence = screen.weigh(strand);
        for (let i = Math.max(0, target + 1 - start); i < evidence.length; i++) {
          if (evidence[i] >= needed[i]) bits[i * words + (target >>> 5)] |= 1 << (target & 31);
        }
      }
    }
    return { start, end, words, bits };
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
): AsyncGenerator<Candidates> {
  const cost = (rank: number) => Math.max(packed.lengths[rank], TILE_RESIDUES / TILE_QUERIES);
  const tiles = shareOf(cut({ start: 0, end: packed.rows.length }, TILE_RESIDUES, cost), share);
  for await (const { words, bits, ...tile } of job.map(tiles.map((run) => screenTask({ packed, floor, ...run })))) {
    for (const { start, end } of taskRuns(tile)) {
      const targets = Array.from({ length: end - start }, (_, i) => {
        const offset = (start + i - tile.start) * words;
        return setBits(bits.subarray(offset, offset + words), firstTarget(packed, start + i, floor));
      });
      yield { start, targets };
    }
  }
}
