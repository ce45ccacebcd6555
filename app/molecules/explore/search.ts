import { rowRange } from '../../dataset/column.ts';
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import { fingerprintOf, type Fingerprints } from '../chemistry/fingerprint.ts';
import { consume, loadToolkit, orReason, Unreadable } from '../chemistry/rdkit.ts';
import { inChunks } from '../chunks.ts';
import type { MoleculeDataset } from '../dataset.ts';
import type { Chemistry } from '../parse.ts';
import { tanimotoTo } from '../similarity/nearest.ts';
import { firstMatch, type Notation, readPattern } from './pattern.ts';

export interface Matches {
  /** 1 for each molecule that holds the pattern. */
  mask: Uint8Array;
  notation: Notation;
}

const matchTask = defineTask(
  'molecules.match',
  async (input: { smiles: string[]; pattern: string; parent: boolean }, job) => {
    const toolkit = await loadToolkit();
    const { query, notation } = readPattern(input.pattern, toolkit);
    const holds = (smiles: string): boolean => {
      job.check();
      const reading = { stereo: false, parent: input.parent };
      return orReason(() => consume(toolkit.fromSmiles(smiles, reading), (mol) => !!firstMatch(mol, query))) === true;
    };
    return { notation, mask: consume(query, () => Uint8Array.from(input.smiles, (smiles) => Number(holds(smiles)))) };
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
  async ({ smiles, chemistry, fingerprints }: { smiles: string; chemistry: Chemistry; fingerprints: Fingerprints }) => {
    const toolkit = await loadToolkit();
    const mol = orReason(() => toolkit.fromSmiles(smiles, { stereo: false, parent: chemistry.parent }));
    if (mol instanceof Unreadable) throw new InputError(`That is not a molecule: ${mol.message}.`);
    const query = consume(mol, (own) => fingerprintOf(own, chemistry.fingerprint));
    return tanimotoTo(query, fingerprints, rowRange(0, fingerprints.bytes.length / fingerprints.stride));
  },
);

/** Every molecule's Tanimoto similarity to a SMILES. */
export async function similarityTo(dataset: MoleculeDataset, smiles: string, job: Job): Promise<Float32Array> {
  return job.run(compareTask({ smiles, chemistry: dataset.chemistry, fingerprints: await dataset.fingerprints(job) }));
}
