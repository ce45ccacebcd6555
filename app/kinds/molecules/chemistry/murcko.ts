import {
  across,
  type Atom,
  type Bond,
  bondsByAtom,
  bondTypes,
  type Graph,
  graphOf,
  type Molecule,
  walkFrom,
} from './graph.ts';
import { consume, type Mol, orReason, type Toolkit, Unreadable } from './rdkit.ts';

export interface Scaffold extends Graph {
  /** For each atom of the molecule its place in the scaffold, or -1. */
  places: number[];
}

/** The rings, and the atoms on the shortest paths between them. */
function framework({ atoms, rings }: Molecule, byAtom: Bond[][]): boolean[] {
  const kept = atoms.map(() => false);
  rings.forEach((ring, i) => {
    for (const atom of ring) kept[atom] = true;
    if (i === 0) return;
    const { distance } = walkFrom(ring[0], byAtom);
    for (let [atom] of rings.slice(0, i)) {
      while (distance[atom] > 0) {
        kept[atom] = true;
        let next = Infinity;
        for (const bond of byAtom[atom]) {
          const other = across(bond, atom);
          if (distance[other] < distance[atom]) next = Math.min(next, other);
        }
        atom = next;
      }
    }
  });
  return kept;
}

/**
 * The Bemis-Murcko scaffold as RDKit's MurckoDecompose gives it, which RDKit's JavaScript lacks: the framework and the
 * atoms double-bonded to it. It is empty for a molecule with no ring.
 */
export function murckoScaffold(molecule: Molecule, toolkit: Toolkit): Scaffold {
  const byAtom = bondsByAtom(molecule);
  const core = framework(molecule, byAtom);
  let count = 0;
  const places = byAtom.map((bonds, atom) =>
    core[atom] || bonds.some((bond) => bond.type === bondTypes.double && core[across(bond, atom)]) ? count++ : -1,
  );
  const stays = ({ begin, end }: Bond): boolean => places[begin] >= 0 && places[end] >= 0;

  const atoms: Atom[] = [];
  molecule.atoms.forEach((atom, index) => {
    if (places[index] < 0) return;
    if (byAtom[index].every(stays)) return void atoms.push(atom);
    const valence = byAtom[index].reduce((sum, bond) => sum + (stays(bond) ? valenceFrom(bond, index) : 0), 0);
    atoms.push({ ...atom, hydrogens: hydrogensAfterPruning(atom, core[index], valence, toolkit) });
  });
  const bonds = molecule.bonds
    .filter(stays)
    .map((bond) => ({ ...bond, begin: places[bond.begin], end: places[bond.end] }));
  return { atoms, bonds, places };
}

function valenceFrom({ type, end }: Bond, atom: number): number {
  if (type === bondTypes.aromatic) return 1.5;
  if (type === bondTypes.dative) return Number(end === atom);
  return type <= bondTypes.quadruple ? type : 0;
}

function hydrogensAfterPruning(atom: Atom, inFramework: boolean, valence: number, toolkit: Toolkit): number {
  if (atom.aromatic && inFramework)
    return atom.element !== 6 || atom.charge === 1 ? 1 : Math.max(0, 4 - Math.abs(atom.charge) - Math.ceil(valence));
  // RDKit frees the hydrogens of a bracketed atom in the framework, but not of one that is double-bonded to it.
  if (atom.bracketed && !inFramework) return atom.hydrogens;
  const explicit = atom.bracketed ? 0 : atom.explicitHydrogens;
  return explicit + implicitHydrogens(atom, Math.ceil(valence) + explicit + atom.radicals, toolkit);
}

const knownHydrogens = new Map<number, number>();

/** Asks RDKit's valence model, with a molecule of this atom and `valence` dummy neighbours. */
function implicitHydrogens({ element, charge }: Atom, valence: number, toolkit: Toolkit): number {
  const key = element | (valence << 8) | (charge << 16);
  let hydrogens = knownHydrogens.get(key);
  if (hydrogens === undefined) {
    const written = `[#${element}${charge < 0 ? '' : '+'}${charge}]${'(*)'.repeat(valence)}`;
    // Only a molfile can hold a charged atom whose hydrogens are left open: its valence field must be 0.
    const molfile = consume(toolkit.read(written, { sanitize: false }), (mol) => mol.get_v3Kmolblock());
    const open = molfile.replace(/ (VAL|RAD)=\S+/g, '').replace(/^(M {2}V30 \d+) (\*|R) /gm, '$1 F ');
    const found = orReason(() => consume(toolkit.read(open), (mol) => graphOf(mol).atoms[0].hydrogens));
    knownHydrogens.set(key, (hydrogens = found instanceof Unreadable ? 0 : found));
  }
  return hydrogens;
}

interface MoleculeJson {
  molecules: [{ atoms: object[]; bonds: { atoms: number[]; bo?: number }[] }];
}

/** The scaffold's SMILES, to show. Generic scaffolds are all carbon and single bonds. */
export function scaffoldSmiles(mol: Mol, generic: boolean, toolkit: Toolkit): string {
  const scaffold = murckoScaffold(graphOf(mol), toolkit);
  if (scaffold.atoms.length === 0) return '';
  const byAtom = bondsByAtom(scaffold);
  const atoms = scaffold.atoms.map(({ element, charge, hydrogens }, atom) =>
    generic ? { impHs: Math.max(0, 4 - byAtom[atom].length) } : { z: element, chg: charge, impHs: hydrogens },
  );
  // RDKit's JSON has alternating bonds in place of aromatic ones, which is what it needs to read a molecule back.
  const json = JSON.parse(mol.get_json()) as MoleculeJson;
  const bonds = json.molecules[0].bonds
    .map(({ atoms: ends, bo }) => ({ atoms: ends.map((atom) => scaffold.places[atom]), bo: generic ? 1 : bo }))
    .filter((bond) => !bond.atoms.includes(-1));
  const text = JSON.stringify({ ...json, molecules: [{ atoms, bonds }] });
  return consume(toolkit.readLeniently(text), (pruned) => pruned.get_smiles());
}
