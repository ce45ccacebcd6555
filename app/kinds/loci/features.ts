import type { Features } from '../../dataset/kind.ts';
import type { SequenceFile } from '../../formats/fasta/sequenceIndex.ts';
import { UsageError } from '../../runtime/errors.ts';
import { defineTask } from '../../runtime/task.ts';
import { KmerProfiles } from '../residues/kmers.ts';
import { batchesOf, type LocusContext } from './dataset.ts';
import { WindowReader } from './source/bases.ts';
import { type Windows, windowsOf } from './source/windows.ts';

const profile = defineTask(
  'loci.kmers',
  ({ reference, windows }: { reference: SequenceFile; windows: Windows }, job) => {
    const reader = new WindowReader(reference);
    const profiles = new KmerProfiles('dna', windows.start.length);
    windows.contig.forEach((contig, window) => {
      job.check();
      if (contig >= 0) profiles.add(reader.read(windows, window));
      profiles.endRecord();
    });
    return profiles.values;
  },
);

export async function kmerProfiles({ dataset, job }: LocusContext, rows: Uint32Array): Promise<Features> {
  const {
    genome: { reference },
    loci,
    shape: { length },
  } = dataset;
  if (!reference) throw new UsageError('The map of loci is drawn from their sequence.', 'Give --reference.');
  const { dimensions, description } = new KmerProfiles('dna', 0);
  const values = new Float32Array(rows.length * dimensions);
  const calls = batchesOf(rows, length).map((batch) => profile({ reference, windows: windowsOf(loci, batch, length) }));
  let done = 0;
  for await (const part of job.map(calls)) {
    values.set(part, done);
    job.progress('Counting k-mers', (done += part.length) / dimensions, rows.length);
  }
  return { values, dimensions, description };
}
