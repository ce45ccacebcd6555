import { InputError } from '../../runtime/errors.ts';
import { graphOf } from '../chemistry/graph.ts';
import { LONGEST_SMILES, type Mol, orReason, type Toolkit, Unreadable } from '../chemistry/rdkit.ts';

export type Notation = 'SMILES' | 'SMARTS';

const ONLY_SMARTS = /[*~!,;&$]|\[#/;

/**
 * A substructure to look for. It is read as SMILES where it can be, so that `C1=CC=CC=C1` finds benzene. As SMILES
 * `[OH]` would be a radical, which nobody means.
 */
export function readPattern(text: string, toolkit: Toolkit): { query: Mol; notation: Notation } {
  const mol = ONLY_SMARTS.test(text) ? undefined : orReason(() => toolkit.fromSmiles(text, { stereo: false }));
  if (mol && !(mol instanceof Unreadable)) {
    const graph = orReason(() => graphOf(mol));
    if (!(graph instanceof Unreadable) && graph.atoms.every(({ radicals }) => radicals === 0)) {
      return { query: mol, notation: 'SMILES' };
    }
    mol.delete();
  }
  const query = text.length <= LONGEST_SMILES && /^[!-~]+$/.test(text) ? toolkit.fromSmarts(text) : null;
  if (!query) throw new InputError('That is neither SMILES nor SMARTS.', 'Try a pattern such as c1ccncc1 or [OX2H].');
  return { query, notation: 'SMARTS' };
}

/** The atoms and bonds of the first match, if there is one. */
export function firstMatch(mol: Mol, query: Mol): { atoms: number[]; bonds: number[] } | undefined {
  const { atoms, bonds = [] } = JSON.parse(mol.get_substruct_match(query)) as { atoms?: number[]; bonds?: number[] };
  return atoms && { atoms, bonds };
}
