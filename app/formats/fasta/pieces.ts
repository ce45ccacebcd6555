/** The parent of a record that lies on no sequence. Its length is 0, and as a signed number it is -1. */
export const NOWHERE = 2 ** 32 - 1;

/** Record `i` is `lengths[i]` residues of the file's sequence `parent[i]`, from `start[i]`. */
export interface Pieces {
  parent: Uint32Array;
  start: Uint32Array;
  lengths: Uint32Array;
}
