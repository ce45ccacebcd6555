import { copyFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rowRange } from '../../../dataset/column.ts';
import { runOnce } from '../../../document/document.ts';
import { recipeSchema } from '../../../recipe/schema.ts';
import { scratchFolder } from '../../../runtime/files/scratch.testing.ts';
import { packagePath } from '../../../runtime/resources.ts';
import type { LocusContext } from '../dataset.ts';
import { alignment, writeBam } from '../reads/bam.testing.ts';
import { overview } from '../tracks/overview.ts';
import { profileEncoding } from './profile.ts';

const BIGWIG = packagePath('resources/samples/synthetic-binding.bw');
const BAM = packagePath('resources/samples/synthetic-binding.bam');

const TEXTS: Record<string, string> = {
  'loci.bed': 'chr1\t10\t20\t.\t0\t+\nchr1\t10\t20\t.\t0\t-\n',
  'genome.fa': `>chr1\n${'ACGT'.repeat(10)}\n`,
  'a.bg': 'chr1\t11\t13\t2.5\n',
  'a_pos.bg': 'chr1\t10\t11\t1\n',
  'a_neg.bg': 'chr1\t12\t13\t7\n',
  'plain.bg': '1\t11\t13\t2.5\nTotal\t11\t13\t2.5\n',
  'other.bg': 'NC_000001.11\t11\t13\t2.5\n',
  'long.bg': 'chr1\t11\t13\t1\nchr1\t90000\t90001\t1\n',
  'peaks.bed': 'chr1\t11\t13\tpeak\n',
  // The pair of reads in a.bam, as Cell Ranger writes it.
  'fragments.tsv': 'chr1\t12\t17\tACGT-1\t9\n',
};

function open<T>(tracks: string[], source: object, encoding: object, work: (context: LocusContext) => Promise<T>) {
  const pathOf = scratchFolder();
  for (const [name, text] of Object.entries(TEXTS)) writeFileSync(pathOf(name), text);
  const reads = [alignment(8, '2S3M', 'ACGTA'), alignment(17, '2M2D1M', 'ACG', { flag: 16 })];
  writeBam(pathOf('a.bam'), [{ name: 'chr1', length: 40 }], reads, { index: 'bai' });
  copyFileSync(BIGWIG, pathOf('a.bw'));
  const paths = { path: pathOf('loci.bed'), ...(tracks.length > 0 && { tracks: tracks.map((name) => pathOf(name)) }) };
  const reference = 'reference' in source && { reference: pathOf('genome.fa') };
  const recipe = recipeSchema.parse({
    source: { kind: 'loci', length: 10, ...source, ...paths, ...reference },
    encoding,
  });
  return runOnce(recipe, (context) => work(context as LocusContext));
}

/** For each locus, each track's ten values in a word, with a dot for 0. */
function profile(tracks: string[], encoding = {}, source = {}) {
  return open(tracks, source, encoding, async (context) => {
    const { encode, warnings } = profileEncoding(context);
    const [{ coverage }] = await context.job.run(encode([rowRange(0, 2)]));
    const text = Array.from(coverage.data as Float32Array, (value) => value || '.').join('');
    return { rows: text.replace(/.{10}(?!$)/g, '$& '), warnings: [...context.dataset.warnings, ...warnings].join(' ') };
  });
}

test.each([
  [{}, '1......11. ..11111... .11......1 ...11111..'],
  [{ count: 'cuts' }, '..1....1.. ..1....1.. ..1....1.. ..1....1..'],
  [{ count: 'cuts', shift: [4, -5] }, '..1...1... ..1...1... ...1...1.. ...1...1..'],
  [{ count: 'starts', shift: [2, -2] }, '1........1 ....2..... 1........1 .....2....'],
])('a pair of reads and its fragment under %j', async (options, rows) => {
  expect((await profile(['a.bam', 'fragments.tsv'], options)).rows).toBe(rows);
});

test('values are left as they are beside reads, and swap only if their names pair them', async () => {
  const { rows, warnings } = await profile(['a_neg.bg', 'a.bam', 'a_pos.bg'], { count: 'cuts', stranded: true });
  expect(rows).toBe('..7....... ..1....... .......1.. 1......... .........1 ..1....... .......1.. .......7..');
  expect(warnings).toContain('Coverage of a_neg.bg and a_pos.bg: values as stored, paired by strand.');
  expect((await profile(['a_neg.bg', 'a_pos.bg'])).warnings).toContain('Only --stranded swaps them');
  expect((await profile(['a_pos.bg', 'a.bam'], { stranded: true })).warnings).toContain('with no strand');
});

test('1 is read as chr1, and an unknown contig is passed over, each with a notice', async () => {
  const { rows, warnings } = await profile(['plain.bg'], { bin: 2 }, { reference: true });
  expect(rows.replaceAll(' ', '')).toBe('2.52.5......2.52.5');
  expect(warnings).toContain('"1" is read as "chr1"');
  expect(warnings).toContain('The lines of plain.bg on Total match no contig of genome.fa');
});

test.each([
  [[], {}, {}, 'Give --reference, --tracks or both'],
  [[], { bin: 2 }, { reference: true }, '--bin is for the coverage'],
  [['a.bg'], { dtype: 'uint8' }, {}, '--dtype is for the sequence'],
  [['a.bg'], { bin: 4 }, {}, 'no whole number of bins of 4. Choose another --bin, or --track-length 12'],
  [['a.bg'], { bin: 2 }, { jitter: 3 }, 'The jitter of 3 bases'],
  [['a.bw'], { count: 'starts' }, {}, '--count starts needs reads or fragments'],
  [['a.bg'], { stranded: true }, {}, '--stranded finds no strands'],
  [['a.bg'], {}, { minMapq: 3 }, '--min-mapq is for tracks that are BAM or CRAM'],
  [['a.bam'], { shift: [4, -4] }, {}, 'depth has none'],
  [['fragments.tsv'], { stranded: true }, {}, 'their depth cannot be stranded'],
  [['a.bg', 'a.bg'], {}, {}, 'twice'],
  [['peaks.bed'], {}, {}, 'or fragment file: its first line is "chr1 11 13 peak"'],
  [['other.bg'], {}, {}, 'has none of the loci\'s contigs (chr1): its own are like "NC_000001.11"'],
  [['a.bw'], {}, { reference: true }, 'a.bw is of another assembly than genome.fa'],
  [['long.bg', 'a.bam'], {}, {}, 'it reaches base 90,001 of chr1, which has 40'],
])('%j with %j and %j is refused', async (tracks, encoding, source, cause) => {
  await expect(profile(tracks, encoding, source)).rejects.toThrow(cause);
});

test("an overview gives means, and a bigWig's summaries give nearly those of its reads", async () => {
  const small = await open(['a.bg', 'a.bam'], {}, {}, ({ dataset, job }) =>
    overview(dataset.tracks.list, { contig: 0, start: 8, end: 13 }, 2, job),
  );
  expect(small).toEqual([Float32Array.of(0, 2), Float32Array.of(1, 0.2)]);

  const source = { path: packagePath('resources/samples/synthetic-peaks.narrowPeak'), tracks: [BAM, BIGWIG] };
  const [reads, summaries] = await runOnce(recipeSchema.parse({ source }), (context) =>
    overview((context as LocusContext).dataset.tracks.list, { contig: 1, start: 0, end: 50_000 }, 5, context.job),
  );
  expect(Math.min(...reads!)).toBeGreaterThan(0);
  reads!.forEach((mean, bin) => expect(summaries![bin] / mean).toBeCloseTo(1, 0.5));
});
