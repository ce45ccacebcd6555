import { withoutSpaces } from './words.ts';

const SMILES =
  /^(?:Cl|Br|[BCNOPSFIbcnops*]|\[[^\][\s]+\])(?:Cl|Br|[BCNOPSFIbcnops*]|\[[^\][\s]+\]|[-=#$:/\\().%\d<>])*$/;

/** Whether a cell is written like SMILES. This only tells a header from data; no structure is judged by it. */
export function resemblesSmiles(cell: string): boolean {
  const structure = cell.split(' |')[0];
  if (structure.length > 2000 || !SMILES.test(structure)) return false;
  // Each ring is opened and closed, which "IC50" and "S1" fail.
  const rings = structure.replace(/\[.*?\]/g, '').match(/%\d\d|\d/g) ?? [];
  return rings.every((ring) => rings.filter((other) => other === ring).length % 2 === 0);
}

/** Whether a cell is surely no SMILES: it is empty, or has a letter outside brackets that no element there has. */
export function cannotBeSmiles(cell: string): boolean {
  return cell === '' || /(?![BCNOPSFIbcnops])[A-Za-z]/.test(cell.replace(/\s.*|\[[^\]]*\]|Cl|Br/gs, ''));
}

/** Whether a cell holds a structure or a sequence, and so is not the name of a column. */
export function resemblesRecord(cell: string): boolean {
  return resemblesSmiles(cell) || /^([A-Z*-]{20,}|[ACGTUNacgtun]{8,})$/.test(withoutSpaces(cell));
}
