import type { Features } from '../../dataset/kind.ts';
import { BaseReader } from '../../formats/sam/bases.ts';
import { defineTask } from '../../runtime/task.ts';
import { KmerProfiles } from '../residues/kmers.ts';
import type { ReadContext } from './dataset.ts';
import { visitRows } from './source/excerpt.ts';
import { gather, type RowsInput } from './source/records.ts';

const profile = defineTask('reads.profiles', async ({ excerpt, rows }: RowsInput, job) => {
  const reader = new BaseReader(excerpt.file);
  const profiles = new KmerProfiles('dna', rows.length);
  await visitRows(excerpt, [rows], job, (record) => {
    profiles.add(reader.read(record).subarray(0, record.length));
    profiles.endRecord();
  });
  const { values, dimensions } = profiles;
  return Array.from(rows, (_, i) => values.subarray(i * dimensions, (i + 1) * dimensions));
});

export async function kmerProfiles({ dataset, job }: ReadContext, rows: Uint32Array): Promise<Features> {
  const { dimensions, description, values } = new KmerProfiles('dna', rows.length);
  (await gather(dataset.whole, rows, profile, job)).forEach((row, i) => values.set(row, i * dimensions));
  return { values, dimensions, description };
}
