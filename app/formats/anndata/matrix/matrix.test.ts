import fc from 'fast-check';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Job } from '../../../runtime/job.ts';
import { readNumbers } from '../../hdf5/slices.ts';
import { arrayOf, groupOf } from '../../hdf5/tree.ts';
import { offsetsArray, sparseElement } from '../elements.ts';
import { subsetSparse } from '../subsetSparse.ts';
import { readColumns } from './columns.ts';
import { stack, toDense } from './csr.ts';
import { matrixOf, type SparseMatrix } from './matrix.ts';
import { matrixAt } from './place.ts';
import { dealOf, partsOf, readDense, readSparse } from './rows.ts';
import { transpose } from './transpose.ts';

const folder = mkdtempSync(join(tmpdir(), 'matrix-'));
afterAll(() => rmSync(folder, { recursive: true }));

const WIDTH = 5;
const row = fc.array(fc.constantFrom(0, 0, 0, 1, -2, 7.5), { minLength: WIDTH, maxLength: WIDTH });
/** Rows, each with the list that it is dealt to: 0, 1 or neither. */
const dealt = fc.array(fc.tuple(row, fc.nat(2)), { minLength: 1, maxLength: 20 }).map((pairs) => ({
  rows: pairs.map(([values]) => values),
  lists: [0, 1].map((list) => Uint32Array.from(pairs.keys()).filter((i) => pairs[i][1] === list)),
}));
const holds = (property: (sample: { rows: number[][]; lists: Uint32Array[] }) => void) =>
  fc.assert(fc.property(dealt, property), { seed: 1, numRuns: 60 });
const pick = (rows: number[][], list: Uint32Array) => Float32Array.from([...list].flatMap((i) => rows[i]));

/** With each line's entries backwards, which SciPy allows. */
function sparse(rows: number[][], layout: 'csr' | 'csc') {
  const lines = layout === 'csr' ? rows : rows[0].map((_, column) => rows.map((values) => values[column]));
  const entries = lines.map((line) => [...line.entries()].filter(([, value]) => value !== 0).reverse());
  const arrays = {
    data: arrayOf(
      'float64',
      Float64Array.from(entries.flat(), ([, value]) => value),
    ),
    indices: arrayOf(
      'int64',
      BigInt64Array.from(entries.flat(), ([index]) => BigInt(index)),
    ),
    indptr: offsetsArray([0, ...entries.map((_, line) => entries.slice(0, line + 1).flat().length)]),
  };
  return matrixOf(sparseElement(layout, [rows.length, WIDTH], arrays)) as SparseMatrix;
}

const dense = (rows: number[][]) => matrixOf(arrayOf('float32', Float32Array.from(rows.flat()), [rows.length, WIDTH]))!;

test('rows are the same from every layout, and in parts', () =>
  holds(({ rows, lists }) => {
    const file = join(folder, 'spill');
    const indptr = transpose(sparse(rows, 'csc'), file, new Job(), 4);
    const spilled = matrixAt(groupOf([]), { held: 'spill', keys: [], width: WIDTH, indptr, file });
    const expected = lists.map((list) => pick(rows, list));
    for (const matrix of [dense(rows), sparse(rows, 'csr'), spilled]) {
      expect(readDense(matrix, dealOf(...lists))).toEqual(expected);
      const parts = Array.from(partsOf(dealOf(...lists), 3), (part) => readSparse(matrix, part));
      expect(lists.map((_, list) => toDense(stack(parts.map((part) => part[list]))))).toEqual(expected);
    }
  }));

test('columns are the same from every layout', () =>
  holds(({ rows }) => {
    const expected = Float32Array.from(rows.slice(1).flatMap((values) => [values[3], values[0]]));
    for (const matrix of [dense(rows), sparse(rows, 'csr'), sparse(rows, 'csc')]) {
      expect(readColumns(matrix, { columns: [3, 0], start: 1, end: rows.length })).toEqual(expected);
    }
  }));

test('a subset of a sparse matrix can be read in any slices', () =>
  holds(({ rows, lists: [chosen] }) => {
    for (const layout of ['csr', 'csc'] as const) {
      const choice = { rows: chosen, of: rows.length, check: () => undefined };
      const matrix = matrixOf(subsetSparse(sparse(rows, layout), choice, false)) as SparseMatrix;
      const whole = { columns: [0, 1, 2, 3, 4], start: 0, end: chosen.length };
      expect(readColumns(matrix, whole)).toEqual(pick(rows, chosen));
    }
  }));

test('64-bit integers keep their value past 32 bits', () => {
  const values = [2 ** 32 + 5, -(2 ** 40), -1, 2 ** 31];
  expect([...readNumbers(arrayOf('int64', BigInt64Array.from(values, BigInt)))]).toEqual(values);
  expect([...readNumbers(arrayOf('uint64', BigUint64Array.of(2n ** 63n)))]).toEqual([2 ** 63]);
});
