import { InputError } from '../../../runtime/errors.ts';
import { graphOf } from '../chemistry/graph.ts';
import { type Mol, orReason, type Toolkit, Unreadable } from '../chemistry/rdkit.ts';
import { smilesFault } from '../chemistry/screen.ts';

export type Notation = 'SMILES' | 'SMARTS';

interface Pattern {
  query: Mol;
  notation: Notation;
}

const ONLY_SMARTS = /[*~!,;&$]|\[#/;

/**
 * A substructure to look for. It is read as SMILES where it can be, so that `C1=CC=CC=C1` finds benzene. As SMILES
 * `[OH]` would be a radical, which nobody means.
 */
function readPattern(text: string, toolkit: Toolkit): Pattern {
  const mol = ONLY_SMARTS.test(text) ? undefined : orReason(() => toolkit.fromSmiles(text, { stereo: false }));
  if (mol && !(mol instanceof Unreadable)) {
    const graph = orReason(() => graphOf(mol));
    if (!(graph instanceof Unreadable) && graph.atoms.every(({ radicals }) => radicals === 0)) {
      return { query: mol, notation: 'SMILES' };
    }
    mol.delete();
  }
  const query = smilesFault(text) ? null : toolkit.fromSmarts(text);
  if (!query) throw new InputError('That is neither SMILES nor SMARTS.', 'Try a pattern such as c1ccncc1 or [OX2H].');
  return { query, notation: 'SMARTS' };
}

const latest = new WeakMap<Toolkit, Pattern & { text: string }>();

/** The toolkit keeps the latest pattern, and frees it when it is given another. */
export function patternOf(text: string, toolkit: Toolkit): Pattern {
  const known = latest.get(toolkit);
  if (known?.text === text) return known;
  const pattern = { ...readPattern(text, toolkit), text };
  known?.query.delete();
  latest.set(toolkit, pattern);
  return pattern;
}

/** The atoms and bonds of the first match, if there is one. */
export function firstMatch(mol: Mol, { query }: Pattern): { atoms: number[]; bonds: number[] } | undefined {
  const { atoms, bonds = [] } = JSON.parse(mol.get_substruct_match(query)) as { atoms?: number[]; bonds?: number[] };
  return atoms && { atoms, bonds };
}
