import { rowRange } from '../../../dataset/column.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { inChunks } from '../chemistry/chunks.ts';
import { fingerprintOf, type Fingerprints } from '../chemistry/fingerprint.ts';
import { eachMolecule, eachStructure } from '../chemistry/guard.ts';
import type { Chemistry } from '../chemistry/parse.ts';
import { Unreadable } from '../chemistry/rdkit.ts';
import type { MoleculeDataset } from '../dataset.ts';
import { tanimotoTo } from '../neighbours/nearest.ts';
import { firstMatch, type Notation, patternOf } from './pattern.ts';

export interface Matches {
  /** 1 for each molecule that holds the pattern. */
  mask: Uint8Array;
  notation: Notation;
}

const matchTask = defineTask(
  'molecules.match',
  async (input: { smiles: string[]; pattern: string; parent: boolean }, job) => {
    const [pattern] = await eachStructure([input.pattern], job, patternOf);
    if (pattern instanceof Unreadable) throw new InputError(`That pattern cannot be used: ${pattern.message}.`);
    const reading = { stereo: false, parent: input.parent };
    const found = await eachMolecule(
      input.smiles,
      reading,
      job,
      (mol, toolkit) => firstMatch(mol, patternOf(input.pattern, toolkit)) !== undefined,
    );
    return { notation: pattern.notation, mask: Uint8Array.from(found, (holds) => Number(holds === true)) };
  },
);

export async function findSubstructure(dataset: MoleculeDataset, pattern: string, job: Job): Promise<Matches> {
  const { smiles } = await dataset.structures(job);
  const { parent } = dataset.chemistry;
  const matches: Matches = { mask: new Uint8Array(smiles.length), notation: 'SMILES' };
  const chunks = inChunks(smiles, (chunk) => matchTask({ smiles: chunk, pattern, parent }), 'Searching molecules', job);
  for await (const [start, { mask, notation }] of chunks) {
    matches.mask.set(mask, start);
    matches.notation = notation;
  }
  return matches;
}

const compareTask = defineTask(
  'molecules.compare',
  async (
    { smiles, chemistry, fingerprints }: { smiles: string; chemistry: Chemistry; fingerprints: Fingerprints },
    job,
  ) => {
    const reading = { stereo: false, parent: chemistry.parent };
    const [query] = await eachMolecule([smiles], reading, job, (mol) => fingerprintOf(mol, chemistry.fingerprint));
    if (query instanceof Unreadable) throw new InputError(`That is not a molecule: ${query.message}.`);
    return tanimotoTo(query, fingerprints, rowRange(0, fingerprints.bytes.length / fingerprints.stride));
  },
);

/** Every molecule's Tanimoto similarity to a SMILES. */
export async function similarityTo(dataset: MoleculeDataset, smiles: string, job: Job): Promise<Float32Array> {
  return job.run(compareTask({ smiles, chemistry: dataset.chemistry, fingerprints: await dataset.fingerprints(job) }));
}
