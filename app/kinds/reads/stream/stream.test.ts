import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { rowRange } from '../../../dataset/column.ts';
import { probeSource } from '../../../dataset/probe.ts';
import { runOnce } from '../../../document/document.ts';
import { type RecipeContext, recipeSchema } from '../../../recipe/schema.ts';
import { Job } from '../../../runtime/job.ts';
import { judgementOf } from '../../../steps/audit/verdict.ts';
import { splitOf } from '../../../steps/split/split.ts';
import { expectedReads } from '../source/limit.ts';
import { withSelected } from '../source/opening.ts';
import type { StreamedDataset } from './dataset.ts';

const folder = mkdtempSync(join(tmpdir(), 'stream-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Each read is its name, flag, contig, position, quality, and its mate's contig and position. */
function sam(name: string, reads: string[]): string {
  const header = ['a', 'b', 'c'].map((contig) => `@SQ SN:${contig} LN:9000000`);
  const lines = reads.map(
    (read) => `${read.split(' ', 5).join(' ')} 1M ${read.split(' ').slice(5).join(' ') || '* 0'} 0 A I`,
  );
  writeFileSync(join(folder, name), [...header, ...lines].join('\n').replaceAll(' ', '\t').replaceAll('~', ' '));
  return join(folder, name);
}

const many = (count: number, read: (i: number) => string): string[] => Array.from({ length: count }, (_, i) => read(i));

function run<T>(recipe: object, work: (context: RecipeContext) => Promise<T>): Promise<T> {
  return runOnce(recipeSchema.parse(recipe), work);
}

const ids = (source: object): Promise<string[]> =>
  run({ source }, ({ dataset, job }) => dataset.ids(rowRange(0, dataset.length), job));

test('a sample keeps mates together however they are named, grows with its share and changes with its seed', async () => {
  const forms = [(i: number) => `p${i}/`, (i: number) => `SRR1.${i}.`, (i: number) => `q${i}~`];
  const names = forms.flatMap((form) => many(1000, form));
  const reads = [1, 2].flatMap((mate) =>
    names.map((name) => `${name}${mate}${name.endsWith('~') ? ':N:0:AC' : ''} 0 a 1 9`),
  );
  const path = sam('named.sam', [...reads, ...many(1000, (i) => `* 0 a ${i + 1} 9`)]);
  const [tenth, half, other] = await Promise.all(
    [{ sample: 0.1 }, { sample: 0.5 }, { sample: 0.5, sampleSeed: 1 }].map((options) => ids({ path, ...options })),
  );
  const stems = half.filter((id) => id !== '*').map((id) => id.replace(/[12](:N:0:AC)?$/, ''));
  expect(stems.slice(0, stems.length / 2)).toEqual(stems.slice(stems.length / 2));
  // Each is within four standard deviations of a binomial's mean.
  expect(Math.abs(stems.length / 2 - 1500)).toBeLessThan(110);
  expect(Math.abs(half.length - stems.length - 500)).toBeLessThan(64);
  const inHalf = new Set(half.filter((id) => id !== '*'));
  expect(Math.abs(other.filter((id) => inHalf.has(id)).length / 2 - 750)).toBeLessThan(95);
  expect(tenth.filter((id) => !inHalf.has(id) && id !== '*')).toEqual([]);
  // Saved recipes depend on these.
  expect(tenth.slice(0, 4)).toMatchInlineSnapshot(`
    [
      "p33/1",
      "p42/1",
      "p68/1",
      "p72/1",
    ]
  `);
});

test('sizes are shares of the reads, and pins that fill a split keep it to themselves', async () => {
  const blocks = [800, ...new Array<number>(20).fill(10)];
  const reads = blocks.flatMap((count, block) => many(count, (i) => `r${block}x${i} 0 a ${100 * block + 1} 9`));
  const source = { path: sam('lumpy.sam', reads), stream: 'block', blockSize: 100 };
  const free = await run({ source }, splitOf);
  expect(free.sizes).toEqual({ train: 800, valid: 100, test: 100, dropped: 0 });
  expect((await run({ source, split: { seed: 1 } }, splitOf)).split).not.toEqual(free.split);

  const pins = [{ records: [[0, 1]], split: 'test' }];
  const pinned = await run({ source, split: { pins, fractions: [0.5, 0.5] } }, splitOf);
  expect(pinned.sizes).toEqual({ train: 200, valid: 0, test: 800, dropped: 0 });
  const whole = await run({ source, split: { groupBy: 'chromosome' } }, splitOf);
  expect(whole.warnings[0]).toMatch(/are empty: each group of "chromosome" stays whole, and there is only one/);
});

test('reads that are tied in too many ways to remember are counted in a second pass', async () => {
  const pairs = many(30_000, (i) => `${1 + (i % 200)} ${1 + Math.floor(i / 200)}`).map((pair) => pair.split(' '));
  const source = {
    path: sam(
      'first.sam',
      pairs.map(([a, b], i) => `r${i} 65 a ${a} 9 b ${b}`),
    ),
    morePaths: [
      sam('none.sam', []),
      sam(
        'second.sam',
        pairs.map(([a, b], i) => `r${i} 129 b ${b} 9 a ${a}`),
      ),
    ],
  };
  await run({ source: { ...source, stream: 'block', blockSize: 1 } }, async (context) => {
    expect((context.dataset as StreamedDataset).tally.lots).toBeUndefined();
    const { split, sizes, dropped } = await splitOf(context);
    const { outcome, unchecked } = (await judgementOf(context)).verdict;
    expect([outcome, unchecked[1]]).toEqual(['sound', expect.stringMatching(/beyond a sample of 7,\d{3} templates/)]);
    const together = (part: number): number =>
      pairs.filter(([a, b]) => split[Number(a) - 1] === part && split[199 + Number(b)] === part).length;
    const kept = [0, 1, 2].map((part) => 2 * together(part));
    expect([sizes.train, sizes.valid, sizes.test]).toEqual(kept);
    expect(dropped).toEqual([{ reason: 'has a mate in another split', count: 60_000 - kept[0] - kept[1] - kept[2] }]);
  });
});

test('mates that only their names link make the verdict doubtful', async () => {
  const stream = async (name: string, reads: string[]) =>
    (await run({ source: { path: sam(name, reads), stream: 'contig' }, split: { folds: 2 } }, judgementOf)).verdict;
  const { outcome, doubts } = await stream('apart.sam', ['p/1 0 a 1 9', 'q/1 0 a 1 9', 'p/2 0 b 1 9', 'r/2 0 b 1 9']);
  expect([outcome, doubts]).toEqual(['doubtful', [expect.stringMatching(/^Of 3 templates .* parts 1 \(first p\)/)]]);
  const numbered = await stream('numbered.sam', ['r_1 0 a 1 9', 'r_3 0 a 1 9', 'r_2 0 b 1 9', 'r_4 0 b 1 9']);
  expect(numbered).toMatchObject({ outcome: 'sound', unchecked: [expect.stringContaining('repeats')] });
});

test('the index tells how many reads a selection has, before any pass', async () => {
  const reads = ['a', 'b'].flatMap((contig, k) =>
    many(4000 * (k + 1), (i) => `${contig}${i} 0 ${contig} ${1 + 100 * i} ${i % 4 === 0 ? 60 : 0}`),
  );
  await run({ source: { path: sam('sorted.sam', reads) } }, (context) =>
    context.kind.writeNative(context, { names: ['sorted'], split: new Uint8Array(reads.length) }, folder),
  );
  const [path, job] = [join(folder, 'sorted.bam'), new Job()];
  async function expected(options: object): Promise<[number, boolean]> {
    const probes = [await probeSource(path)];
    const found = await withSelected(probes, { path, ...options }, job, ({ files, selection }) =>
      expectedReads(files, selection, job),
    );
    await found.close();
    return [found.reads, found.exact];
  }
  const near = (count: number) => expect.toSatisfy((reads: number) => Math.abs(reads / count - 1) < 0.15);
  expect(await expected({})).toEqual([12_000, true]);
  expect(await expected({ contigs: ['b', 'c'] })).toEqual([8000, true]);
  expect(await expected({ sample: 0.5 })).toEqual([6000, false]);
  expect(await expected({ region: 'b:1-400000' })).toEqual([near(4000), false]);
  expect(await expected({ minMapq: 20 })).toEqual([near(3000), false]);
});

test.each([
  [{ source: { contigs: ['A'] } }, 'has no contig "A". Did you mean "a"?'],
  [{ source: { contigs: ['a'], region: 'b' } }, 'is on none of --contigs'],
  [{ source: { sampleSeed: 1 } }, '--sample-seed is the seed of --sample'],
  [{ source: { blockSize: 5 } }, 'only with --stream block'],
  [{ source: { stream: 'contig', blockSize: 5 } }, 'keeps each contig whole'],
  [{ source: { stream: 'block' }, split: { blockSize: 5 } }, 'is an option of the source'],
  [{ source: { stream: 'contig', tags: ['HP'] } }, '--tags needs each read'],
  [{ source: { stream: 'contig' }, encoding: { labels: ['chromosome'] } }, '--labels needs each read'],
  [{ source: { stream: 'contig' }, split: { stratify: ['mapq'] } }, '--stratify needs each read'],
  [{ source: { stream: 'contig' }, split: { clean: true } }, '--clean needs each read'],
  [{ source: { stream: 'contig' }, split: { method: 'ordered' } }, '--method ordered needs each read'],
  [{ source: { stream: 'contig' }, split: { method: 'column' } }, 'must be a table of the contigs'],
  [{ source: { stream: 'contig' }, split: { groupBy: 'sample' } }, 'which have no column "sample"'],
  [{ source: { stream: 'block' }, filters: [{ column: 'mapq', min: 9 }] }, 'which have no column "mapq"'],
])('%j is refused', async (recipe, message) => {
  const path = sam('one.sam', ['r 0 a 1 9']);
  await expect(run({ ...recipe, source: { path, ...recipe.source } }, splitOf)).rejects.toThrow(message);
});
