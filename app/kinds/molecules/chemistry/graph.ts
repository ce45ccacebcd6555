import { type Mol, Unreadable } from './rdkit.ts';

/** Chirality, hybridisation, and a bond's type and stereo are numbered as in RDKit's enumerations. */
export interface Atom {
  element: number;
  charge: number;
  aromatic: boolean;
  /** Explicit and implicit together. */
  hydrogens: number;
  /** Those that stay whatever the atom's valence becomes. */
  explicitHydrogens: number;
  /** Written in brackets, so that RDKit adds no hydrogens. */
  bracketed: boolean;
  radicals: number;
  chirality: number;
  hybridisation: number;
}

export interface Bond {
  begin: number;
  end: number;
  type: number;
  conjugated: boolean;
  stereo: number;
}

export interface Graph {
  atoms: Atom[];
  bonds: Bond[];
}

export interface Molecule extends Graph {
  /** The atoms of each ring, in order around it. */
  rings: number[][];
}

export const bondTypes = { single: 1, double: 2, triple: 3, quadruple: 4, aromatic: 12, dative: 17 } as const;

const SP3 = 4;
const PICKLE_VERSION = 16;
const NO_PROPERTIES = JSON.stringify({ propertyFlags: { NoProps: true } });
const tags = { atoms: 1, bonds: 11, atomMap: 24, symmetricRings: 66 };

class Cursor {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  byte(): number {
    return this.bytes[this.at++];
  }

  int(): number {
    return this.byte() | (this.byte() << 8) | (this.byte() << 16) | (this.byte() << 24);
  }

  skip(count: number): void {
    this.at += count;
  }

  expect(tag: number): void {
    if (this.byte() !== tag) throw new Unreadable('the structure has features that Aliquot does not support');
  }
}

const QUERY = 'the structure is a search pattern, not a molecule';

function readAtom(cursor: Cursor): Atom {
  const element = cursor.byte();
  const flags = cursor.byte();
  if (flags & 0x10) throw new Unreadable(QUERY);
  const present = cursor.int();
  const charge = present & 0x02 ? (cursor.byte() << 24) >> 24 : 0;
  const chirality = present & 0x04 ? cursor.byte() : 0;
  const hybridisation = present & 0x08 ? cursor.byte() : SP3;
  const explicitHydrogens = present & 0x10 ? cursor.byte() : 0;
  if (present & 0x20) cursor.skip(1); // The explicit valence.
  const hydrogens = explicitHydrogens + (present & 0x40 ? cursor.byte() : 0);
  const radicals = present & 0x80 ? cursor.byte() : 0;
  if (present & 0x100) cursor.skip(4); // The isotope.
  if (flags & 0x08) {
    cursor.expect(tags.atomMap);
    if (cursor.byte() === 0xff) cursor.skip(4);
  }
  if (flags & 0x04) {
    cursor.skip(1);
    cursor.skip(cursor.int()); // A dummy atom's label.
  }
  const aromatic = (flags & 0x40) !== 0;
  const bracketed = (flags & 0x20) !== 0;
  return { element, charge, aromatic, hydrogens, explicitHydrogens, bracketed, radicals, chirality, hybridisation };
}

function readBond(cursor: Cursor, index: () => number): Bond {
  const begin = index();
  const end = index();
  const flags = cursor.byte();
  if (flags & 0x10) throw new Unreadable(QUERY);
  const type = flags & 0x08 ? cursor.byte() : bondTypes.single;
  if (flags & 0x04) cursor.skip(1); // The direction.
  const stereo = flags & 0x02 ? cursor.byte() : 0;
  if (flags & 0x02) for (let left = cursor.byte(); left > 0; left--) index();
  return { begin, end, type, conjugated: (flags & 0x20) !== 0, stereo };
}

/**
 * A molecule's atoms, bonds and rings as RDKit perceived them. RDKit's JavaScript has no access to atoms, so they are
 * read from its binary form (MolPickler.cpp). Its JSON takes four times as long, and lacks hybridisation and conjugation.
 */
export function graphOf(mol: Mol): Molecule {
  const cursor = new Cursor(mol.get_as_uint8array(NO_PROPERTIES) as Uint8Array);
  cursor.skip(8);
  if (cursor.int() !== PICKLE_VERSION) throw new Error('This release of RDKit has another binary format.');
  cursor.skip(8);
  const atomCount = cursor.int();
  const bondCount = cursor.int();
  const index = atomCount > 255 ? () => cursor.int() : () => cursor.byte();
  const repeat = <T>(count: number, read: () => T): T[] => {
    const items = [];
    while (items.length < count) items.push(read());
    return items;
  };

  cursor.skip(1);
  cursor.expect(tags.atoms);
  const atoms = repeat(atomCount, () => readAtom(cursor));
  cursor.expect(tags.bonds);
  const bonds = repeat(bondCount, () => readBond(cursor, index));
  cursor.expect(tags.symmetricRings);
  const rings = repeat(cursor.int(), () => repeat(index(), index));
  return { atoms, bonds, rings };
}

/** For each atom, its bonds. */
export function bondsByAtom({ atoms, bonds }: Graph): Bond[][] {
  const byAtom = atoms.map((): Bond[] => []);
  for (const bond of bonds) {
    byAtom[bond.begin].push(bond);
    byAtom[bond.end].push(bond);
  }
  return byAtom;
}

/** The atom at the other end of a bond. */
export function across({ begin, end }: Bond, atom: number): number {
  return begin + end - atom;
}

/** The atoms that can be reached from `root`, nearest first, and each one's distance in bonds (-1 for the others). */
export function walkFrom(root: number, byAtom: Bond[][]): { order: number[]; distance: number[] } {
  const distance = byAtom.map(() => -1);
  distance[root] = 0;
  const order = [root];
  for (const atom of order) {
    for (const bond of byAtom[atom]) {
      const next = across(bond, atom);
      if (distance[next] >= 0) continue;
      distance[next] = distance[atom] + 1;
      order.push(next);
    }
  }
  return { order, distance };
}
