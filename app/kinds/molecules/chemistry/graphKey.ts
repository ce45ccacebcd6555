import { mix } from '../../../runtime/random.ts';
import { across, type Bond, bondsByAtom, bondTypes, type Graph, walkFrom } from './graph.ts';

type Label = (bond: Bond, from: number) => number;

const combine = (a: number, b: number): number => mix(Math.imul(a, 0x9e3779b1) + b + 1) | 0;

const bondLabel: Label = (bond, from) => (bond.type === bondTypes.dative && bond.begin === from ? 0xff : bond.type);

/** Equal for two graphs when their SMILES, without stereochemistry, isotopes and atom maps, would be. */
export function structureKey(graph: Graph): number {
  const colours = graph.atoms.map(
    (atom) => atom.element | (Number(atom.aromatic) << 8) | (atom.hydrogens << 9) | (atom.charge << 16),
  );
  return graphKey(bondsByAtom(graph), colours, bondLabel);
}

/** Equal for two graphs of the same shape, whatever their elements and bond orders. */
export function skeletonKey(graph: Graph): number {
  const colours = graph.atoms.map(() => 0);
  return connectivityKey(graph, colours);
}

/** Equal for two graphs whose atoms, told apart by `colours`, are joined alike, whatever the bond orders. */
export function connectivityKey(graph: Graph, colours: number[]): number {
  return graphKey(bondsByAtom(graph), colours, () => 0);
}

/**
 * A 53-bit hash that does not depend on the order of the atoms. It stands in for canonical SMILES, which would take
 * longer than all the rest of reading a molecule. The same graph always has the same key, so a collision could only
 * join two groups, never divide one.
 *
 * Colour refinement alone cannot tell decalin from bicyclopentyl, so each fragment is refined as seen from each atom of
 * its rarest colour. One viewpoint is too few for a cage, so every atom with three branching neighbours is one too.
 */
function graphKey(byAtom: Bond[][], labels: number[], label: Label): number {
  const refine = (old: number[]): number[] =>
    old.map((colour, atom) => {
      let around = 0;
      for (const bond of byAtom[atom]) around = (around + combine(old[across(bond, atom)], label(bond, atom))) | 0;
      return combine(colour, around);
    });
  const colours = refine(refine(labels));

  let high = 0;
  let low = 0;
  const seen = colours.map(() => false);
  for (let first = 0; first < colours.length; first++) {
    if (seen[first]) continue;
    const fragment = walkFrom(first, byAtom).order;
    for (const atom of fragment) seen[atom] = true;
    const rare = rarestColour(fragment, colours);
    for (const root of fragment) {
      if (colours[root] !== rare && !crowded(root, byAtom)) continue;
      const { order, distance } = walkFrom(root, byAtom);
      const outward = sweep(order, distance, colours, byAtom, label);
      const inward = sweep(order.reverse(), distance, outward, byAtom, label);
      for (const atom of order) {
        high = (high + combine(inward[atom], 1)) | 0;
        low = (low + combine(outward[atom], inward[atom])) | 0;
      }
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Recolours one distance after another, so that each atom's colour takes in all that lies behind it. */
function sweep(order: number[], distance: number[], old: number[], byAtom: Bond[][], label: Label): number[] {
  const colours = old.slice();
  for (const atom of order) {
    let around = 0;
    for (const bond of byAtom[atom]) {
      const other = across(bond, atom);
      const step = distance[other] - distance[atom];
      // Atoms at one distance come in no particular order, so they must not see each other's new colours.
      around = (around + combine(step === 0 ? old[other] : colours[other], 4 * label(bond, atom) + step)) | 0;
    }
    colours[atom] = combine(old[atom], around);
  }
  return colours;
}

function crowded(atom: number, byAtom: Bond[][]): boolean {
  return byAtom[atom].length > 2 && byAtom[atom].filter((bond) => byAtom[across(bond, atom)].length > 2).length > 2;
}

function rarestColour(atoms: number[], colours: number[]): number {
  let best = 0;
  let fewest = Infinity;
  for (const atom of atoms) {
    const colour = colours[atom];
    if (fewest === 1 && colour >= best) continue;
    let count = 0;
    for (const other of atoms) if (colours[other] === colour) count++;
    if (count < fewest || (count === fewest && colour < best)) [best, fewest] = [colour, count];
  }
  return best;
}
