// What makes two structures the same compound. It joins at least what the first block of an InChIKey does once salts
// are stripped and charges neutralised, and takes a small part of the time.
import { counterIons } from './counterIons.ts';
import { across, type Bond, bondsByAtom, bondTypes, type Graph, graphOf, walkFrom } from './graph.ts';
import { connectivityKey } from './graphKey.ts';
import { consume, type Toolkit } from './rdkit.ts';

const HYDROGEN = 1;
const CARBON = 6;
const HALOGENS = new Set([9, 17, 35, 53]);
/** InChI's non-metals, and the dummy atom. */
const NON_METALS = new Set([0, 1, 2, 5, 6, 7, 8, 9, 10, 14, 15, 16, 17, 18, 32, 33, 34, 35, 36, 52, 53, 54, 85, 86]);

/** The rank of a fragment that is no known counter-ion or solvent. */
const UNLISTED = counterIons.length;

interface Fragment {
  key: number;
  metal: boolean;
  /** Bound to a metal. A halide does not count, since it is drawn bound or free at will. */
  ligand: boolean;
}

export function isMetal(element: number): boolean {
  return !NON_METALS.has(element);
}

/**
 * The pieces that are left when bonds to metals are cut. A key holds how the heavy atoms are joined, each carbon's
 * hydrogens, and all the hydrogens less the charge. Neither a proton that moves between other atoms changes it, nor
 * one that is gained or lost.
 */
function fragmentsOf({ atoms, bonds }: Graph): Fragment[] {
  const hydrogens = atoms.map((atom) => atom.hydrogens);
  const charges = atoms.map((atom) => atom.charge);
  const folded = new Set<number>();
  const onMetal = new Set<number>();
  const kept = bonds.filter((bond) => {
    const [begin, end] = [atoms[bond.begin].element, atoms[bond.end].element];
    if (begin === HYDROGEN || end === HYDROGEN) {
      const hydrogen = end === HYDROGEN ? bond.end : bond.begin;
      folded.add(hydrogen);
      hydrogens[across(bond, hydrogen)]++;
      return false;
    }
    if (!isMetal(begin) && !isMetal(end)) return true;
    const other = isMetal(begin) ? bond.end : bond.begin;
    onMetal.add(other);
    if (bond.type <= bondTypes.quadruple) charges[other] -= bond.type;
    return false;
  });
  const byAtom = bondsByAtom({ atoms, bonds: kept });
  const ownHydrogens = (atom: number): number => {
    if (atoms[atom].element !== CARBON) return 0;
    // An ylide or an isocyanide only looks charged.
    const anion = charges[atom] < 0 && byAtom[atom].every((bond) => charges[across(bond, atom)] <= 0);
    return hydrogens[atom] - (anion ? charges[atom] : 0);
  };

  const places = atoms.map(() => -1);
  const fragments: Fragment[] = [];
  for (let root = 0; root < atoms.length; root++) {
    if (places[root] >= 0 || folded.has(root)) continue;
    const { order, distance } = walkFrom(root, byAtom);
    order.forEach((atom, place) => (places[atom] = place));
    const { element } = atoms[root];
    const [metal, halide] = [isMetal(element), order.length === 1 && HALOGENS.has(element)];
    // Files write a hydrochloride with Cl, [Cl-] or the bare atom [Cl].
    const protons = metal || halide ? 0 : order.reduce((sum, atom) => sum + hydrogens[atom] - charges[atom], 0);
    const colours = order.map((atom) => atoms[atom].element | (ownHydrogens(atom) << 8) | (protons << 12));
    const renumbered = (bond: Bond): Bond => ({ ...bond, begin: places[bond.begin], end: places[bond.end] });
    const graph = {
      atoms: order.map((atom) => atoms[atom]),
      bonds: kept.filter(({ begin }) => distance[begin] >= 0).map(renumbered),
    };
    const ligand = !halide && order.some((atom) => onMetal.has(atom));
    fragments.push({ key: connectivityKey(graph, colours), metal, ligand });
  }
  return fragments;
}

/** Fragments in the same proportion give the same key, so a salt with two of the drug is still the drug. */
function keyOfAll(fragments: Fragment[]): number {
  const counts = new Map<number, number>();
  for (const { key } of fragments) counts.set(key, (counts.get(key) ?? 0) + 1);
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const common = [...counts.values()].reduce(divisor, 0);
  const sum = [...counts].reduce((total, [key, count]) => total + BigInt(key) * BigInt(count / common), 0n);
  return Number(BigInt.asUintN(53, sum));
}

let ranks: Map<number, number> | undefined;

function rankOfKey(key: number, toolkit: Toolkit): number {
  const keyOf = (smiles: string): number => keyOfAll(fragmentsOf(consume(toolkit.read(smiles), graphOf)));
  ranks ??= new Map(counterIons.flatMap((group, rank) => group.map((smiles) => [keyOf(smiles), rank])));
  return ranks.get(key) ?? UNLISTED;
}

/** How likely a connected molecule is to be what its record is about: its group in `counterIons`, or UNLISTED. */
export function rankOf(molecule: Graph, toolkit: Toolkit): number {
  return rankOfKey(keyOfAll(fragmentsOf(molecule)), toolkit);
}

/** Equal for the salts, solvates, charge states, tautomers, isotopes and stereoisomers of one compound. */
export function compoundKey(molecule: Graph, toolkit: Toolkit): number {
  const fragments = fragmentsOf(molecule);
  if (fragments.length === 1) return fragments[0].key;
  // Acetate on sodium is a salt. On platinum it is part of the compound.
  const complex = fragments.some(({ key, metal }) => metal && rankOfKey(key, toolkit) === UNLISTED);
  const ranked = fragments.map(({ key, ligand }) => (ligand && complex ? UNLISTED : rankOfKey(key, toolkit)));
  const highest = Math.max(...ranked);
  return keyOfAll(fragments.filter((_, i) => ranked[i] === highest));
}
