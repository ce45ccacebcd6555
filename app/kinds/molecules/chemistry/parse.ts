import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { inChunks } from './chunks.ts';
import { compoundKey } from './compound.ts';
import { fingerprintOf, type FingerprintSpec, strideOf } from './fingerprint.ts';
import { graphOf } from './graph.ts';
import { skeletonKey, structureKey } from './graphKey.ts';
import { eachMolecule } from './guard.ts';
import { murckoScaffold } from './murcko.ts';
import { Unreadable } from './rdkit.ts';

/** What decides the molecule that a SMILES stands for, and its fingerprint. */
export interface Chemistry {
  fingerprint: FingerprintSpec;
  parent: boolean;
}

/** All that splitting needs from each molecule. Equal keys mean equal graphs, and an empty graph's key is 0. */
export interface Parsed {
  /** Why each unreadable row is so. Its values below are zeros. */
  faults: Map<number, string>;
  fingerprints: Uint8Array;
  structure: Float64Array;
  compound: Float64Array;
  scaffold: Float64Array;
  genericScaffold: Float64Array;
  atoms: Uint16Array;
  bonds: Uint16Array;
}

function emptyParsed(count: number, { fingerprint }: Chemistry): Parsed {
  return {
    faults: new Map(),
    fingerprints: new Uint8Array(count * strideOf(fingerprint.bits)),
    structure: new Float64Array(count),
    compound: new Float64Array(count),
    scaffold: new Float64Array(count),
    genericScaffold: new Float64Array(count),
    atoms: new Uint16Array(count),
    bonds: new Uint16Array(count),
  };
}

const parseTask = defineTask('molecules.parse', async (input: { smiles: string[]; chemistry: Chemistry }, job) => {
  const { fingerprint, parent } = input.chemistry;
  const parsed = emptyParsed(input.smiles.length, input.chemistry);
  const outcomes = await eachMolecule(input.smiles, { stereo: false, parent }, job, (mol, toolkit, row) => {
    const molecule = graphOf(mol);
    const scaffold = murckoScaffold(molecule, toolkit);
    parsed.fingerprints.set(fingerprintOf(mol, fingerprint), row * strideOf(fingerprint.bits));
    parsed.structure[row] = structureKey(molecule);
    parsed.compound[row] = compoundKey(molecule, toolkit);
    parsed.scaffold[row] = structureKey(scaffold);
    parsed.genericScaffold[row] = skeletonKey(scaffold);
    parsed.atoms[row] = molecule.atoms.length;
    parsed.bonds[row] = molecule.bonds.length;
  });
  outcomes.forEach((outcome, row) => {
    if (outcome instanceof Unreadable) parsed.faults.set(row, outcome.message);
  });
  return parsed;
});

/** Parses each molecule once, on all threads. */
export async function parseAll(smiles: readonly string[], chemistry: Chemistry, job: Job): Promise<Parsed> {
  const all = emptyParsed(smiles.length, chemistry);
  const chunks = inChunks(smiles, (chunk) => parseTask({ smiles: chunk, chemistry }), 'Reading molecules', job);
  for await (const [start, part] of chunks) {
    for (const [row, reason] of part.faults) all.faults.set(start + row, reason);
    all.fingerprints.set(part.fingerprints, start * strideOf(chemistry.fingerprint.bits));
    for (const name of ['structure', 'compound', 'scaffold', 'genericScaffold', 'atoms', 'bonds'] as const) {
      all[name].set(part[name], start);
    }
  }
  return all;
}
