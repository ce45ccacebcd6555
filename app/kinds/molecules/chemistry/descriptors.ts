import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { MoleculeDataset } from '../dataset.ts';
import { inChunks } from './chunks.ts';
import { descriptorNames } from './descriptorNames.ts';
import { eachMolecule } from './guard.ts';

/** One row of `descriptorNames` for each molecule, NaN where RDKit gives none. It uses the calling thread. */
export async function describeMolecules(molecules: string[], parent: boolean, job: Job): Promise<Float32Array> {
  const values = new Float32Array(molecules.length * descriptorNames.length).fill(NaN);
  await eachMolecule(molecules, { stereo: true, parent }, job, (mol, _toolkit, row) => {
    const found = JSON.parse(mol.get_descriptors()) as Record<string, number | null>;
    descriptorNames.forEach((name, column) => (values[row * descriptorNames.length + column] = found[name] ?? NaN));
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
