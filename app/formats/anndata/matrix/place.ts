import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../../runtime/errors.ts';
import { arrayOf, arrayTypes, find, type H5Array, type H5Group, Malformed } from '../../hdf5/tree.ts';
import { type Matrix, matrixOf } from './matrix.ts';

/** Where a matrix is, in a form that can be sent to a task. Its arrays are in shared memory. */
export type Place = { keys: string[] } & (
  | { held: 'source' }
  | { held: 'dense'; height: number; width: number; data: Float32Array }
  | { held: 'csr'; width: number; indptr: Float64Array; indices: Int32Array; data: Float32Array }
  /** A temporary file of all the indices (int32), then all the values (float32). */
  | { held: 'spill'; width: number; indptr: Float64Array; file: string }
);

export function matrixAt(root: H5Group, place: Place): Matrix {
  const path = place.keys.join('/');
  if (place.held === 'source') {
    const matrix = matrixOf(find(root, ...place.keys));
    if (!matrix) throw new Malformed(`${path} is not a matrix of numbers`);
    return matrix;
  }
  const { width } = place;
  if (place.held === 'dense') {
    const { height } = place;
    return { layout: 'dense', path, height, width, data: arrayOf('float32', place.data, [height, width]) };
  }
  const height = place.indptr.length - 1;
  const count = place.indptr[height];
  const [indices, data] =
    place.held === 'csr'
      ? [arrayOf('int32', place.indices), arrayOf('float32', place.data)]
      : [spilled(place.file, 'int32', 0, count), spilled(place.file, 'float32', count, count)];
  return { layout: 'csr', path, height, width, indptr: arrayOf('float64', place.indptr), indices, data };
}

/** Fills `words` from a spill file, starting at its word `first`. */
export function readWords(descriptor: number, words: Int32Array | Float32Array, first: number): void {
  if (readSync(descriptor, words, 0, words.byteLength, 4 * first) === words.byteLength) return;
  throw new InputError('A temporary copy of the matrix was cut short.', 'Open the file again.');
}

export function spilled(file: string, type: 'int32' | 'float32', offset: number, length: number): H5Array {
  const lend: H5Array['lend'] = (start, end, use) => {
    const values = new arrayTypes[type](end - start);
    const descriptor = openSync(file, 'r');
    try {
      readWords(descriptor, values, offset + start);
    } finally {
      closeSync(descriptor);
    }
    return use(values);
  };
  return { node: 'array', path: file, attributes: {}, type, shape: [length], lend };
}
