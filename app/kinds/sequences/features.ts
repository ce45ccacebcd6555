import type { Features } from '../../dataset/kind.ts';
import { defineTask } from '../../runtime/task.ts';
import type { Alphabet } from '../residues/alphabet.ts';
import { KmerProfiles } from '../residues/kmers.ts';
import type { SequenceContext } from './dataset.ts';
import { batches, RecordReader, type Records } from './records/records.ts';

/** A profile has settled long before this, so a chromosome need not be read to its end. */
const ENOUGH_WORDS = 200_000;
const PART = 65_536;

const profile = defineTask(
  'sequences.profiles',
  ({ records, rows, alphabet }: { records: Records; rows: Uint32Array; alphabet: Alphabet }, job) => {
    const reader = new RecordReader(records);
    const profiles = new KmerProfiles(alphabet, rows.length);
    for (const row of rows) {
      for (let from = 0; from < records.lengths[row] && profiles.words < ENOUGH_WORDS; from += PART) {
        job.check();
        profiles.add(reader.residues(row, from, from + PART));
      }
      profiles.endRecord();
    }
    return profiles.values;
  },
);

export async function kmerProfiles({ dataset, job }: SequenceContext, rows: Uint32Array): Promise<Features> {
  const { alphabet, pieces: records } = dataset;
  const { dimensions, description } = new KmerProfiles(alphabet, 0);
  const values = new Float32Array(rows.length * dimensions);
  const calls = Array.from(batches(records, rows, 2 ** 21), (rows) => profile({ records, rows, alphabet }));
  let done = 0;
  for await (const part of job.map(calls)) {
    values.set(part, done);
    job.progress('Counting k-mers', (done += part.length) / dimensions, rows.length);
  }
  return { values, dimensions, description };
}
