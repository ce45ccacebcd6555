import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { DROPPED } from '../../../dataset/assignment.ts';
import { runOnce } from '../../../document/document.ts';
import { exportBundle, InputError, type OpenOptions, openSource, splitSource } from '../../../index.ts';
import { readSavedRecipe } from '../../../recipe/saved.ts';
import { recipeSchema } from '../../../recipe/schema.ts';
import { Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { packagePath } from '../../../runtime/resources.ts';
import { settledRecipe } from '../../../steps/bundle/settle.ts';
import { splitOf } from '../../../steps/split/split.ts';

const folder = mkdtempSync(join(tmpdir(), 'aliquot-loci-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name: string, content: string | Uint8Array): string {
  const path = join(mkdtempSync(join(folder, 'in')), name);
  writeFileSync(path, content);
  return path;
}

const random = seededRandom(5);
/** GC content rises and falls every 20,000 bases. */
const bases = (length: number): string =>
  Array.from(
    { length },
    (_, at) => (random() < 0.3 + (at % 20_000) / 50_000 ? 'GC' : 'AT')[Number(random() < 0.5)],
  ).join('');
const contigs: Record<string, string> = {
  chr1: bases(200_000),
  chr2: `${'N'.repeat(5000)}${bases(95_000)}`,
  chrM: bases(150),
};
const reference = save(
  'g.fa',
  Object.entries(contigs)
    .map(([name, letters]) => `>${name}\n${letters}\n`)
    .join(''),
);
const tabbed = (...rows: (string | number)[][]): string => rows.map((row) => `${row.join('\t')}\n`).join('');

async function open(paths: string | string[], options: OpenOptions = {}) {
  const source = await openSource(paths, { reference, cache: false, ...options });
  try {
    const records = await Promise.all(source.columns.map(async ({ name }) => [name, await source.column(name)]));
    const dropped = Object.fromEntries((await source.unreadable()).map(({ index, reason }) => [index, reason]));
    const { kind, facts, labels, warnings } = source;
    return { kind, facts, labels, dropped, said: warnings.join('\n'), ...Object.fromEntries(records) };
  } finally {
    await source.close();
  }
}

describe('the centre', () => {
  const peak = (summit: number, rest: (string | number)[] = ['p', 5, '.', 1.5, -1, 2]) => [
    'chr1',
    1000,
    1301,
    ...rest,
    summit,
  ];

  test.each([
    ['of a BED interval is its middle, rounded down', 'a.bed', tabbed(['chr1', 1000, 1301], ['chr1', 7, 7]), [1150, 7]],
    [
      'of a narrowPeak is its summit, if it has one',
      'a.narrowPeak',
      tabbed(peak(0), peak(-1), peak(300)),
      [1000, 1150, 1300],
    ],
    ['is the summit whatever the file is called', 'peaks.txt', tabbed(peak(40)), [1040]],
    ['is the summit where the other fields are dots', 'a.bed', tabbed(peak(40, Array(6).fill('.'))), [1040]],
    [
      'is not a tenth column of labels',
      'a.bed',
      tabbed(peak(1, Array(6).fill('x')), peak(0, Array(6).fill('y'))),
      [1150, 1150],
    ],
    ['of a broadPeak is its middle', 'a.broadPeak', tabbed(peak(40).slice(0, 9)), [1150]],
    [
      "counts from 1 in MACS's table",
      'a.xls',
      tabbed(['chr', 'start', 'end', 'length', 'abs_summit'], ['chr1', 1001, 1301, 301, 1041]),
      [1040],
    ],
  ])('%s', async (_, name, content, centres) => {
    expect((await open(save(name, content), { length: 10 })).centre).toEqual(centres);
  });

  test('can be chosen, and a summit outside its peak is refused', async () => {
    const path = save('a.narrowPeak', tabbed(peak(40), peak(400)));
    await expect(open(path)).rejects.toThrow(/summits .* do not all lie in their intervals/);
    expect((await open(path, { centre: 'middle' })).centre).toEqual([1150, 1150]);
    await expect(open(save('a.bed', 'chr1\t1\t9\n'), { centre: 'summit' })).rejects.toThrow(/has no summits/);
  });
});

test('a saved recipe holds the length and the centre that were guessed, unless the files differ in it', async () => {
  const peaks = save('a.narrowPeak', 'chr1\t1000\t1300\tp\t5\t.\t1\t1\t1\t40\n');
  const saved = async (morePaths?: string[]) => {
    const recipe = recipeSchema.parse({ source: { path: peaks, morePaths } });
    const { length, centre } = (await runOnce(recipe, settledRecipe)).source;
    return { length, centre };
  };
  expect(await saved()).toEqual({ length: 300, centre: 'summit' });
  expect(await saved([save('b.bed', 'chr1\t5000\t5200\n')])).toEqual({ length: 1000, centre: undefined });
});

test('a window must fit its contig, with its tracks and its margin', async () => {
  const path = save('a.bed', tabbed(...[49, 50, 99, 100].map((at) => ['chrM', at, at + 1])));
  const leaves = 'has a window that leaves its contig';
  for (const shape of [{ length: 101 }, { length: 1, trackLength: 101 }, { length: 91, jitter: 5 }]) {
    expect((await open(path, shape)).dropped).toEqual({ 0: leaves, 3: leaves });
  }
  expect((await open(path, { length: 100 })).dropped).toEqual({ 0: leaves });
});

test('the length is that of the intervals if they agree, and otherwise a guess that is printed', async () => {
  expect((await open(save('a.bed', 'chr1\t0\t600\nchr1\t900\t1500\n'))).facts.length).toBe(600);
  const { facts, said } = await open(save('a.bed', 'chr1\t5000\t5600\nchr1\t900\t1501\n'));
  expect([facts.length, said]).toEqual([1000, expect.stringMatching(/1,000 bases/)]);
});

test('a header names the columns, and its numbers are the labels', async () => {
  const read = await open(
    save('a.tsv.gz', gzipSync(tabbed(['chrom', 'start', 'end', 'k562', 'gc'], ['chr1', 0, 100, 1.5, 'x']))),
  );
  expect(read).toMatchObject({ kind: 'loci', labels: ['k562'], k562: [1.5], file_gc: ['x'] });
  expect(read.gc).toEqual([contigs.chr1.slice(0, 100).replace(/[AT]/g, '').length / 100]);
});

test('a table with sequences beside its coordinates is still one of sequences', async () => {
  const path = save('a.tsv', tabbed(['chrom', 'start', 'end', 'sequence'], ['chr1', 0, 30, bases(30)]));
  expect((await open(path, { reference: undefined })).kind).toBe('sequences');
});

describe('contigs', () => {
  test('are found under the other convention, with a notice', async () => {
    const { contig, said } = await open(save('a.bed', '1\t0\t100\nMT\t0\t100\n'));
    expect([contig, said]).toEqual([['chr1', 'chrM'], expect.stringMatching(/"1" is read as "chr1"/)]);
  });

  test('that end before the intervals show another assembly', async () => {
    const beyond = tabbed(...[1, 2, 3, 4].map((i) => ['chr2', 1e5 * i, 1e5 * i + 100]));
    await expect(open(save('a.bed', `chr1\t0\t100\n${beyond}`))).rejects.toThrow(
      /past the end of chr2, at 100,000. Check .* one assembly/,
    );
  });

  test('can be chosen, and those of other lines need not be in the reference', async () => {
    const path = save('a.bed', tabbed(...['chr7', 'chr8', 'chr9', 'chr2', 'chr1'].map((name) => [name, 9000, 9100])));
    await expect(open(path)).rejects.toThrow(/"chr7", which is not in g.fa/);
    expect((await open(path, { contigs: ['2'] })).contig).toEqual(['chr2']);
    expect((await open(path, { region: '1:9100-9200' })).contig).toEqual(['chr1']);
    expect((await open(path, { region: 'chr1:9101-9200' })).contig).toEqual([]);
  });

  test('are those that the files name, if there is no reference', async () => {
    const paths = [
      save('a.bed', 'scaffold_9\t0\t100\n2L\t0\t100\n'),
      save('b.bed', 'seqnames\tstart\tend\nchr2L\t0\t100\nq\t0\t100\n'),
    ];
    expect((await open(paths, { reference: undefined })).contig).toEqual(['scaffold_9', '2L', '2L', 'q']);
  });
});

test('with no reference, odd names of contigs do not change how the columns are read', async () => {
  const path = save('a.csv', '"","seqnames","start","end","width"\n"1","2L",100,200,100\n"2","2L",300,400,100\n');
  expect(await open(path, { reference: undefined })).toMatchObject({ contig: ['2L', '2L'], start: [100, 300] });
});

test('a file of one strand joins one of both', async () => {
  const line = (strand: string) => ['chr1', 0, 100, 'a', 0, strand];
  const paths = [save('a.bed', tabbed(line('-'), line('.'))), save('b.bed', tabbed(line('+'), line('-')))];
  expect((await open(paths)).strand).toEqual(['-', null, '+', '-']);
});

test("with no reference, loci past the ends that a track states are another assembly's", async () => {
  const tracks = [packagePath('resources/samples/synthetic-binding.bw')];
  const opening = open(save('a.bed', 'chr1\t900000\t900100\n'), { reference: undefined, tracks });
  await expect(opening).rejects.toThrow(/1 of the loci in a.bed lie past the ends that the tracks state/);
});

test('tracks of one name are told apart by their folders when a bundle is made again', async () => {
  const tracks = [1, 2].map((value) => save('a.bedGraph', `chr1\t0\t9\t${value}\n`));
  const [path, out] = [save('a.bed', 'chr1\t0\t100\n'), join(folder, 'namesakes')];
  await exportBundle({ source: { path, tracks } }, { out, cache: false });
  const { recipe } = await readSavedRecipe(out, [path, folder], new Job());
  expect(recipe.source.tracks).toEqual(tracks);
});

test('a margin does not raise the sequence that two loci must share', async () => {
  const copy = bases(200);
  const genome = save('twice.fa', ['a', 'b'].map((name) => `>${name}\n${bases(400)}${copy}${bases(400)}\n`).join(''));
  const source = await openSource(save('a.bed', 'a\t400\t600\nb\t400\t600\n'), {
    reference: genome,
    jitter: 400,
    cache: false,
  });
  const { dropped } = await splitSource(source, { testContigs: ['b'], fractions: [0.5, 0.5], clean: true });
  await source.close();
  expect(dropped).toEqual([{ index: 0, reason: 'has a neighbour in test' }]);
});

test('tiles are whole, from the start of each contig or of the region', async () => {
  const tiles = await open(reference, { reference: undefined, tile: 70_001, stride: 60_000 });
  expect(tiles).toMatchObject({
    contig: ['chr1', 'chr1', 'chr1', 'chr2'],
    start: [0, 60_000, 120_000, 0],
    dropped: {},
  });
  expect(tiles.said).toMatch(/1 contig is shorter/);
  expect((await open(reference, { tile: 50, region: 'chrM:11-149' })).end).toEqual([60, 110]);
});

test('the blacklist drops a window that touches it by one base, and the split says so', async () => {
  const blacklist = save('black.bed', 'chrUn\t1\t9\n1\t199\t200\n1\t500\t600\n1\t550\t601\n');
  const source = await openSource(reference, { tile: 100, region: 'chr1:1-2000', blacklist, cache: false });
  expect((await splitSource(source, { method: 'random' })).dropped).toEqual(
    [1, 5, 6].map((index) => ({ index, reason: 'touches the blacklist' })),
  );
  await source.close();
  await expect(open(reference, { tile: 100, blacklist: save('b.bed', 'X\t1\t9\n') })).rejects.toThrow(
    /no interval on any contig/,
  );
});

test('a record has the sequence of its window on its own strand, without the margin, and the coverage under it', async () => {
  const path = save(
    'a.bed',
    tabbed(['chr1', 100, 104, 'a', 0, '-'], ['chr1', 0, 1, 'b', 0, '+'], ['chr1', 100, 104, 'c', 0, '+']),
  );
  const tracks = [save('a.bedGraph', 'chr1\t99\t101\t2.5\n')];
  const source = await openSource(path, { kind: 'loci', reference, tracks, length: 4, jitter: 2, cache: false });
  const [minus, off, plus] = await source.take([0, 1, 2]);
  await source.close();
  const oneHot = Array.from(contigs.chr1.slice(100, 104), (base) =>
    Array.from('ACGT', (one) => Number(one === base)),
  ).flat();
  expect(plus.data.sequence).toEqual({ dtype: 'float32', shape: [4, 4], data: Float32Array.from(oneHot) });
  expect(minus.data.sequence?.data).toEqual(Float32Array.from(oneHot).reverse());
  expect([plus, minus].map(({ data }) => data.coverage?.data)).toEqual([
    Float32Array.of(2.5, 0, 0, 0),
    Float32Array.of(0, 0, 0, 2.5),
  ]);
  expect(off).toMatchObject({ data: {}, metadata: { index: 1, contig: 'chr1', start: 0, end: 1, name: 'b' } });
});

describe('background', () => {
  const places = Object.entries({ chr1: 190, chr2: 90 }).flatMap(([contig, end]) =>
    Array.from({ length: end / 10 }, (_, i) => [
      contig,
      8000 + 10_000 * i + 500 * (i % 7),
      8400 + 10_000 * i + 500 * (i % 7),
    ]),
  );
  const peaks = save('peaks.bed', tabbed(...places));
  const blacklist = save('black.bed', 'chr1\t20000\t27000\n');

  test('has the GC content of its peaks on each contig, and touches no peak, blacklist, N or other background', async () => {
    const { contig, start, end, is_peak, labels } = await open(peaks, { background: 2, blacklist });
    const all = (contig as string[]).map((on, i) => ({
      on,
      from: start[i],
      to: end[i],
      isPeak: is_peak[i],
      letters: contigs[on].slice(start[i], end[i]),
    }));
    const drawn = all.filter(({ isPeak }) => !isPeak);
    expect([labels, drawn.length]).toEqual([['is_peak'], 2 * places.length]);
    for (const one of drawn) {
      const touched = [...all, { on: 'chr1', from: 20_000, to: 27_000 }].filter(
        ({ on, from, to }) => on === one.on && from < one.to && one.from < to,
      );
      expect([touched, one.letters]).toEqual([[one], expect.stringMatching(/^[ACGT]{400}$/)]);
    }
    for (const name of ['chr1', 'chr2']) {
      const [theirs, own] = [1, 0].map((label) => {
        const letters = all.flatMap((one) => (one.on === name && one.isPeak === label ? one.letters : [])).join('');
        return letters.replace(/[AT]/g, '').length / letters.length;
      });
      expect(Math.abs(own - theirs)).toBeLessThan(0.01);
    }
  });

  test("passes a filter on a peak's column if its peak does", async () => {
    const path = save('scored.bed', tabbed(...places.map((place, i) => [...place, 'p', i])));
    const recipe = { source: { path, reference, background: 1 }, filters: [{ column: 'score', max: 9 }] };
    const { split } = await runOnce(recipeSchema.parse(recipe), splitOf);
    const kept = [...split.keys()].filter((row) => split[row] !== DROPPED);
    expect([kept.filter((row) => row < places.length).length, kept.length]).toEqual([10, 20]);
  });

  test('follows its seed, and says when there is too little room', async () => {
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map((backgroundSeed) => open(peaks, { background: 1, backgroundSeed })),
    );
    expect(again.start).toEqual(first.start);
    expect(other.start).not.toEqual(first.start);
    expect((await open(peaks, { background: 50 })).said).toMatch(
      /Only \d+ of 1,400 background loci fit[^]*which a model can use/,
    );
  });

  test("is in its peak's file, and is written beside that file's own lines", async () => {
    const header = '# made up\nchrom\tstart\tend\tnote\n';
    const files = ['chr1', 'chr2'].map((name) =>
      tabbed(...places.filter(([on]) => on === name).map((place) => [...place, ''])),
    );
    const [path, other] = ['train.bed', 'test.bed'].map((name, i) => save(name, header + files[i]));
    const out = join(folder, 'native');
    const source = { path, morePaths: [other], reference, background: 1 };
    await exportBundle(
      { source, split: { fileSplits: ['train', 'test'] }, encoding: { format: 'native' } },
      { out, cache: false },
    );
    const read = (name: string): string => readFileSync(join(out, name), 'utf8');
    expect([read('train.bed'), read('test.bed')]).toEqual(files.map((lines) => header + lines));
    expect(read('test.background.narrowPeak')).toMatch(/^(chr2\t\d+\t\d+\t.\t0\t.\t0\t-1\t-1\t200\n){9}$/);
    expect(readdirSync(out).filter((name) => name.startsWith('valid'))).toEqual([]);
  });
});

test.each([
  [reference, { kind: 'loci' }, /holds sequences, not loci/],
  [reference, { tile: 100, background: 1 }, /--background is for a file of peaks/],
  [save('a.bed', 'chr1\t0\t100\n'), { tile: 100 }, /a.bed is not one/],
  [save('a.bed', 'chr1\t0\t100\n'), { stride: 100 }, /--stride needs --tile/],
  [save('a.bed', 'chr1\t0\t100\n'), { candidates: true }, /a.bed holds none/],
  [save('a.bed', 'chr1\t0\t100\n'), { background: 1, reference: undefined }, /--background needs --reference/],
] as const)('an option that cannot be followed is refused (%#)', async (path, options, message) => {
  await expect(open(path, options)).rejects.toThrow(message);
});

test('a folder gives its loci only if it holds nothing that they could describe', async () => {
  const both = join(folder, 'both');
  mkdirSync(both);
  writeFileSync(join(both, 'a.bed'), 'chr1\t0\t100\n');
  writeFileSync(join(both, 'notes.txt'), 'Called twice.\n');
  expect((await open(both, { reference: undefined })).kind).toBe('loci');
  writeFileSync(join(both, 'b.fa'), '>a\nACGT\n');
  expect((await open(both, { reference: undefined })).kind).toBe('sequences');
});

test('a damaged file of peaks opens, or fails with a clean error', async () => {
  const whole = Buffer.from(
    tabbed(...[1, 2, 3, 4, 5].map((i) => ['chr1', 1000 * i, 1000 * i + 300, 'p', 5, '-', 1.5, -1, 2, 40])),
  );
  for (let seed = 0; seed < 40; seed++) {
    const [next, damaged] = [seededRandom(seed), Buffer.from(whole)];
    for (let i = 0; i <= seed % 4; i++)
      damaged[Math.floor(next() * whole.length)] = Math.floor(next() * (seed % 2 ? 256 : 64));
    const outcome = await open(save('a.narrowPeak', damaged), { length: 50 }).catch((error: unknown) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
    else expect(outcome.kind).toBe('loci');
  }
});
