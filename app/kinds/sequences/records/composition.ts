import { rowRange } from '../../../dataset/column.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import { letterCodes } from './letters.ts';
import { batches, RecordReader, type Records } from './records.ts';

/** Shares from 0 to 1 for each record, NaN where there is nothing to count. */
export interface Composition {
  /** G and C, of the bases that are not ambiguous. */
  gc: Float64Array;
  /** N and the other ambiguity codes (in a protein X, B, Z and J), of all positions. */
  ambiguous: Float64Array;
}

const [STRONG, WEAK, AMBIGUOUS, OTHER] = [0, 1, 2, 3];

/** Counts the classes of residues. Each class has a byte of one sum, which is emptied before a byte can overflow. */
export class Tally {
  private readonly units: Int32Array;
  private readonly counts = new Float64Array(4);

  constructor(alphabet: Alphabet) {
    const groups = alphabet === 'protein' ? ['', '', 'XBZJ'] : ['GC', 'ATU', 'BDEFHIJKLMNOPQRSVWXYZ'];
    this.units = Int32Array.from(letterCodes(groups, OTHER), (code) => 1 << (8 * code));
  }

  add(residues: Uint8Array): void {
    const { units, counts } = this;
    for (let at = 0; at < residues.length;) {
      let sum = 0;
      for (const end = Math.min(residues.length, at + 255); at < end; at++) sum = (sum + units[residues[at]]) | 0;
      for (let code = 0; code <= OTHER; code++) counts[code] += (sum >>> (8 * code)) & 255;
    }
  }

  /** Writes the shares of all that was added since the last time. */
  finish({ gc, ambiguous }: Composition, i: number): void {
    const { counts } = this;
    const definite = counts[STRONG] + counts[WEAK];
    gc[i] = counts[STRONG] / definite;
    ambiguous[i] = counts[AMBIGUOUS] / (definite + counts[AMBIGUOUS] + counts[OTHER]);
    counts.fill(0);
  }
}

export function emptyComposition(length: number): Composition {
  return { gc: new Float64Array(length), ambiguous: new Float64Array(length) };
}

const measure = defineTask(
  'sequences.composition',
  ({ records, rows, alphabet }: { records: Records; rows: Uint32Array; alphabet: Alphabet }, job) => {
    const reader = new RecordReader(records);
    const tally = new Tally(alphabet);
    const composition = emptyComposition(rows.length);
    const add = (part: Uint8Array): void => {
      job.check();
      tally.add(part);
    };
    rows.forEach((row, i) => {
      reader.walk(row, add);
      tally.finish(composition, i);
    });
    return composition;
  },
);

export async function measureComposition(
  records: Records,
  alphabet: Alphabet,
  job: Job,
  rows = rowRange(0, records.lengths.length),
): Promise<Composition> {
  const all = emptyComposition(rows.length);
  let done = 0;
  for await (const part of job.map(
    Array.from(batches(records, rows), (rows) => measure({ records, rows, alphabet })),
  )) {
    all.gc.set(part.gc, done);
    all.ambiguous.set(part.ambiguous, done);
    job.progress('Counting residues', (done += part.gc.length), rows.length);
  }
  return all;
}
