import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { columnValues, rowRange } from '../../../dataset/column.ts';
import type { Context } from '../../../dataset/kind.ts';
import { sourceOfPaths } from '../../../dataset/several/names.ts';
import type { GroupSimilarity } from '../../../dataset/similarity.ts';
import { runOnce } from '../../../document/document.ts';
import { type AnnData, type AnnDataMatrix, writeH5ad } from '../../../formats/anndata/compose.ts';
import { recipeSchema } from '../../../recipe/schema.ts';
import type { CellDataset } from '../dataset.ts';
import { cells } from '../kind.ts';
import { cellQueries } from '../queries.ts';

const folder = mkdtempSync(join(tmpdir(), 'joined-'));
afterAll(() => rmSync(folder, { recursive: true }));

type Cells = Context<CellDataset>;

const dense = (...rows: number[][]): AnnDataMatrix => ({
  shape: [rows.length, rows[0].length],
  data: Float32Array.from(rows.flat()),
});

const a: AnnData = {
  X: dense([1, 2, 3], [4, 0, 6]),
  varNames: ['C', 'A', 'B'],
  obsNames: ['x', 'y'],
  var: { symbol: ['c', 'a', 'b'], mean: [1, 2, 3] },
  obs: { donor: ['D10', 'D2'], age: [30, 40] },
  obsm: { X_pca: dense([0, 0], [3, 4]), X_umap: dense([0, 0], [1, 1]) },
};
// 7 0 9
const b: AnnData = {
  X: { shape: [1, 3], data: Float32Array.of(7, 9), indices: [0, 2], indptr: [0, 2] },
  varNames: ['B', 'D', 'C'],
  obsNames: ['z'],
  var: { symbol: ['b', 'd', 'c'], mean: [3, 5, 0] },
  obs: { donor: { type: 'text', values: ['D1'] } },
  obsm: { X_pca: dense([3, 5]), X_umap: dense([0, 0, 0]) },
};

/** Opens the contents as a.h5ad, b.h5ad and so on. */
async function study<T>(contents: AnnData[], recipe: Record<string, object>, work: (context: Cells) => Promise<T>) {
  const own = mkdtempSync(join(folder, 'files-'));
  const paths = contents.map((_, i) => join(own, `${'abc'[i]}.h5ad`));
  for (const [i, path] of paths.entries()) await writeH5ad(path, contents[i]);
  const whole = recipeSchema.parse({ ...recipe, source: { ...sourceOfPaths(paths), ...recipe.source } });
  return runOnce(whole, (context) => work(context as Cells));
}

function encoderOf(context: Cells) {
  const rows = rowRange(0, context.dataset.length);
  return cells.encoder(context, { train: rows, kept: rows });
}

async function countsOf({ dataset, job }: Cells): Promise<number[][]> {
  return (await dataset.records(rowRange(0, dataset.length), job)).map(({ data }) => [...data.counts]);
}

test('an inner join keeps the genes of all files in the order of the first, and says what it left out', () =>
  study([a, b], {}, async (context) => {
    const { dataset, job } = context;
    expect(dataset.genes).toEqual(['C', 'B']);
    expect(await countsOf(context)).toEqual([
      [1, 3],
      [4, 6],
      [9, 7],
    ]);
    expect(await dataset.ids(Uint32Array.of(2, 0), job)).toEqual(['z', 'x']);
    expect(await dataset.column('donor', job)).toMatchObject({ categories: ['D1', 'D2', 'D10'] });
    expect(columnValues(await dataset.column('age', job))).toEqual([30, 40, null]);
    expect(dataset.facts).toMatchObject({ matrix: 'dense and csr', values: 'counts', obsm: ['X_pca'] });
    expect(dataset.warnings).toEqual([
      expect.stringContaining('2 of 4 genes are left out'),
      expect.stringMatching(/^Left out.*: obsm\/X_umap\.$/),
      expect.stringMatching(/^Left out of var.*: mean\.$/),
      expect.stringMatching(/X_pca .* not in one space/),
    ]);
  }));

test("an outer join sorts the genes, and serves the window's queries, the map and the audit", () =>
  study(
    [
      a,
      {
        obsNames: [],
        varNames: ['A'],
        X: { shape: [0, 1], data: new Float32Array() },
        var: { symbol: ['a'] },
        obsm: { X_pca: { shape: [0, 2], data: new Float32Array() } },
      },
      b,
    ],
    { source: { join: 'outer' } },
    async (context) => {
      expect(await countsOf(context)).toEqual([
        [2, 3, 1, 0],
        [0, 6, 4, 0],
        [0, 7, 9, 0],
      ]);
      expect(await cellQueries['cells.genes'].answer(context, { text: 'd' })).toEqual([{ gene: 3, label: 'd (D)' }]);
      const levels = (gene: number) => cellQueries['cells.levels'].answer(context, { gene });
      expect([...(await levels(0)).values, ...(await levels(2)).values]).toEqual([2, 0, 0, 1, 4, 9]);
      const positions = await cellQueries['cells.positions'].answer(context, { name: 'X_pca', axes: [1, 0] });
      expect([...positions]).toEqual([0, 0, 4, 3, 5, 3]);
      const { highest } = await cellQueries['cells.profile'].answer(context, { record: 2 });
      expect(highest.map(({ label }) => label)).toEqual(['c (C)', 'b (B)']);
      const { values } = await cells.features(context, Uint32Array.of(2, 1));
      expect(values).toEqual(Float32Array.from([0, 4375, 5625, 0, 0, 6000, 4000, 0], Math.log1p));
      const { embedding } = (await cells.similarity(context)) as GroupSimilarity;
      expect(await embedding?.nearest(Uint32Array.of(0), Uint32Array.of(1, 2), context.job)).toMatchObject({
        distance: Float32Array.of(5),
      });
    },
  ));

test('dense matrices are filled with NaN, which cannot be normalised', () =>
  study(
    [a, { ...b, X: dense([7, 0, 9]) }],
    { source: { join: 'outer' }, encoding: { log1p: true } },
    async (context) => {
      expect((await countsOf(context))[2]).toEqual([NaN, 7, 9, 0]);
      expect([...(await cellQueries['cells.levels'].answer(context, { gene: 3 })).values]).toEqual([NaN, NaN, 0]);
      await expect(encoderOf(context)).rejects.toThrow('--log1p cannot apply to the NaN that --join outer gives');
    },
  ));

test("names get their file's only if two files share one", async () => {
  const ids = (obsNames: string[]) =>
    study([b, { ...a, obsNames }], {}, ({ dataset, job }) => dataset.ids(rowRange(0, 3), job));
  expect(await ids(['x', 'x'])).toEqual(['z', 'x', 'x']);
  expect(await ids(['x', 'z'])).toEqual(['z-a.h5ad', 'x-b.h5ad', 'z-b.h5ad']);
});

test('genes of one name are matched by place among files that list the same', () => {
  const twice = { ...a, varNames: ['A', 'B', 'A'] };
  return study([twice, twice, twice], {}, async (context) => {
    expect(context.dataset.genes).toEqual(['A', 'B', 'A']);
    expect(columnValues(context.dataset.var.symbol)).toEqual(['c', 'a', 'b']);
    expect((await countsOf(context))[5]).toEqual([4, 0, 6]);
  });
});

test.each<[string, AnnData[], Record<string, object>?]>([
  ['a.h5ad and b.h5ad have no gene in common', [a, { ...b, varNames: ['ENSG1', 'ENSG2', 'ENSG3'] }]],
  ['No gene is in every one of a.h5ad, b.h5ad and c.h5ad', [a, b, { ...b, varNames: ['A', 'D', 'E'] }]],
  ['b.h5ad has more than one gene named B, but a.h5ad lists other', [a, { ...b, varNames: ['B', 'B', 'C'] }]],
  ['a.h5ad has numbers in the column "age", but b.h5ad has words', [a, { ...b, obs: { age: ['old'] } }]],
  ['a.h5ad has X, but b.h5ad has no X', [a, { ...b, X: undefined }]],
  [
    'a.h5ad has a layer "counts", but b.h5ad has no layer',
    [{ ...a, layers: { counts: a.X! } }, b],
    { source: { layer: 'counts' } },
  ],
  [
    'like counts in a.h5ad and logged in b.h5ad',
    [a, { ...b, X: dense([0.7, 0, 2.3]) }],
    { encoding: { normalize: 1 } },
  ],
])('%s', (message, contents, recipe = {}) => expect(study(contents, recipe, encoderOf)).rejects.toThrow(message));

describe('a matrix that does not hold counts', () => {
  test.each([
    ['scaled', [-0.5, 0, 1]],
    ['logged', [0.7, 0, 2.3]],
    ['normalised', [0.5, 0, 99.5]],
  ])('is called %s, and the export points to the counts', (scale, row) =>
    study([{ X: dense(row), layers: { half: dense([0.5, 0, 1]), umi: dense([1, 0, 9]) } }], {}, async (context) => {
      expect(context.dataset.facts.values).toBe(scale);
      const { method, warnings } = await encoderOf(context);
      expect(method).toContain(`X (which look ${scale} already)`);
      expect(warnings).toEqual([expect.stringMatching(`^X looks ${scale} already.* use --layer umi.$`)]);
    }),
  );

  test('is named beside one that does', () =>
    study([a, { ...b, X: dense([0.7, 0, 2.3]) }], {}, async ({ dataset }) =>
      expect(dataset.warnings[0]).toMatch('X looks like counts in a.h5ad but logged in b.h5ad'),
    ));
});

test("a bundle's var has the genes of the tensor, in its order", () =>
  study([{ ...a, var: { ...a.var, id: [7, 8, 9] } }], { encoding: { genes: ['b', 'C'] } }, async (context) => {
    const table = Object.entries((await encoderOf(context)).tables?.var ?? {});
    expect(table.map(([name, column]) => [name, ...columnValues(column)])).toEqual([
      ['id', 'B', 'C'],
      ['symbol', 'b', 'c'],
      ['mean', 3, 1],
      ['var.id', 9, 7],
    ]);
  }));
