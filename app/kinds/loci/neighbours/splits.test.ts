import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { DROPPED } from '../../../dataset/assignment.ts';
import { sourceOfPaths } from '../../../dataset/several/names.ts';
import { OpenDocument } from '../../../document/document.ts';
import { recipeSchema, type SourceOptions, type SplitOptions } from '../../../recipe/schema.ts';
import { inlineMachine, Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { randomSplitWarnings } from '../../../steps/audit/atRandom.ts';
import { auditOf } from '../../../steps/audit/audit.ts';
import { judgementIf } from '../../../steps/audit/verdict.ts';
import { partedPairs, times } from '../../../steps/split/madeUp.testing.ts';
import { reasonFor, splitOf } from '../../../steps/split/split.ts';
import { opposite, randomText } from '../../residues/neighbours/families.testing.ts';
import type { LocusContext } from '../dataset.ts';
import { pairOf } from './pair.ts';

const folder = mkdtempSync(join(tmpdir(), 'aliquot-splits-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name: string, lines: (string | number)[][]): string {
  writeFileSync(join(folder, name), lines.map((line) => `${line.join('\t')}\n`).join(''));
  return join(folder, name);
}

const LENGTH = 200;
const [TRAIN, VALID, TEST] = [0, 1, 2];
const random = seededRandom(9);
// On each of ten contigs lie ten couples of peaks, 150 bases apart. Each contig begins with the other strand of the
// last one's second couple, so those four peaks are two pairs of paralogues.
const contigs = times(10, () => randomText(20_000, 'ACGT', random));
const COPY = 350;
contigs.forEach((text, i) => {
  if (i > 0)
    contigs[i] = text.slice(0, 900) + opposite(contigs[i - 1].slice(2900, 2900 + COPY)) + text.slice(900 + COPY);
});
const peaks = times(200, (row) => ({
  contig: Math.floor(row / 20),
  centre: 1000 + 2000 * ((row % 20) >> 1) + 150 * (row % 2),
}));
const lines = peaks.map(({ contig, centre }, row) => [`chr${contig + 1}`, centre - 10, centre + 10, `p${row}`]);
const reference = save(
  'g.fa',
  contigs.flatMap((text, i) => [[`>chr${i + 1}`], [text]]),
);
const bed = save('peaks.bed', lines);

const overlap = (a: number, b: number): boolean => a >> 1 === b >> 1;
const paralogous = (a: number, b: number): boolean => (a % 20 === 2 && b === a + 19) || (a % 20 === 3 && b === a + 17);
const neighbours = (a: number, b: number): boolean => overlap(a, b) || paralogous(a, b);

async function run<T>(
  work: (context: LocusContext) => Promise<T>,
  split: SplitOptions,
  source: Partial<SourceOptions> = {},
  stages: string[] = [],
): Promise<T> {
  const recipe = recipeSchema.parse({ source: { path: bed, reference, length: LENGTH, fai: false, ...source }, split });
  const document = new OpenDocument(() => undefined);
  const job = new Job(inlineMachine(), ({ stage }) => stages.push(stage));
  return document
    .run(recipe, job, (context) => work(context as unknown as LocusContext))
    .finally(() => document.close());
}

const contigsIn = (split: Uint8Array, part: number): number[] => [
  ...new Set(peaks.filter((_, row) => split[row] === part).map(({ contig }) => contig + 1)),
];

describe('named contigs', () => {
  test('are their splits exactly, by either name', async () => {
    const { split, warnings, description } = await run(splitOf, {
      testContigs: ['1', 'chr8'],
      validContigs: ['chr10'],
    });
    expect([TRAIN, VALID, TEST].map((part) => contigsIn(split, part))).toEqual([[2, 3, 4, 5, 6, 7, 9], [10], [1, 8]]);
    expect(warnings).toEqual([]);
    expect(description).toBe('Records were split by contig, with chr10 as valid, and 1 and chr8 as test.');
  });

  test('get no others, however few they are, and the rest is divided as asked', async () => {
    const { split, sizes } = await run(splitOf, { testContigs: ['chr3'], fractions: [0.4, 0.2, 0.4] });
    expect(contigsIn(split, TEST)).toEqual([3]);
    expect(sizes).toEqual({ train: 120, valid: 60, test: 20, dropped: 0 });
  });

  test.each<[SplitOptions, RegExp]>([
    [{ testContigs: ['chr11'] }, /no contig "chr11"/],
    [{ testContigs: ['chr1'], validContigs: ['1'] }, /named for both/],
    [{ testContigs: ['chr1'], method: 'leak-free' }, /belong to the group method/],
    [{ testContigs: ['chr1'], folds: 5 }, /cannot make folds/],
    [{ testContigs: ['chr1'], validContigs: ['chr2'], fractions: [0.8, 0.2] }, /decide the sizes/],
    [{ testContigs: times(10, (i) => `${i + 1}`) }, /nothing to train on/],
    [{ testContigs: ['chr1'], pins: [{ records: [[0, 20]], split: 'dropped' }] }, /no interval to put in test/],
  ])('are refused in %j', (split, message) => expect(run(splitOf, split)).rejects.toThrow(message));
});

describe('the audit', () => {
  test('counts the overlaps and the paralogues that a split at random parts, each apart', async () => {
    const { split } = await run(splitOf, { method: 'random' });
    const audit = await run(auditOf, { method: 'random' });
    expect(audit.sizes).toEqual({ train: 160, valid: 20, test: 20, dropped: 0 });
    expect(audit.leakage.crossPairs).toBe(partedPairs(split, neighbours).length);
    const exposed = (related: typeof overlap): number =>
      partedPairs(split, related).filter(([a, b]) => split[a] + split[b] === TRAIN + TEST).length;
    expect(exposed(overlap) * exposed(paralogous)).toBeGreaterThan(0);
    expect(audit.exposed[1]).toMatchObject({ overlapping: exposed(overlap), similar: exposed(paralogous) });
    expect(audit.worstOverlaps?.[0].similarity).toBe(0.25);
  });

  test('shows what a held-out contig leaves behind, which --clean drops from train alone', async () => {
    const named = { testContigs: ['chr5'], validContigs: ['chr6'] };
    const audit = await run(auditOf, named);
    expect(audit.exposed.map(({ overlapping, similar }) => [overlapping, similar])).toEqual([
      [0, 2],
      [0, 2],
    ]);
    expect(audit.warnings.join()).toMatch(/4 of 40 held-out .* add --clean/);
    const { split, sizes } = await run(splitOf, { ...named, clean: true });
    expect(partedPairs(split, neighbours)).toEqual([]);
    expect(sizes).toEqual({ train: 156, valid: 18, test: 20, dropped: 6 });
  });

  test('takes a split from files, and the whole stored extent for the window', async () => {
    const files = ['train', 'test'].map((name, side) =>
      save(
        `${name}.bed`,
        lines.filter((_, row) => row % 2 === side),
      ),
    );
    const overlapping = async (shape: Partial<SourceOptions>) =>
      (await run(auditOf, { method: 'column' }, { ...sourceOfPaths(files), ...shape })).exposed[0].overlapping;
    expect(await overlapping({ length: 150 })).toBe(0);
    expect(await overlapping({ length: 150, jitter: 1 })).toBe(100);
    expect(await overlapping({ length: 100, trackLength: 152 })).toBe(100);
  });

  test('says that sequence was not compared if there is no reference', async () => {
    const { verdict, definition } = await run(auditOf, { method: 'leak-free' }, { reference: undefined });
    expect([verdict.outcome, definition]).toEqual(['sound', 'Neighbours have overlapping windows.']);
    expect(verdict.unchecked).toEqual(['shared sequence, as in paralogues, since there is no --reference']);
    await expect(run(splitOf, { threshold: 0.9 }, { reference: undefined })).rejects.toThrow(/not compared/);
  });
});

test.each<SplitOptions>([{}, { threshold: 1 }, { folds: 5 }, { pins: [{ records: [[2, 3]], split: 'test' }] }])(
  'leak-free with %j parts no neighbours, and drops nothing',
  async (options) => {
    const { split, sizes, warnings } = await run(splitOf, { method: 'leak-free', ...options });
    expect([partedPairs(split, neighbours), sizes.dropped, warnings]).toEqual([[], 0, []]);
    if (options.pins) expect(split[21]).toBe(TEST);
  },
);

test("the user's own neighbours take the place of shared sequence, and overlaps still count", async () => {
  const id = (row: number): string => `${lines[row][0]}:${Number(lines[row][1]) + 1}-${lines[row][2]}`;
  const given = save(
    'pairs.tsv',
    times(100, (row) => [id(row), id(row + 100), 0.9]),
  );
  for (const source of [{}, { reference: undefined }]) {
    const { split } = await run(splitOf, { method: 'leak-free', neighbours: given }, source);
    expect(partedPairs(split, (a, b) => overlap(a, b) || b === a + 100)).toEqual([]);
  }
});

test('no window lies across a border between blocks of different splits', async () => {
  const blockSize = 3000;
  const { split, dropped } = await run(splitOf, { groupBy: 'block', blockSize });
  const blocks = peaks.map(({ contig, centre }) =>
    [-100, 99].map((to) => 10 * contig + Math.floor((centre + to) / blockSize)),
  );
  expect(partedPairs(split, (a, b) => blocks[a].some((block) => blocks[b].includes(block)))).toEqual([]);
  expect(dropped.map(({ reason }) => reason)).toEqual(['straddles a border between splits']);
});

test.each<SplitOptions>([{ groupBy: 'contig' }, { groupBy: 'block' }, { testContigs: ['1'] }, {}])(
  'no sequence is searched for %j unless that is asked for',
  async (options) => {
    const searches = async (wanted: boolean): Promise<boolean> => {
      const stages: string[] = [];
      const asExport = async (context: LocusContext) => [
        await judgementIf(context, wanted),
        await randomSplitWarnings(context, await splitOf(context)),
      ];
      await run(asExport, options, { background: 1 }, stages);
      return stages.includes('Finding seeds');
    };
    expect([await searches(false), await searches(true)]).toEqual([false, true]);
  },
);

test.each<SplitOptions>([
  { method: 'random' },
  { method: 'leak-free' },
  { method: 'leak-free', folds: 3 },
  { method: 'ordered' },
  { groupBy: 'contig' },
  { groupBy: 'block', blockSize: 5000 },
  { testContigs: ['chr2'], clean: true },
])('with %j, background follows its peak without leaking, and moves no peak', async (options) => {
  const { made, loci, families } = await run(
    async (context) => ({ made: await splitOf(context), ...context.dataset }),
    { ...options, stratify: [] },
    { background: 2 },
  );
  const { split } = made;
  expect(split.subarray(0, 200)).toEqual((await run(splitOf, { ...options, stratify: [] })).split);
  const background = times(split.length - 200, (i) => 200 + i);
  const kept = background.filter((row) => split[row] !== DROPPED);
  expect(kept.length).toBeGreaterThan(250);
  if (options.blockSize) {
    const blockOf = (row: number): string => `${loci.contig[row]} ${Math.floor(loci.centre[row] / 5000)}`;
    expect(partedPairs(split, (a, b) => blockOf(a) === blockOf(b))).toEqual([]);
    // Each split keeps about two for a peak, however small it is.
    for (const part of [TRAIN, VALID, TEST]) {
      const [own, drawn] = [split.subarray(0, 200), split.subarray(200)].map(
        (some) => some.filter((one) => one === part).length,
      );
      expect(drawn / own).toBeGreaterThan(1.5);
    }
  } else expect(kept.filter((row) => split[row] !== split[families?.[row] ?? -1])).toEqual([]);
  for (const row of background) if (split[row] === DROPPED) expect(reasonFor(made, row)).toMatch(/^is background/);
  if (options.method === 'random') return expect(kept).toEqual(background);
  const near = (a: number, b: number): boolean =>
    loci.contig[a] === loci.contig[b] && Math.abs(loci.centre[a] - loci.centre[b]) < LENGTH;
  expect(partedPairs(split, near)).toEqual([]);
});

test('two loci are shown with their overlap, or with what they share and where', async () => {
  const [couple, copies] = await run((context) => Promise.all([pairOf(context, 0, 1), pairOf(context, 21, 2)]), {});
  expect(couple).toMatchObject({ overlap: 50, matches: [] });
  expect(copies).toEqual({
    windows: [
      { contig: 'chr2', start: 1050, end: 1250 },
      { contig: 'chr1', start: 2900, end: 3100 },
    ],
    overlap: 0,
    matches: [{ first: [1050, 1250], second: [2900, 3100], opposite: true, identity: 1 }],
  });
});
