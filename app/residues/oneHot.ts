import type { Tensor } from '../dataset/encoder.ts';
import { lettersOf, tokenTable } from './alphabet.ts';
import type { ResidueEncoding } from './encoding.ts';

/** Encodes `source[start:end]` into a zeroed tensor, from its residue number `at` on. */
export type ResidueWriter = (source: Uint8Array, start: number, end: number, at: number) => void;

type Values = Uint8Array | Uint16Array | Float32Array;

const arrayTypes = { uint8: Uint8Array, float16: Uint16Array, float32: Float32Array };

/** The IEEE 754 half-precision bits of the three values that a one-hot tensor can hold besides 0. */
const HALVES = new Map([
  [1, 0x3c00],
  [1 / 4, 0x3400],
  [1 / 20, 0x2a66],
]);

/** For each ASCII code, its one-hot vector. */
function vectorTable({ alphabet, dtype, handleN }: ResidueEncoding): Values {
  const width = lettersOf(alphabet).length;
  const stored = (value: number): number => (dtype === 'float16' ? (HALVES.get(value) as number) : value);
  const table = new arrayTypes[dtype](256 * width);
  tokenTable(alphabet).forEach((token, code) => {
    if (token <= width) table[code * width + token - 1] = stored(1);
    if (token === width + 1 && handleN === 'uniform') table.fill(stored(1 / width), code * width, (code + 1) * width);
  });
  return table;
}

// One loop for each array type: a loop that has seen several types runs at a fraction of the speed.

function byteWriter(table: Uint8Array, target: Uint8Array): ResidueWriter {
  return (source, start, end, at) => {
    for (let i = start; i < end; i++) target[at++] = table[source[i]];
  };
}

function wordWriter(table: Int32Array, target: Int32Array): ResidueWriter {
  return (source, start, end, at) => {
    for (let i = start; i < end; i++) target[at++] = table[source[i]];
  };
}

/** Moves eight bytes as one double. No vector has the bits of a NaN, which alone might change on the way. */
function doubleWriter(table: Float64Array, target: Float64Array): ResidueWriter {
  return (source, start, end, at) => {
    for (let i = start; i < end; i++) target[at++] = table[source[i]];
  };
}

function vectorWriter(table: Int32Array, target: Int32Array, words: number): ResidueWriter {
  return (source, start, end, at) => {
    for (let i = start, to = at * words; i < end; i++) {
      for (let from = source[i] * words, last = from + words; from < last; from++) target[to++] = table[from];
    }
  };
}

/** A zeroed tensor for `residues` residues, and the function that fills it. */
export function allocateResidues(
  encoding: ResidueEncoding,
  residues: number,
): { data: Tensor['data']; write: ResidueWriter } {
  if (encoding.encoding === 'tokens') {
    const data = new Uint8Array(residues);
    return { data, write: byteWriter(tokenTable(encoding.alphabet), data) };
  }
  const data = new arrayTypes[encoding.dtype](residues * lettersOf(encoding.alphabet).length);
  const { buffer } = vectorTable(encoding);
  const words = buffer.byteLength / 256 / 4;
  if (words === 1) return { data, write: wordWriter(new Int32Array(buffer), new Int32Array(data.buffer)) };
  if (words === 2) return { data, write: doubleWriter(new Float64Array(buffer), new Float64Array(data.buffer)) };
  return { data, write: vectorWriter(new Int32Array(buffer), new Int32Array(data.buffer), words) };
}
