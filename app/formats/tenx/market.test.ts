import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { rowRange } from '../../dataset/column.ts';
import { probeSource } from '../../dataset/probe.ts';
import { scratchFolder } from '../../runtime/files/scratch.testing.ts';
import { Job } from '../../runtime/job.ts';
import { H5adFile } from '../anndata/file.ts';
import { frameOf } from '../anndata/frame.ts';
import { matrixOf } from '../anndata/matrix/matrix.ts';
import { dealOf, readDense } from '../anndata/matrix/rows.ts';
import { prepareOrigin } from '../anndata/origin.ts';
import { find } from '../hdf5/tree.ts';

const BANNER = '%%MatrixMarket matrix coordinate integer general\n';
const usual = {
  'matrix.mtx': `${BANNER}%comment\n3 2 3\n3 1 5\n1 1 2\n2 2 7\n`,
  'features.tsv': 'E1\tA\tGene Expression\nE2\tB\tGene Expression\nE3\tC\tGene Expression\n',
  'barcodes.tsv': 'AA-1\nCC-1\n',
};
const expected = { cells: ['AA-1', 'CC-1'], genes: ['A', 'B', 'C'], counts: [2, 0, 5, 0, 7, 0], warnings: [] };

/** Reads the usual folder with some files changed or taken away, and checks that nothing temporary is left. */
async function readWith(changes: Record<string, string | Buffer | undefined>, modality?: string) {
  const at = scratchFolder();
  for (const name of ['sample', 'temporary']) mkdirSync(at(name));
  for (const [name, content] of Object.entries({ ...usual, ...changes })) {
    if (content !== undefined) writeFileSync(join(at('sample'), name), content);
  }
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, at('temporary'));
  onTestFinished(() => void vi.unstubAllEnvs());
  try {
    const prepared = await prepareOrigin(await probeSource(at('sample')), { modality }, new Job());
    const file = await H5adFile.open(prepared.origin);
    const content = file.read((root) => {
      const [cells, genes] = ['obs', 'var'].map((name) => frameOf(find(root, name), name).names());
      const [counts] = readDense(matrixOf(find(root, 'X'))!, dealOf(rowRange(0, cells.length)));
      return { cells, genes, counts: [...counts], warnings: prepared.origin.warnings };
    });
    file.close();
    await prepared.release();
    return content;
  } finally {
    expect(readdirSync(at('temporary'))).toEqual([]);
  }
}

test.each([
  ['as it is', {}],
  ['in any order, with a repeat', { 'matrix.mtx': `${BANNER}3 2 4\n2 2 7\n3 1 4\n1 1 2\n3 1 1` }],
  ['from Windows', { 'matrix.mtx': `\ufeff${usual['matrix.mtx'].replaceAll('\n', '\r\n')}\r\n` }],
  ['with other numerals', { 'matrix.mtx': `${BANNER}3 2 3\n 3\t1  5.0e+00\n1e+00 1 +2.\n2 2 .7E1\n` }],
  ['with quotes and blank lines', { 'barcodes.tsv': '\ufeff"AA-1"\r\n \r\n"CC-1"\r\n\r\n' }],
  ['with symbols alone', { 'features.tsv': undefined, 'genes.tsv.gz': gzipSync('A\nB\nC') }],
  ['beside its gzipped copy', { 'matrix.mtx.gz': gzipSync(usual['matrix.mtx']) }],
])('a folder is read %s', async (_, changes) => expect(await readWith(changes)).toEqual(expected));

test('a matrix with a row for each barcode is read that way, with a warning', async () => {
  expect(await readWith({ 'matrix.mtx': `${BANNER}2 3 3\n1 3 5\n1 1 2\n2 2 7\n` })).toEqual({
    ...expected,
    warnings: [expect.stringContaining('are read as cells')],
  });
});

test('gene expression is read unless another type is chosen, and what was decided is said', async () => {
  const changes = { 'features.tsv': 'E1\tA\tGene Expression\nP\tA\tAntibody Capture\nE3\tA\tGene Expression\n' };
  expect(await readWith(changes)).toMatchObject({
    genes: ['A', 'A-1'],
    counts: [2, 5, 0, 0],
    warnings: [expect.stringContaining('and not "Antibody Capture"'), expect.stringContaining('scanpy: A-1.')],
  });
  expect(await readWith(changes, 'Antibody Capture')).toMatchObject({ genes: ['A'], counts: [0, 7], warnings: [] });
});

test.each([
  [{ 'barcodes.tsv': undefined }, 'sample needs barcodes.tsv'],
  [{ 'barcodes.tsv': 'barcode\nAA-1\nCC-1\n' }, 'is 3 × 2, but features.tsv has 3 lines and barcodes.tsv has 3'],
  [{ 'features.tsv': 'E1,A\nE2,B\nE3,C\n' }, 'are not separated by tabs'],
  [{ 'features.tsv': 'E1\tA\nE2\nE3\tC\n' }, 'Line 2 of features.tsv has 1 field, and its first line 2'],
  [{ 'matrix.mtx': `${BANNER}3 2 3\n3 1 5\n` }, 'has 1 entry, and states 3'],
  [{ 'matrix.mtx': `${BANNER}3 2 1\n0 1 5\n` }, 'Line 3 of matrix.mtx names row 0'],
  [{ 'matrix.mtx': `${BANNER}3 2 1\n1 1 1,5\n` }, 'has "1,5" for a number'],
  [{ 'matrix.mtx': `${BANNER}3 2 1\n1 1 1 1\n` }, 'has 4 numbers, not 3'],
  [{ 'matrix.mtx': BANNER.replace('general', 'symmetric') }, 'says "matrix coordinate integer symmetric"'],
  [{ 'matrix.mtx': gzipSync(usual['matrix.mtx']).subarray(0, -9) }, 'matrix.mtx is cut short'],
])('%j is refused', (changes, message) => expect(readWith(changes)).rejects.toThrow(message));
