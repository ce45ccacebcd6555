import { dtypeBytes, type Tensor } from '../../dataset/encoder.ts';
import { zeroedBuffer } from '../../runtime/buffers.ts';
import { lettersOf, tokenTable } from './alphabet.ts';
import type { ResidueEncoding } from './encoding.ts';

const arrayTypes = { uint8: Uint8Array, float16: Uint16Array, float32: Float32Array };

/** The IEEE 754 half-precision bits of the three values that a one-hot tensor can hold besides 0. */
const HALVES = new Map([
  [1, 0x3c00],
  [1 / 4, 0x3400],
  [1 / 20, 0x2a66],
]);

/** For each ASCII code, one after another, the bytes that it becomes: a token or a one-hot vector. */
export function residueTable({ alphabet, encoding, dtype, handleN }: ResidueEncoding): Uint8Array {
  if (encoding === 'tokens') return tokenTable(alphabet);
  const width = lettersOf(alphabet).length;
  const stored = (value: number): number => (dtype === 'float16' ? (HALVES.get(value) as number) : value);
  const table = new arrayTypes[dtype](256 * width);
  tokenTable(alphabet).forEach((token, code) => {
    if (token <= width) table[code * width + token - 1] = stored(1);
    if (token === width + 1 && handleN === 'uniform') table.fill(stored(1 / width), code * width, (code + 1) * width);
  });
  return new Uint8Array(table.buffer);
}

/** Zeros for `residues` residues. */
export function allocateResidues({ alphabet, encoding, dtype }: ResidueEncoding, residues: number): Tensor['data'] {
  const values = encoding === 'tokens' ? residues : residues * lettersOf(alphabet).length;
  return new arrayTypes[dtype](zeroedBuffer(values * dtypeBytes[dtype]), 0, values);
}
