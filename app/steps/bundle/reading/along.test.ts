// Tensors that lie along a genome, in rows of four axes and over 2 MB.
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runOnce } from '../../../document/document.ts';
import { bytesOf } from '../../../formats/safetensors/file.ts';
import { recipeSchema } from '../../../recipe/schema.ts';
import { Job } from '../../../runtime/job.ts';
import { packagePath } from '../../../runtime/resources.ts';
import { type Exported, exportRecipe } from '../export.ts';
import { parseManifest } from '../manifest.ts';
import { estimateExport, previewRecord } from '../preview.ts';
import { bundleActions } from '../queries.ts';
import { openBundle } from './reader.ts';

const LENGTH = 44_000;

let folder: string;
let wide: Exported;

function recipeWith(jitter: number) {
  const tracks = [packagePath('resources/samples/synthetic-binding.bam')];
  return recipeSchema.parse({
    source: { path: join(folder, 'loci.bed'), tracks, length: LENGTH, jitter },
    split: { fractions: [1, 0, 0] },
    encoding: { encoding: 'base-counts' },
  });
}

function exportWith(jitter: number): Promise<Exported> {
  return runOnce(recipeWith(jitter), (context) => exportRecipe(context, { out: join(folder, `jitter${jitter}`) }));
}

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'along-'));
  await writeFile(join(folder, 'loci.bed'), 'chr1\t25000\t25001\nchr2\t30000\t30001\n');
  wide = await exportWith(2500);
});

afterAll(() => rm(folder, { recursive: true }));

test('the reader gives the row that an export without a margin holds', async () => {
  const [cropped, plain] = await Promise.all(
    [wide, await exportWith(0)].map(
      async ({ out }) => (await (await openBundle(out)).split('train').get(1)).base_counts,
    ),
  );
  expect(cropped.shape).toEqual([1, LENGTH, 2, 6]);
  expect(cropped.data.some(Boolean)).toBe(true);
  expect(Buffer.compare(bytesOf(cropped.data), bytesOf(plain.data))).toBe(0);
});

test('the estimate counts the margin, and the preview leaves it out', async () => {
  const { bytes } = await runOnce(recipeWith(2500), estimateExport);
  expect(Math.abs(Number(bytes) / wide.bytes - 1)).toBeLessThan(0.02);
  const [row] = await runOnce(recipeWith(2500), (context) => previewRecord(context, 0));
  const stored = await bundleActions['bundle.row'].perform({ path: wide.out, split: 'train', row: 0 }, new Job());
  expect(JSON.stringify(row)).toBe(JSON.stringify(stored));
  const counts = row.find(({ name }) => name === 'base_counts');
  expect(counts).toMatchObject({ shape: [1, LENGTH, 2, 6], across: 1, cut: true });
  expect(counts?.lineNames?.[7]).toBe('synthetic-binding.bam, reverse, C');
});

test.each([
  { axis: 4 },
  { margin: 24_500 },
  { turned: { 2: [1, 1] } },
  { turned: { 2: [0, 2] } },
  { turned: { 3: [1, 0] } },
])('a manifest is refused if its shape does not fit %j', async (change) => {
  const manifest = JSON.parse(await readFile(join(wide.out, 'manifest.json'), 'utf8'));
  Object.assign(manifest.tensors[1].along, change);
  expect(() => parseManifest(manifest, 'manifest.json')).toThrow('"tensors.1.along" is missing or wrong');
});
