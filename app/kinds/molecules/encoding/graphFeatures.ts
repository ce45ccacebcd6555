import { type Bond, bondsByAtom, bondTypes, type Molecule } from '../chemistry/graph.ts';

/** One group of one-hot columns. A value that is not listed sets the group's `other` column or, with none, nothing. */
interface Group<Subject> {
  name: string;
  columns: Record<string, number | boolean>;
  other?: true;
  of(subject: Subject): number | boolean;
}

interface Site {
  atom: Molecule['atoms'][number];
  degree: number;
  inRing: boolean;
}

const upTo = (most: number): Record<string, number> =>
  Object.fromEntries(Array.from({ length: most + 1 }, (_, n) => [n, n]));

// The order of the groups and of their columns is that of a bundle's tensors, so it must not change.
const atomGroups: Group<Site>[] = [
  {
    name: 'element',
    columns: { B: 5, C: 6, N: 7, O: 8, F: 9, Si: 14, P: 15, S: 16, Cl: 17, Se: 34, Br: 35, I: 53 },
    other: true,
    of: ({ atom }) => atom.element,
  },
  { name: 'degree', columns: upTo(5), other: true, of: ({ degree }) => degree },
  {
    name: 'charge',
    columns: { '-2': -2, '-1': -1, '+0': 0, '+1': 1, '+2': 2 },
    other: true,
    of: ({ atom }) => atom.charge,
  },
  { name: 'hydrogens', columns: upTo(4), of: ({ atom }) => atom.hydrogens },
  {
    name: 'hybridisation',
    columns: { sp: 2, sp2: 3, sp3: 4, sp3d: 6, sp3d2: 7 },
    other: true,
    of: ({ atom }) => atom.hybridisation,
  },
  { name: 'chirality', columns: { clockwise: 1, anticlockwise: 2 }, of: ({ atom }) => atom.chirality },
  { name: 'aromatic', columns: { yes: true }, of: ({ atom }) => atom.aromatic },
  { name: 'ring', columns: { yes: true }, of: ({ inRing }) => inRing },
];

const { single, double, triple, aromatic } = bondTypes;

const bondGroups: Group<{ bond: Bond; inRing: boolean }>[] = [
  { name: 'type', columns: { single, double, triple, aromatic }, other: true, of: ({ bond }) => bond.type },
  { name: 'stereo', columns: { Z: 2, E: 3 }, of: ({ bond }) => bond.stereo },
  { name: 'conjugated', columns: { yes: true }, of: ({ bond }) => bond.conjugated },
  { name: 'ring', columns: { yes: true }, of: ({ inRing }) => inRing },
];

function compile<Subject>(groups: Group<Subject>[]): { names: string[]; hot(subject: Subject): number[] } {
  const names: string[] = [];
  const finders = groups.map((group) => {
    const columns = new Map(
      Object.entries(group.columns).map(([label, value]) => [value, names.push(`${group.name}=${label}`) - 1]),
    );
    const other = group.other ? names.push(`${group.name}=other`) - 1 : -1;
    return (subject: Subject) => columns.get(group.of(subject)) ?? other;
  });
  return { names, hot: (subject) => finders.map((find) => find(subject)).filter((column) => column >= 0) };
}

const atomFeatures = compile(atomGroups);
const bondFeatures = compile(bondGroups);

export const atomFeatureNames = atomFeatures.names;
export const bondFeatureNames = bondFeatures.names;

/** `hot` lists the columns that are 1. */
export interface Featured {
  nodes: number[][];
  edges: { begin: number; end: number; hot: number[] }[];
}

export function featuresOf(molecule: Molecule): Featured {
  const { atoms, bonds, rings } = molecule;
  const byAtom = bondsByAtom(molecule);
  const pair = (a: number, b: number): number => Math.min(a, b) * atoms.length + Math.max(a, b);
  const ringAtoms = new Set(rings.flat());
  const ringBonds = new Set(rings.flatMap((ring) => ring.map((atom, i) => pair(atom, ring[(i + 1) % ring.length]))));
  return {
    nodes: atoms.map((atom, index) =>
      atomFeatures.hot({ atom, degree: byAtom[index].length, inRing: ringAtoms.has(index) }),
    ),
    edges: bonds.map((bond) => {
      const { begin, end } = bond;
      return { begin, end, hot: bondFeatures.hot({ bond, inRing: ringBonds.has(pair(begin, end)) }) };
    }),
  };
}
