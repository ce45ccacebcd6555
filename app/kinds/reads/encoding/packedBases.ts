import { type BamRecord, BASES } from '../../../formats/sam/record.ts';
import type { ResidueEncoding } from '../../residues/encoding.ts';
import { lookUpInto } from '../../residues/lookUp.ts';
import { residueTable } from '../../residues/oneHot.ts';
import type { ResidueTensors } from '../../residues/tensors.ts';

/** For each byte of SEQ, the one-hot vectors of its two bases. */
function pairTable(encoding: ResidueEncoding): Uint8Array {
  const vectors = residueTable(encoding);
  const size = vectors.length / 256;
  const table = new Uint8Array(2 * vectors.length);
  for (let byte = 0, at = 0; byte < 256; byte++) {
    for (const shift of [4, 0]) {
      const code = BASES.charCodeAt((byte >> shift) & 15);
      for (let i = 0; i < size; i++) table[at++] = vectors[code * size + i];
    }
  }
  return table;
}

/**
 * Does what `tensors.set` does, straight from BAM's two bases to a byte, which halves the look-ups. Undefined for the
 * encodings that it does not serve.
 */
export function packedWriter(
  encoding: ResidueEncoding,
  tensors: ResidueTensors,
): ((row: number, record: BamRecord) => void) | undefined {
  if (encoding.encoding !== 'one-hot' || encoding.reverseComplement) return undefined;
  const { data } = tensors.tensors.sequence;
  const table = pairTable(encoding);
  const pairs = lookUpInto(data, table);
  const target = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const { offsets, lengths, residueBytes } = tensors;
  return (row, { bytes, basesAt }) => {
    const end = basesAt + (lengths[row] >> 1);
    pairs(bytes, basesAt, end, offsets[row] * residueBytes);
    if (lengths[row] % 2 === 0) return;
    const last = (offsets[row] + lengths[row] - 1) * residueBytes;
    for (let i = 0; i < residueBytes; i++) target[last + i] = table[2 * bytes[end] * residueBytes + i];
  };
}
