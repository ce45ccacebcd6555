import { appendFileSync, existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readdir, readFile, realpath, rename, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runOnce } from '../../document/document.ts';
import { exportBundle } from '../../library/export.ts';
import { sealOf } from '../../recipe/project/seal.ts';
import { readSavedRecipe } from '../../recipe/saved.ts';
import { type Recipe, recipeSchema } from '../../recipe/schema.ts';
import { InputError } from '../../runtime/errors.ts';
import { Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { checkDestination, type Destination } from './destination/destination.ts';
import { exportRecipe } from './export.ts';
import { estimateExport, previewRecord } from './preview.ts';
import { bundleActions } from './queries.ts';
import { openBundle } from './reading/reader.ts';

const sequences = Array.from({ length: 40 }, (_, i) => 'GATTACA'.repeat(3).slice(i % 7, 8 + (i % 11)));
const oneHot = (bases: string) => [...bases].flatMap((base) => [...'ACGT'].map((letter) => Number(base === letter)));

let folder: string;
let recipe: Recipe;
let out: string;

beforeAll(async () => {
  folder = await realpath(await mkdtemp(join(tmpdir(), 'bundle-')));
  const path = join(folder, 'genes.fasta');
  await writeFile(path, sequences.map((bases, i) => `>g${i} label=${i % 2}\n${bases}\n`).join(''));
  const encoding = { ragged: true, dtype: 'uint8', labels: ['label'], shardRecords: 9, reverseComplement: true };
  recipe = recipeSchema.parse({ source: { path }, encoding });
  out = join(folder, 'bundle');
  await exportBundle(recipe, { out, cache: false });
});

afterAll(() => rm(folder, { recursive: true }));

async function copyOfBundle(): Promise<string> {
  const copy = join(await mkdtemp(join(folder, 'copy-')), 'bundle');
  await cp(out, copy, { recursive: true });
  return copy;
}

describe('the reader', () => {
  test('gives each row its own tensors, id and label, across shards', async () => {
    const train = (await openBundle(out)).split('train');
    const table = await train.table();
    let row = 0;
    for await (const { index, sequence, y } of train) {
      const record = Number(index.data[0]);
      expect(table[row]).toMatchObject({ index: record, label: record % 2 });
      expect([...y.data]).toEqual([record % 2]);
      expect(sequence.shape).toEqual([sequences[record].length, 4]);
      // Reversing a one-hot tensor on both axes gives the reverse complement.
      const forward = oneHot(sequences[record]);
      expect([...sequence.data]).toEqual(row % 2 === 0 ? forward : forward.reverse());
      row++;
    }
    expect([row, train.length]).toEqual([64, 64]);
    expect(Number((await train.get(63)).index.data[0])).toBe(table[63].index);
    expect(await train.table(10, 40)).toEqual(table.slice(10, 40));
    await expect(train.get(64)).rejects.toThrow('train has 64 rows');
  });

  test('reads or cleanly refuses mutated files', async () => {
    const copy = await copyOfBundle();
    const random = seededRandom(1);
    let refused = 0;
    for (const name of ['manifest.json', 'train/part-00000.safetensors', 'train/part-00000.parquet']) {
      const whole = await readFile(join(copy, name));
      for (let round = 0; round < 60; round++) {
        const bytes = Buffer.from(whole);
        bytes[Math.floor(random() ** 2 * bytes.length)] = 256 * random();
        await writeFile(join(copy, name), round % 10 === 0 ? bytes.subarray(0, random() * bytes.length) : bytes);
        await openBundle(copy)
          .then((bundle) => Promise.all([bundle.split('train').get(1), bundle.split('train').table(0, 2)]))
          .catch((error: unknown) => {
            refused++;
            if (!(error instanceof InputError)) expect(error).toMatchObject({ code: 'ENOENT' });
          });
      }
      await writeFile(join(copy, name), whole);
    }
    expect(refused).toBeGreaterThan(60);
  });

  test('refuses a later format, and a manifest that names a file outside its folder', async () => {
    const copy = await copyOfBundle();
    const text = await readFile(join(copy, 'manifest.json'), 'utf8');
    await writeFile(join(copy, 'manifest.json'), text.replace('"format": 1', '"format": 2'));
    await expect(openBundle(copy)).rejects.toThrow('is of format 2');
    await writeFile(join(copy, 'manifest.json'), text.replace('train/part-00000', '../part-00000'));
    await expect(openBundle(copy)).rejects.toThrow('"splits.train.shards.0.tensors.path" is missing or wrong');
  });

  test.skipIf(process.platform === 'win32')('shows the window nothing through a link that leaves', async () => {
    const path = await copyOfBundle();
    await rm(join(path, 'test'), { recursive: true });
    await symlink(join(out, 'test'), join(path, 'test'));
    const shown = bundleActions['bundle.table'].perform({ path, split: 'test', start: 0, count: 1 }, new Job());
    await expect(shown).rejects.toThrow('is a link that leaves its bundle');
  });
});

test('the preview of a record is what its shard holds', async () => {
  const [{ index }] = await (await openBundle(out)).split('test').table(0, 1);
  const rows = await runOnce(recipe, (context) => previewRecord(context, Number(index)));
  const stored = [0, 1].map((row) => bundleActions['bundle.row'].perform({ path: out, split: 'test', row }, new Job()));
  expect(rows).toEqual(await Promise.all(stored));
  const { lines, lineNames } = rows[0][1];
  expect(lineNames).toEqual(['A', 'C', 'G', 'T']);
  expect(lines[3]).toEqual([...sequences[Number(index)]].map((base) => Number(base === 'T')));
});

test('the estimate is within a tenth of what is written', async () => {
  const padded = { ...recipe, encoding: { length: 2000 } };
  const { bytes } = await runOnce(padded, estimateExport);
  const written = await runOnce(padded, (context) => exportRecipe(context, { out: join(folder, 'padded') }));
  expect(Math.abs(Number(bytes) / written.bytes - 1)).toBeLessThan(0.1);
});

test('a source that changes during an export gives no bundle', async () => {
  const path = join(folder, 'growing.fasta');
  await cp(recipe.source.path, path);
  const grown = join(folder, 'grown');
  const job = new Job(undefined, ({ stage }) => stage === 'Writing shards' && appendFileSync(path, '>late\nA\n'));
  const exported = runOnce({ ...recipe, source: { path } }, (context) => exportRecipe(context, { out: grown }), job);
  await expect(exported).rejects.toThrow('growing.fasta');
  expect(existsSync(grown)).toBe(false);
});

describe('a destination', () => {
  const forced = (path: string, format: Destination['format'] = 'bundle') =>
    checkDestination({ path, format, force: true, inputs: [recipe.source.path] });

  test("is not replaced if it holds anything of the user's", async () => {
    const copy = await copyOfBundle();
    await forced(copy);
    await writeFile(join(copy, 'train', 'model.pt'), '');
    await expect(forced(copy)).rejects.toThrow('holds train/model.pt, which no export wrote');
    await expect(forced(join(copy, 'load.py'))).rejects.toThrow('is a file');
    await expect(forced(join(copy, 'load.py'), 'h5ad')).rejects.toThrow('is not an h5ad file');
    await expect(forced(folder)).rejects.toThrow('holds genes.fasta, and a source is never replaced');
    await expect(forced(recipe.source.path, 'h5ad')).rejects.toThrow('a source is never replaced');
  });

  test("in the source's format is replaced only while it holds nothing but splits", async () => {
    const native = join(folder, 'native');
    await runOnce({ ...recipe, encoding: { format: 'native' } }, (context) => exportRecipe(context, { out: native }));
    await forced(native, 'native');
    await expect(forced(native)).rejects.toThrow('is not a bundle');
    await writeFile(join(native, 'train.py'), '');
    await expect(forced(native, 'native')).rejects.toThrow('holds train.py');
  });

  test('gets its earlier bundle back after a kill in the middle of replacing it', async () => {
    const copy = await copyOfBundle();
    await rename(copy, join(copy, '..', '.bundle.replaced'));
    await expect(exportBundle(recipe, { out: copy, cache: false })).rejects.toThrow('exists already');
    expect(existsSync(join(copy, 'manifest.json'))).toBe(true);
  });

  test('may be an empty folder, and loses what another recipe left beside it', async () => {
    const parent = await mkdtemp(join(folder, 'empty-'));
    for (const name of ['out', '.out.0123456789ab.partial', '.outer.0123456789ab.partial'])
      await mkdir(join(parent, name));
    await runOnce(recipe, (context) => exportRecipe(context, { out: join(parent, 'out') }));
    expect((await readdir(parent)).sort()).toEqual(['.outer.0123456789ab.partial', 'out']);
  });
});

test('a project is run only on the file that it was saved with', async () => {
  const project = join(folder, 'genes.aliquot');
  const seal = await sealOf(recipe.source.path, new Job());
  await writeFile(project, JSON.stringify({ project: 1, recipe: { source: { path: 'genes.fasta' } }, seal }));
  expect((await readSavedRecipe(project, [], new Job())).recipe.source).toEqual(recipe.source);
  await expect(readSavedRecipe(project, [join(out, 'load.py')], new Job())).rejects.toThrow('has changed since');
});

test('a recipe may be UTF-16, and a mistake in one is placed', async () => {
  const path = join(folder, 'typed.json');
  await writeFile(path, '\uFEFF{ "source": { "path": "genes.fasta" } }', 'utf16le');
  expect((await readSavedRecipe(path, [], new Job())).recipe.source).toEqual(recipe.source);
  await writeFile(path, '{\n  "split": {\n    "seed": 1, }\n}');
  await expect(readSavedRecipe(path, [], new Job())).rejects.toThrow('typed.json is not JSON, from line 3 on');
});

test('a manifest finds its other inputs beside the source, and by content if they were renamed', async () => {
  const sideTable = join(folder, 'side.csv');
  await writeFile(sideTable, `id,mass\n${sequences.map((_, i) => `g${i},${i}\n`).join('')}`);
  const joined = { ...recipe, source: { ...recipe.source, sideTable } };
  const far = join(folder, 'far', 'away', 'bundle');
  await runOnce(joined, (context) => exportRecipe(context, { out: far }));
  expect((await readSavedRecipe(far, [recipe.source.path], new Job())).recipe).toMatchObject(joined);

  const renamed = join(folder, 'renamed.csv');
  await rename(sideTable, renamed);
  await expect(readSavedRecipe(far, [folder], new Job())).rejects.toThrow('needs side.csv');
  const found = await readSavedRecipe(far, [recipe.source.path, renamed], new Job());
  expect(found.recipe.source.sideTable).toBe(renamed);
});
