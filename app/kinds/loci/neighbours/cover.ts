// The bases that windows cover, end to end and each once, however densely the windows overlap.
import type { Spans } from '../../../dataset/similarity.ts';
import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import { InputError } from '../../../runtime/errors.ts';
import { sharedArray } from '../../../runtime/growing.ts';
import type { Job } from '../../../runtime/job.ts';
import { mix } from '../../../runtime/random.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import { formatCount } from '../../../runtime/wording.ts';
import { positionOrder } from '../../../steps/neighbours/order.ts';
import type { Run } from '../../residues/neighbours/found.ts';

/** A position in the cover fits 32 bits. */
const MOST_BASES = 4e9;
const BASES_IN_TASK = 2 ** 22;
const UNKNOWN = 4;
const CODES = new Uint8Array(256).fill(UNKNOWN);
for (const [code, letters] of ['Aa', 'Cc', 'Gg', 'TtUu'].entries())
  for (const byte of Buffer.from(letters)) CODES[byte] = code;

/** Windows go by their rank along the genome. Two overlap here if they do there. */
export interface Layout {
  /** For each rank, the locus and where its window starts. */
  rows: Uint32Array;
  at: Uint32Array;
  /** Of each window, and of the whole. */
  length: number;
  size: number;
}

export interface Cover extends Layout {
  /** Four to a byte, from its low bits. */
  bases: Uint8Array;
}

export function layOut(windows: Spans): Layout {
  const { reference, start, end } = windows;
  const rows = shared(positionOrder(windows));
  const length = end[0] - start[0];
  let size = 0;
  const at = rows.map((row, rank) => {
    const last = rows[rank - 1];
    size += rank > 0 && reference[last] === reference[row] ? Math.min(length, start[row] - start[last]) : length;
    return size - length;
  });
  return { rows, at: shared(at), length, size };
}

/** From 0 for A to 3 for T, so that the complement is `base ^ 3`. */
export function baseAt(bases: Uint8Array, position: number): number {
  return (bases[position >>> 2] >> ((position & 3) << 1)) & 3;
}

/** The lowest rank whose window starts at `position` or later. */
export function firstFrom({ at }: Layout, position: number): number {
  let [low, high] = [0, at.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (at[middle] < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function piecesOf({ size }: Layout): Run[] {
  return Array.from({ length: Math.ceil(size / BASES_IN_TASK) }, (_, piece) => ({
    start: piece * BASES_IN_TASK,
    end: Math.min(size, (piece + 1) * BASES_IN_TASK),
  }));
}

type Places = Pick<Spans, 'reference' | 'start'>;

const packPiece = defineTask(
  'loci.packCover',
  ({ cover, places, file, start, end }: Run & { cover: Cover; places: Places; file: SequenceFile }) => {
    const { rows, at, length, bases } = cover;
    const reader = new ResidueReader(file);
    const letters = new Uint8Array(end - start);
    for (let next = start, rank = firstFrom(cover, start - length + 1); next < end; rank++) {
      const last = Math.min(end, at[rank] + length);
      const shift = places.start[rows[rank]] - at[rank];
      reader.copy(places.reference[rows[rank]], next + shift, last + shift, letters, next - start);
      next = last;
    }
    for (let i = 0; i < letters.length; i++) {
      const code = CODES[letters[i]];
      // As in BWA, an N becomes a base at random, so that no two gaps in an assembly are alike.
      bases[(start + i) >>> 2] |= (code === UNKNOWN ? mix(start + i) & 3 : code) << ((i & 3) << 1);
    }
    return end;
  },
);

export async function readCover(layout: Layout, windows: Spans, file: SequenceFile, job: Job): Promise<Cover> {
  if (layout.size > MOST_BASES) {
    throw new InputError(
      `The windows cover ${formatCount(layout.size)} bases, and at most ${formatCount(MOST_BASES)} can be compared.`,
      'Split by contig or by block, or give your own similarities with --neighbours.',
    );
  }
  const cover = { ...layout, bases: sharedArray(Uint8Array, Math.ceil(layout.size / 4)) };
  const places = { reference: windows.reference, start: windows.start };
  for await (const done of job.map(piecesOf(layout).map((piece) => packPiece({ cover, places, file, ...piece }))))
    job.progress('Reading the windows', done, layout.size);
  return cover;
}
