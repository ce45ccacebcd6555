import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rowRange } from '../../dataset/column.ts';
import type { Context } from '../../dataset/kind.ts';
import type { GroupSimilarity } from '../../dataset/similarity.ts';
import { runOnce } from '../../document/document.ts';
import { type AnnData, writeH5ad } from '../../formats/anndata/compose.ts';
import { loadLibrary } from '../../formats/hdf5/library.ts';
import { Unreadable } from '../../formats/hdf5/tree.ts';
import { collectAnnData } from '../../library/anndata.ts';
import { recipeSchema } from '../../recipe/schema.ts';
import { InputError } from '../../runtime/errors.ts';
import { seededRandom } from '../../runtime/random.ts';
import type { CellDataset } from './dataset.ts';
import { cells } from './kind.ts';
import { cellQueries } from './queries.ts';

const folder = mkdtempSync(join(tmpdir(), 'cells-'));
const path = join(folder, 'small.h5ad');
afterAll(() => rmSync(folder, { recursive: true }));

// 0 3 0
// 1 0 300
// 0 0 0
// 2 2 0
const small: AnnData = {
  X: { shape: [4, 3], data: Float32Array.of(3, 1, 300, 2, 2), indices: [1, 0, 2, 0, 1], indptr: [0, 1, 3, 3, 5] },
  layers: { scaled: { shape: [4, 3], data: Float64Array.from({ length: 12 }, (_, i) => i - 2.5) } },
  obsNames: ['a', 'b', 'c', 'a'],
  varNames: ['ENSG1', 'ENSG2', 'ENSG3'],
  var: { feature_name: ['CD4', 'CD44', 'CD44'] },
  obs: { donor: ['x', 'x', 'x', null], 'Sample ID': ['s', 's', 't', 't'], age: [1, 2, null, 4] },
  obsm: { X_pca: { shape: [4, 2], data: Float32Array.of(0, 0, 3, 4, 3, 5, -1, 0) } },
};
beforeAll(() => writeH5ad(path, small));

function study<T>(recipe: Record<string, object>, work: (context: Context<CellDataset>) => Promise<T>) {
  const whole = recipeSchema.parse({ ...recipe, source: { path, ...recipe.source } });
  return runOnce(whole, (context) => work(context as Context<CellDataset>));
}

async function encodeAll(context: Context<CellDataset>) {
  const rows = rowRange(0, context.dataset.length);
  return context.job.run((await cells.encoder(context, { train: rows, kept: rows })).encode([rows]));
}

test.each([false, true])('records come in the order asked for (in memory: %s)', (inMemory) =>
  study({ source: { inMemory } }, async ({ dataset, job }) => {
    const records = await dataset.records(Uint32Array.of(3, 1, 3), job);
    expect(records.map(({ data }) => [...data.counts])).toEqual([
      [2, 2, 0],
      [1, 0, 300],
      [2, 2, 0],
    ]);
    expect(records[0].metadata).toEqual({ index: 3, cell_id: 'a' });
    expect(records[0].data.obs).toEqual({ donor: null, 'Sample ID': 't', age: 4 });
    expect(records[1].data.obsm).toEqual({ X_pca: Float32Array.of(3, 4) });
    expect(dataset.var.feature_name).toMatchObject({ categories: ['CD4', 'CD44'], codes: Int32Array.of(0, 1, 1) });
  }),
);

test('the default groups are the first likely column that divides the cells, and distances are Euclidean', () =>
  study({}, async (context) => {
    const { columns, embedding } = (await cells.similarity(context)) as GroupSimilarity;
    expect(columns).toEqual(['Sample ID']);
    expect(await embedding?.nearest(Uint32Array.of(3, 1), Uint32Array.of(0, 2), context.job)).toEqual({
      target: Int32Array.of(0, 2),
      distance: Float32Array.of(1, 1),
    });
  }));

test("a map's features are normalised and logged counts", () =>
  study({}, async (context) => {
    const { values } = await cells.features!(context, Uint32Array.of(3, 0));
    expect(values).toEqual(Float32Array.from([5000, 5000, 0, 0, 10_000, 0], Math.log1p));
  }));

test.each([
  [{ encoding: { dtype: 'uint8' } }, 'gives the value 300, which uint8 cannot hold'],
  [{ encoding: { dtype: 'float16', normalize: 1e6 } }, 'which float16 cannot hold'],
  [{ encoding: { genes: ['CD4', 'CD8'] } }, 'has no gene named CD8'],
  [{ encoding: { genes: ['CD44'] } }, 'more than one gene named CD44'],
  [{ encoding: { genes: ['CD4', 'ENSG1'] } }, 'lists ENSG1 twice'],
  [{ encoding: { genes: ['CD4'], variableGenes: 2 } }, 'both choose the genes'],
  [{ encoding: { obsm: ['X_umap'] } }, 'no matrix "X_umap" in obsm. It has X_pca.'],
  [{ source: { layer: 'raw' } }, 'has no layer "raw". It has X and scaled.'],
  [{ source: { layer: 'scaled' }, encoding: { log1p: true } }, 'holds -2.5, which is not a count'],
])('%j is refused', (recipe, message) => expect(study(recipe, encodeAll)).rejects.toThrow(message));

test("the window's queries find genes by symbol, and read one across the cells", () =>
  study({}, async (context) => {
    const found = await cellQueries['cells.genes'].answer(context, { text: 'cd44' });
    expect(found.map(({ label }) => label)).toEqual(['CD44 (ENSG2)', 'CD44 (ENSG3)']);
    expect(await cellQueries['cells.levels'].answer(context, { gene: 0 })).toMatchObject({
      values: Float32Array.of(0, 1, 0, 2),
      codes: Uint8Array.of(0, 127, 0, 254),
    });
    expect(await cellQueries['cells.levels'].answer(context, { column: 'age' })).toMatchObject({
      codes: Uint8Array.of(0, 85, 255, 254),
    });
    expect(await cellQueries['cells.categories'].answer(context, { column: 'donor' })).toMatchObject({
      names: ['x', null],
      counts: Uint32Array.of(3, 1),
    });
  }));

// Windows lets few accounts make symbolic links.
test.skipIf(process.platform === 'win32')('a relative, absolute or chained link opens', async () => {
  for (const [link, target] of Object.entries({ relative: 'small.h5ad', absolute: path, chained: 'relative' })) {
    symlinkSync(target, join(folder, link));
    const [{ tensors }] = await study({ source: { path: join(folder, link) } }, encodeAll);
    expect([...tensors.counts.data]).toEqual([0, 3, 0, 1, 0, 300, 0, 0, 0, 2, 2, 0]);
  }
});

describe('values that are not finite', () => {
  const source = { path: join(folder, 'nan.h5ad') };
  // Centred values are ranked by variance, which falls from left to right.
  const rows = [
    [-900, -90, -9, -2, 0],
    [NaN, 90, 9, 2, 0],
    [900, Infinity, 0, 0, 1],
    [0, 0, NaN, 0, NaN],
  ];
  const X = { shape: [4, 5], data: Float32Array.from(rows.flat()) };
  const layers = { counts: { ...X, data: X.data.map((value) => (Number.isNaN(value) ? 1 : Math.abs(value))) } };
  beforeAll(() => writeH5ad(source.path, { X, layers, varNames: ['A', 'B', 'C', 'D', 'E'] }));

  test('keep their genes from being chosen if they are in train, and are named wherever they are', () =>
    study({ source, encoding: { variableGenes: 2 } }, async (context) => {
      const { tensors, warnings } = await cells.encoder(context, { train: rowRange(0, 3), kept: rowRange(0, 4) });
      expect(tensors[0].names).toEqual(['C', 'D']);
      expect(warnings).toEqual([
        expect.stringContaining('X looks scaled'),
        expect.stringMatching(/in train.*: A and B\.$/),
        expect.stringMatching(/outside train.*: C\.$/),
      ]);
    }));

  test('cannot be normalised', () =>
    expect(study({ source: { ...source, layer: 'counts' }, encoding: { normalize: 1 } }, encodeAll)).rejects.toThrow(
      'holds Infinity, which is not a count, for the gene B',
    ));

  test('are left out of a map', () =>
    study({ source: { ...source, layer: 'counts' } }, async (context) => {
      const { values, description } = await cells.features!(context, rowRange(0, 4));
      expect(description).toContain('4 variable genes (without B');
      expect(values.every(Number.isFinite)).toBe(true);
    }));
});

test('a failure of the library or of our own is not put down to the file', async () => {
  const { call } = await loadLibrary();
  const failing = (error: Error) => () =>
    call('X', () => {
      throw error;
    });
  expect(failing(new TypeError('ours'))).toThrow(TypeError);
  expect(failing(new WebAssembly.RuntimeError('unreachable'))).toThrow(Unreadable);
});

describe('writing from a script', () => {
  test('takes the records of any source', async () => {
    const content = await collectAnnData(['AAC', 'C'], (text) => ({
      name: text,
      x: [text.length - 1, 1],
      obs: { text },
    }));
    expect(content).toMatchObject({ obsNames: ['AAC', 'C'], X: { shape: [2, 2], data: Float32Array.of(2, 1, 1) } });
    await expect(collectAnnData([[1], [1, 2]], (x) => ({ x }))).rejects.toThrow('Record 1 has 2 values in x');
  });

  test.each([
    [{ obsNames: ['a'] }, 'X is 4 × 3, and the names call for 1 × 3'],
    [{ obs: { short: [1] } }, 'obs.short has 1 value for 4 rows'],
    [{ obs: { 'a/b': [1, 2, 3, 4] } }, 'cannot hold the name "a/b"'],
    [{ X: { ...small.X!, indices: [1, 0, 3, 0, 1], indptr: [0, 1, 3, 3, 5] } }, 'do not describe a CSR matrix'],
  ])('refuses %j', (change, message) =>
    expect(writeH5ad(join(folder, 'bad.h5ad'), { ...small, ...change })).rejects.toThrow(message),
  );
});

test('a mutated file is read or refused in words, and the next one still opens', async () => {
  const original = readFileSync(path);
  // Most of so small a file is the empty room of its heaps.
  const meaningful = [...original.keys()].filter((at) => original.subarray(Math.max(0, at - 4), at + 1).some(Boolean));
  const random = seededRandom(1);
  let refused = 0;
  for (let round = 0; round < Number(process.env.MUTATIONS ?? 150); round++) {
    const bytes = Buffer.from(original);
    for (let i = 0; i < 3; i++) bytes[meaningful[Math.floor(random() * meaningful.length)]] = 256 * random();
    const mutated = join(folder, `mutated-${round}.h5ad`);
    writeFileSync(mutated, bytes);
    await study({ source: { path: mutated, kind: 'cells' } }, encodeAll).catch((error: unknown) => {
      expect(error, `round ${round}`).toBeInstanceOf(InputError);
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(20);
  expect((await study({}, encodeAll))[0].tensors.counts.shape).toEqual([4, 3]);
});
