import type { Context, Features } from '../dataset/kind.ts';
import type { Alphabet } from '../residues/alphabet.ts';
import { defineTask } from '../runtime/task.ts';
import type { SequenceDataset } from './dataset.ts';
import { definiteLetters, letterCodes } from './letters.ts';
import { batches, RecordReader, type Records } from './records.ts';

/** A profile has settled long before this, so a chromosome need not be read to its end. */
const ENOUGH_WORDS = 200_000;
const PART = 65_536;

interface Words {
  size: number;
  /** For each word, as a number in the base of the alphabet, its column. */
  columns: Uint16Array;
  dimensions: number;
}

/** In DNA a word and its reverse complement share a column, since either strand may have been written down. */
function wordsOf(alphabet: Alphabet): Words {
  const size = alphabet === 'protein' ? 2 : 5;
  const columns = new Uint16Array(definiteLetters(alphabet).length ** size);
  let dimensions = 0;
  for (let word = 0; word < columns.length; word++) {
    let reversed = 0;
    for (let i = 0; i < size; i++) reversed = 4 * reversed + 3 - ((word >> (2 * i)) & 3);
    columns[word] = alphabet === 'dna' && reversed < word ? columns[reversed] : dimensions++;
  }
  return { size, columns, dimensions };
}

const profile = defineTask(
  'sequences.profiles',
  ({ records, rows, alphabet }: { records: Records; rows: Uint32Array; alphabet: Alphabet }, job) => {
    const reader = new RecordReader(records);
    const letters = definiteLetters(alphabet);
    const codes = letterCodes(letters);
    const { size, columns, dimensions } = wordsOf(alphabet);
    const values = new Float32Array(rows.length * dimensions);
    rows.forEach((row, i) => {
      const counts = values.subarray(i * dimensions, (i + 1) * dimensions);
      let [word, run, total] = [0, 0, 0];
      for (let from = 0; from < records.lengths[row] && total < ENOUGH_WORDS; from += PART) {
        job.check();
        for (const byte of reader.residues(row, from, from + PART)) {
          run = codes[byte] < 0 ? 0 : run + 1;
          if (run > 0) word = (word * letters.length + codes[byte]) % columns.length;
          if (run < size) continue;
          counts[columns[word]]++;
          total++;
        }
      }
      // Square roots of shares make distance Hellinger's, which a few repeated words do not dominate.
      if (total > 0) counts.forEach((count, column) => (counts[column] = Math.sqrt(count / total)));
    });
    return values;
  },
);

export async function kmerProfiles({ dataset, job }: Context<SequenceDataset>, rows: Uint32Array): Promise<Features> {
  const { alphabet, pieces: records } = dataset;
  const { size, dimensions } = wordsOf(alphabet);
  const values = new Float32Array(rows.length * dimensions);
  const calls = Array.from(batches(records, rows, 2 ** 21), (rows) => profile({ records, rows, alphabet }));
  let done = 0;
  for await (const part of job.map(calls)) {
    values.set(part, done);
    job.progress('Counting k-mers', (done += part.length) / dimensions, rows.length);
  }
  return { values, dimensions, description: `${size}-mer profiles` };
}
