import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import type { Context } from '../../dataset/kind.ts';
import { runOnce } from '../../document/document.ts';
import { recipeSchema } from '../../recipe/schema.ts';
import type { Depth } from '../genomeView/depth.ts';
import type { Pileup } from '../genomeView/pileup.ts';
import type { ReadDataset } from './dataset.ts';
import { readQueries } from './queries.ts';

const folder = mkdtempSync(join(tmpdir(), 'reads-'));
afterAll(() => rmSync(folder, { recursive: true }));

function open<T>(lines: string[], work: (context: Context<ReadDataset>) => Promise<T>): Promise<T> {
  const path = join(folder, 'a.sam');
  const header = ['@SQ SN:1 LN:9000', '@RG ID:a SM:x', '@RG ID:b SM:x', '@RG ID:c SM:y'];
  writeFileSync(path, [...header, ...lines].join('\n').replaceAll(' ', '\t'));
  return runOnce(recipeSchema.parse({ source: { path } }), (context) => work(context as Context<ReadDataset>));
}

test('a record has its tensors, its name and a 0-based place', () =>
  open(['q 0 1 1 9 1M * 0 0 A I', 'r 16 1 5 30 2M1D1M * 0 0 CNT !+I NM:i:1'], async ({ dataset, job }) => {
    const [{ data, metadata }] = await dataset.records(Uint32Array.of(1), job);
    expect([...data.sequence.data]).toEqual([0, 1, 0, 0, 0.25, 0.25, 0.25, 0.25, 0, 0, 0, 1]);
    expect(data).toMatchObject({ read_name: 'r', bases: 'CNT', quality_scores: { data: Uint8Array.of(0, 10, 40) } });
    expect(metadata).toMatchObject({ index: 1, reference_name: '1', reference_start: 4, reference_end: 8 });
    expect(metadata).toMatchObject({ mapping_quality: 30, cigar: '2M1D1M', tags: { NM: 1 } });
    const [zeroed] = await dataset.records(Uint32Array.of(1), job, { handleN: 'zero' });
    expect([...zeroed.data.sequence.data.slice(4, 8)]).toEqual([0, 0, 0, 0]);
  }));

test('a read that is longer than several segments is found again in BAM', async () => {
  const long = `long 0 1 1 9 4000000M * 0 0 ${'ACGT'.repeat(1e6)} *`;
  await open(['é 0 1 1 9 1M * 0 0 A I', long, 'z 0 1 2 9 1M * 0 0 A I'], (context) =>
    context.kind.writeNative(context, { names: ['all'], split: new Uint8Array(3) }, folder),
  );
  await runOnce(recipeSchema.parse({ source: { path: join(folder, 'all.bam') } }), async ({ dataset, job }) => {
    expect(await dataset.ids(Uint32Array.of(0, 1, 2), job)).toEqual(['é', 'long', 'z']);
    expect(await dataset.column('length', job)).toMatchObject({ values: Float64Array.of(1, 4e6, 1) });
  });
});

test('a template is a name within a sample, and reads with no name stand alone', () => {
  const reads = ['r a', 's a', 'r b', 'r c', '* a', '* a', 's a'].map((read) => read.split(' '));
  return open(
    reads.map(([name, group]) => `${name} 0 1 1 9 1M * 0 0 A I RG:Z:${group}`),
    async (context) => expect([...(await context.kind.kinship!(context)).families!]).toEqual([0, 1, 0, -1, -1, -1, 1]),
  );
});

test.each([
  ['a/1 b/1 a/2 b/2', [0, 1, 0, 1]],
  ['a.1 b.1 a.2 b.2', [0, 1, 0, 1]],
  ['r7_1 r8_1 r7_2 r8_2', [0, 1, 0, 1]],
  ['r.1/1 r.2/1 r.3/1 r.1/2 r.2/2', [0, 1, -1, 0, 1]],
  ['SRR9.1.1 SRR9.2.1 SRR9.1.2 SRR9.2.3', [0, 1, 0, 1]],
  ['a~1:N:0:ACGT b~1:N:0:ACGT a~2:N:0:ACGT', [0, -1, 0]],
  // These are running numbers.
  ['SRR9.1 SRR9.2 SRR9.1', [0, -1, 0]],
  ['read_1 read_2 read_3 read_1', [0, -1, -1, 0]],
  ['transcript/1 transcript/2 transcript/30 transcript/30', [-1, -1, 0, 0]],
])('the templates of %s', async (names, expected) => {
  const path = join(folder, 'names.sam');
  const lines = names.split(' ').map((name) => `${name.replace('~', ' ')}\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI\n`);
  writeFileSync(path, ['@HD\tVN:1.6\n', ...lines].join(''));
  await runOnce(recipeSchema.parse({ source: { path, includeUnmapped: true } }), async (context) =>
    expect([...(await context.kind.kinship!(context)).families!]).toEqual(expected),
  );
});

test('a deep pile over several segments is thinned only where it is deep, and its depth counts every read', () => {
  const read = (i: number, start: number) => `read${i} 0 1 ${start} 60 200M * 0 0 ${'ACGT'.repeat(50)} *`;
  const deep = Array.from({ length: 12_000 }, (_, i) => read(i, 1001));
  return open([read(-1, 3001), ...deep, read(-2, 11)], async (context) => {
    const { dataset, job } = context;
    expect(dataset.whole.parts.length).toBeGreaterThan(1);
    expect(await dataset.ids(Uint32Array.of(12_001, 0, 11_000, 0), job)).toEqual([
      'read-2',
      'read-1',
      'read10999',
      'read-1',
    ]);

    const region = { contig: 0, start: 0, end: 4096 };
    const { reads, total, thinned } = (await readQueries['reads.pileup'].answer(context, region)) as Pileup;
    expect(total).toBe(12_002);
    expect(Math.abs(reads.record.length - 300)).toBeLessThan(60);
    expect([reads.record[0], reads.record.at(-1)]).toEqual([0, 12_001]);
    expect(thinned).toEqual([992, 1216]);

    const exact = (await readQueries['reads.coverage'].answer(context, { region, bySplit: false })) as Depth;
    expect([999, 1000, 1199, 1200].map((position) => exact.layers[0][position])).toEqual([0, 12_000, 12_000, 0]);
    const [rough] = await readQueries['reads.overview'].answer(context, { regions: [region], bySplit: false });
    expect(rough.layers[0].reduce((sum, depth) => sum + depth * rough.binSize, 0)).toBe(12_002 * 200);
  });
});
