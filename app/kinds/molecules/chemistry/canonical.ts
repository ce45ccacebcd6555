import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { inChunks } from './chunks.ts';
import { eachMolecule } from './guard.ts';
import { Unreadable } from './rdkit.ts';

const ATOM_MAP = /:\d+\]/g;

const canonicalTask = defineTask('molecules.canonical', async (input: { smiles: string[]; parent: boolean }, job) => {
  const unmapped = input.smiles.map((written) => written.replace(ATOM_MAP, ']'));
  const found = await eachMolecule(unmapped, { stereo: true, parent: input.parent }, job, (mol) => mol.get_smiles());
  return found.map((smiles) => (smiles instanceof Unreadable ? '' : smiles));
});

/** RDKit's canonical SMILES, with stereochemistry and without atom maps. It is empty for an unreadable structure. */
export async function canonicalSmiles(smiles: readonly string[], parent: boolean, job: Job): Promise<string[]> {
  const all = [];
  const chunks = inChunks(smiles, (chunk) => canonicalTask({ smiles: chunk, parent }), 'Writing canonical SMILES', job);
  for await (const [, part] of chunks) all.push(...part);
  return all;
}
