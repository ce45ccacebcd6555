import { defineTask } from '../../../runtime/task.ts';
import { eachStructure } from '../chemistry/guard.ts';
import { scaffoldSmiles } from '../chemistry/murcko.ts';
import { readMolecule } from '../chemistry/parent.ts';
import { consume, type Mol, type Toolkit, Unreadable } from '../chemistry/rdkit.ts';
import { firstMatch, patternOf } from './pattern.ts';

export interface PictureRequest {
  smiles: string;
  parent: boolean;
  width: number;
  height: number;
  /** A substructure to mark. */
  highlight?: string;
  /** Draws the scaffold in place of the molecule, if it has one. */
  scaffold?: 'plain' | 'generic';
}

/** `smiles` is that of what was drawn. */
export type Picture = { smiles: string; svg: string } | { smiles: string; fault: string };

/** Laying out more takes seconds, for a picture in which nothing can be seen. */
const MOST_ATOMS = 400;

/** By atomic number, with -1 for the rest. RDKit's own sulfur and fluorine are too pale to read when small. */
const ATOM_COLOURS = {
  '-1': [0, 0, 0],
  7: [0.1, 0.25, 0.85],
  8: [0.85, 0.1, 0.1],
  9: [0, 0.5, 0.4],
  15: [0.75, 0.35, 0],
  16: [0.55, 0.42, 0],
  17: [0, 0.5, 0.1],
  35: [0.55, 0.2, 0.1],
  53: [0.5, 0.1, 0.7],
};

function draw(mol: Mol, { width, height, highlight }: PictureRequest, toolkit: Toolkit): string {
  if (mol.get_num_atoms() > MOST_ATOMS) throw new Unreadable('it is too large to draw');
  const match = highlight ? firstMatch(mol, patternOf(highlight, toolkit)) : undefined;
  mol.set_new_coords();
  mol.normalize_depiction();
  mol.straighten_depiction();
  return mol.get_svg_with_highlights(
    JSON.stringify({
      ...{ width, height, ...match },
      clearBackground: false,
      bondLineWidth: 1.1,
      fixedBondLength: 15,
      atomColourPalette: ATOM_COLOURS,
      minFontSize: 8,
      padding: 0.03,
      highlightColour: [1, 0.8, 0.35],
    }),
  );
}

export const pictureTask = defineTask('molecules.picture', async (request: PictureRequest, job): Promise<Picture> => {
  const [picture] = await eachStructure([request.smiles], job, (smiles, toolkit) => {
    const read = (): Mol => readMolecule(smiles, { stereo: true, parent: request.parent }, toolkit);
    const scaffold =
      request.scaffold && consume(read(), (mol) => scaffoldSmiles(mol, request.scaffold === 'generic', toolkit));
    // A scaffold need not obey the rules of valence: a generic one has carbon in place of six-bonded sulfur.
    const mol = scaffold ? toolkit.readLeniently(scaffold) : read();
    return { smiles: scaffold || smiles, svg: consume(mol, (own) => draw(own, request, toolkit)) };
  });
  return picture instanceof Unreadable ? { smiles: request.smiles, fault: picture.message } : picture;
});
