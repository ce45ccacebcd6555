// Where alignments may start: short words that the cover has in several places, but not in so many as a repeat's.
import { sharedArray } from '../../../runtime/growing.ts';
import type { Job } from '../../../runtime/job.ts';
import { mix } from '../../../runtime/random.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Run } from '../../residues/neighbours/found.ts';
import { HIGH, LOW } from '../../residues/neighbours/kmers/sketch.ts';
import { baseAt, type Cover, piecesOf } from './cover.ts';

/** A word in more places is a repeat's. This bounds the alignments of any one base, so the search is not quadratic. */
export const MOST_COPIES = 32;
const MOST_SEEDS = 2 ** 25;
/** More than this many in the shortest stretch that counts find little more. */
const ENOUGH_SEEDS = 256;
const SHORTEST = 12;
const LONGEST = 16;

export interface Seeding {
  /** The bases of a seed. */
  k: number;
  /** One word in this many is a seed. They are chosen by their hash, so that a word is one everywhere or nowhere. */
  spacing: number;
}

/** Pairs of words, as 64 bits each and ascending: a seed's place, above the last place before it with the same word. */
export type Links = Uint32Array;

/** Seeds are as short as they can be while few recur by chance in `size` bases. */
export function seedingFor(size: number, needed: number): Seeding {
  return {
    k: Math.min(LONGEST, Math.max(SHORTEST, Math.ceil(Math.log2(8 * size) / 2))),
    spacing: Math.max(1, Math.ceil(size / MOST_SEEDS), Math.floor(needed / ENOUGH_SEEDS)),
  };
}

/** The seeds that start in a piece: the hash of each word, the same on both strands, above its place. */
const seedPiece = defineTask(
  'loci.seeds',
  ({ cover: { bases, size }, k, spacing, start, end }: Run & Seeding & { cover: Cover }) => {
    const words = new Uint32Array(2 * (end - start));
    const mask = -1 >>> (32 - 2 * k);
    const limit = 2 ** 32 / spacing;
    let [forward, reverse, count] = [0, 0, 0];
    for (let i = 0, last = Math.min(size, end + k - 1) - start; i < last; i++) {
      const base = baseAt(bases, start + i);
      forward = ((forward << 2) | base) & mask;
      reverse = (reverse >>> 2) | ((base ^ 3) << (2 * k - 2));
      const hash = mix((forward < reverse ? forward : reverse) + 1);
      if (hash >= limit || i < k - 1) continue;
      words[count + HIGH] = hash;
      words[count + LOW] = start + i - k + 1;
      count += 2;
    }
    return words.slice(0, count);
  },
);

/** Turns seeds into links in place, and gives their number. */
const link = defineTask(
  'loci.linkSeeds',
  ({ words, size, spacing }: { words: Uint32Array; size: number; spacing: number }, job) => {
    const sort = (end: number): unknown => new BigUint64Array(words.buffer, 0, end / 2).sort();
    function visitWords(visit: (first: number, end: number) => void): void {
      job.check();
      for (let first = 0, end = 0; first < words.length; first = end) {
        while (end < words.length && words[end + HIGH] === words[first + HIGH]) end += 2;
        if (end - first > 2) visit(first, end);
      }
    }
    sort(words.length);

    // Most words of an old repeat are mutated, and so rare. They lie near common ones, and go with them.
    const reach = Math.max(16, 2 * spacing);
    const repeats = new Uint8Array(Math.ceil(size / reach) + 2);
    visitWords((first, end) => {
      for (let i = first; end - first > 2 * MOST_COPIES && i < end; i += 2) {
        const bin = Math.floor(words[i + LOW] / reach);
        repeats[bin] = repeats[bin + 1] = repeats[bin + 2] = 1;
      }
    });

    let count = 0;
    visitWords((first, end) => {
      for (let i = first, earlier = -1; i < end; i += 2) {
        const place = words[i + LOW];
        if (repeats[Math.floor(place / reach) + 1]) continue;
        if (earlier >= 0) {
          words[count + HIGH] = place;
          words[count + LOW] = earlier;
          count += 2;
        }
        earlier = place;
      }
    });
    sort(count);
    return count;
  },
);

export async function linksIn(cover: Cover, seeding: Seeding, job: Job): Promise<Links> {
  // A quarter more than are expected. Pages that stay empty take no memory.
  let words = sharedArray(Uint32Array, Math.ceil((2.5 * cover.size) / seeding.spacing));
  let count = 0;
  const pieces = piecesOf(cover);
  let done = 0;
  for await (const found of job.map(pieces.map((piece) => seedPiece({ cover, ...seeding, ...piece })))) {
    if (count + found.length > words.length) {
      const larger = sharedArray(Uint32Array, 2 * (count + found.length));
      larger.set(words);
      words = larger;
    }
    words.set(found, count);
    count += found.length;
    job.progress('Finding seeds', ++done, pieces.length);
  }
  const { spacing } = seeding;
  return words.subarray(0, await job.run(link({ words: words.subarray(0, count), size: cover.size, spacing })));
}

/** The index in `links` of the first at `place` or later. */
function firstLink(links: Links, place: number): number {
  let [low, high] = [0, links.length / 2];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (links[2 * middle + HIGH] < place) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

/** Visits the seeds in a part of the cover in order, each with every earlier place that has its word. */
export function visitSeeds(links: Links, { start, end }: Run, visit: (place: number, earlier: number) => void): void {
  for (let i = firstLink(links, start); links[i + HIGH] < end; i += 2) {
    for (let at = i, later = links[i + HIGH]; links[at + HIGH] === later; at = firstLink(links, later)) {
      later = links[at + LOW];
      visit(links[i + HIGH], later);
    }
  }
}
