import type { Job } from '../runtime/job.ts';
import { defineTask } from '../runtime/task.ts';
import { consume, loadToolkit, orReason } from './chemistry/rdkit.ts';
import { inChunks } from './chunks.ts';
import type { MoleculeDataset } from './dataset.ts';
import { descriptorNames } from './descriptorNames.ts';

/** One row of `descriptorNames` for each molecule, NaN for an unreadable one. It computes on the calling thread. */
export async function describeMolecules(molecules: string[], parent: boolean, job: Job): Promise<Float32Array> {
  const toolkit = await loadToolkit();
  const values = new Float32Array(molecules.length * descriptorNames.length).fill(NaN);
  molecules.forEach((smiles, row) => {
    job.check();
    orReason(() => {
      const mol = toolkit.fromSmiles(smiles, { stereo: true, parent });
      const found = JSON.parse(consume(mol, (own) => own.get_descriptors())) as Record<string, number | null>;
      values.set(
        descriptorNames.map((name) => found[name] ?? NaN),
        row * descriptorNames.length,
      );
    });
  });
  return values;
}

const descriptorTask = defineTask('molecules.descriptors', (input: { smiles: string[]; parent: boolean }, job) =>
  describeMolecules(input.smiles, input.parent, job),
);

/** Descriptors take ten times as long as a parse. */
const CHUNK = 32;

/** As `describeMolecules`, on all threads. */
export async function describeAll(smiles: readonly string[], parent: boolean, job: Job): Promise<Float32Array> {
  const all = new Float32Array(smiles.length * descriptorNames.length);
  const chunks = inChunks(
    smiles,
    (chunk) => descriptorTask({ smiles: chunk, parent }),
    'Computing descriptors',
    job,
    CHUNK,
  );
  for await (const [start, part] of chunks) all.set(part, start * descriptorNames.length);
  return all;
}

export function descriptorsOf(dataset: MoleculeDataset, job: Job): Promise<Float32Array> {
  return dataset.derived('descriptors', null, job, (smiles, own) => describeAll(smiles, dataset.chemistry.parent, own));
}
