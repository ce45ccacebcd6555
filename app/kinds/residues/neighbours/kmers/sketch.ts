import { endianness } from 'node:os';
import type { Job } from '../../../../runtime/job.ts';
import { mix } from '../../../../runtime/random.ts';
import { defineTask } from '../../../../runtime/task.ts';
import { encode } from '../global/scoring.ts';
import { readBatches, type SequenceSource } from '../source.ts';

/** Long enough that two chromosomes share almost none by chance. With a record's number it fills 64 bits. */
export const K = 20;
export const MOST_RECORDS = 2 ** 24;

const HALF = 2 ** 20 - 1;
const PIECE = 2 ** 22;
/** Where the low and the high word of a 64-bit entry lie. */
export const [LOW, HIGH] = endianness() === 'LE' ? [0, 1] : [1, 0];

interface Pieces {
  numbers: Uint32Array;
  texts: Uint8Array[];
  bothStrands: boolean;
  /** One k-mer in this many is kept, by its hash, so that a k-mer is kept in every record or in none. */
  thinning: number;
}

/** Entries of two words: a k-mer's 40 bits above the 24 of its record's number. */
const sketchTask = defineTask('sequences.sketch', ({ numbers, texts, bothStrands, thinning }: Pieces) => {
  const words = new Uint32Array(2 * texts.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  texts.forEach((text, piece) => {
    const codes = encode(text, 'dna');
    // A k-mer and its reverse complement are each two halves of 20 bits.
    let head = 0;
    let tail = 0;
    let otherHead = 0;
    let otherTail = 0;
    for (let i = 0, run = 0; i < codes.length; i++) {
      const base = codes[i] - 1;
      run = base >= 0 && base < 4 ? run + 1 : 0;
      head = ((head << 2) | (tail >>> 18)) & HALF;
      tail = ((tail << 2) | (base & 3)) & HALF;
      otherTail = (otherTail >>> 2) | ((otherHead & 3) << 18);
      otherHead = (otherHead >>> 2) | ((~base & 3) << 18);
      if (run < K) continue;
      const other = bothStrands && (otherHead - head || otherTail - tail) < 0;
      const high = other ? otherHead : head;
      const low = other ? otherTail : tail;
      if ((mix(Math.imul(high, 0x9e3779b1) + low + 1) & (thinning - 1)) !== 0) continue;
      words[end + HIGH] = (high << 12) | (low >>> 8);
      words[end + LOW] = (low << 24) | numbers[piece];
      end += 2;
    }
  });
  return words.slice(0, end);
});

/** The k-mers of `rows`, which are numbered by their place in it, as unsorted entries in shared memory. */
export async function sketch(
  source: SequenceSource,
  rows: Uint32Array,
  thinning: number,
  job: Job,
): Promise<Uint32Array> {
  const bothStrands = source.alphabet === 'dna';
  async function* calls() {
    let next = 0;
    for await (const { texts } of readBatches(source, rows, job)) {
      const numbers = Uint32Array.from(texts, () => next++);
      const short = (_: unknown, i: number) => texts[i].length <= PIECE;
      const copies = texts.filter(short).map((text) => new Uint8Array(text));
      yield sketchTask({ numbers: numbers.filter(short), texts: copies, bothStrands, thinning });
      for (const [i, text] of texts.entries()) {
        for (let start = 0; text.length > PIECE && start < text.length; start += PIECE) {
          const piece = new Uint8Array(text.subarray(start, start + PIECE + K - 1));
          yield sketchTask({ numbers: numbers.slice(i, i + 1), texts: [piece], bothStrands, thinning });
        }
      }
    }
  }
  const parts = await job.all(calls());
  const words = new Uint32Array(new SharedArrayBuffer(parts.reduce((sum, part) => sum + part.byteLength, 0)));
  let end = 0;
  for (const part of parts) {
    words.set(part, end);
    end += part.length;
  }
  return words;
}
