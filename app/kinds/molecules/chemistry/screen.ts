// What is refused before RDKit sees it. Each function gives the reason, or undefined if there is none.

export const LONGEST_SMILES = 5000;

/**
 * RDKit walks a molecule recursively, at 112 bytes an atom, on a WebAssembly stack of 64 kB that has no guard. A longer
 * chain would silently overwrite its tables.
 */
export const MOST_ATOMS = 550;

const SMILES_ATOM = /\[[^\]]*\]|[BCNOPSFIbcnops*]/g;
const MOLFILE_ATOM = /^(?:[ \d.-]{30} |M {2}V30 \d+ )(?!H )[^\d\s]/gm;

export const HYDROGEN_ATOM = /\[\d*(H(?![a-z])|#1(?!\d))/;

function tooMany(atoms: number): string | undefined {
  return atoms > MOST_ATOMS ? `the molecule has more than ${MOST_ATOMS} heavy atoms` : undefined;
}

export function smilesFault(smiles: string): string | undefined {
  if (smiles === '') return 'the structure is missing';
  if (smiles.length > LONGEST_SMILES) return `the SMILES is longer than ${LONGEST_SMILES} characters`;
  if (smiles.startsWith('InChI=')) return 'the structure is an InChI, not a SMILES';
  // RDKit stops quietly at a space or an unusual character, and would give the first part as the whole molecule.
  const plain = smiles.replace(/ \|.*\|$/, '');
  const stray = /[^!-~]/u.exec(plain);
  if (stray)
    return `the SMILES has ${/\s/.test(stray[0]) ? 'a space' : `"${stray[0]}"`} at position ${stray.index + 1}`;
  if (plain.length <= MOST_ATOMS) return undefined;
  return tooMany((plain.match(SMILES_ATOM) ?? []).filter((atom) => !HYDROGEN_ATOM.test(atom)).length);
}

export function molfileFault(molfile: string): string | undefined {
  // V3000 lines are free-form, so a short file can claim any number of atoms, and RDKit would reserve them.
  const claimed = Number(/^M {2}V30 COUNTS +(\d+)/m.exec(molfile)?.[1]);
  return tooMany(claimed > 10 * MOST_ATOMS ? claimed : (molfile.match(MOLFILE_ATOM) ?? []).length);
}
