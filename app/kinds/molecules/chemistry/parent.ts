import type { MainModule } from '@rdkit/rdkit';
import { isMetal, rankOf } from './compound.ts';
import { graphOf } from './graph.ts';
import { consume, type Mol, type Toolkit } from './rdkit.ts';

/** A metal that is not listed ranks with those that are. */
const ION = 1;

export interface Reading {
  /** Whether stereochemistry is perceived. Fingerprints and scaffolds ignore it, and it is a fifth of the parse. */
  stereo: boolean;
  /** Keeps the parent alone. */
  parent?: boolean;
}

/** Throws Unreadable. */
export function readMolecule(smiles: string, reading: Reading, toolkit: Toolkit): Mol {
  const mol = toolkit.fromSmiles(smiles, reading);
  return reading.parent && smiles.includes('.') ? consume(mol, (whole) => parentOf(whole, toolkit)) : mol;
}

/**
 * The largest of the fragments that are least likely to be a counter-ion or a solvent. Canonical SMILES settle a tie,
 * so that the order of writing does not.
 */
function parentOf(mol: Mol, toolkit: Toolkit): Mol {
  const { molList } = mol.get_frags() as { molList: InstanceType<MainModule['MolList']> };
  const fragments = Array.from({ length: molList.size() }, (_, i) => molList.at(i) as Mol);
  molList.delete();
  try {
    const ranked = fragments.map((fragment) => {
      const graph = graphOf(fragment);
      const ion = graph.atoms.length === 1 && isMetal(graph.atoms[0].element);
      return { fragment, rank: ion ? ION : rankOf(graph, toolkit), size: fragment.get_num_atoms(true) };
    });
    ranked.sort(
      (a, b) => b.rank - a.rank || b.size - a.size || (a.fragment.get_smiles() < b.fragment.get_smiles() ? -1 : 1),
    );
    return fragments.splice(fragments.indexOf(ranked[0].fragment), 1)[0];
  } finally {
    for (const fragment of fragments) fragment.delete();
  }
}
