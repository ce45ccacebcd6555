import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import type { Column } from '../../../../dataset/column.ts';
import { runOnce } from '../../../../document/document.ts';
import { END_OF_FILE } from '../../../../formats/bgzf/block.ts';
import { deflateBlocks } from '../../../../formats/bgzf/deflate.ts';
import { recipeSchema, type SourceOptions } from '../../../../recipe/schema.ts';
import { InputError } from '../../../../runtime/errors.ts';
import { seededRandom } from '../../../../runtime/random.ts';
import { codedLabels } from '../../../../steps/labels/codes.ts';
import { callsOf, describeSource, save, vcfOf } from '../variants.testing.ts';
import { Annotations } from './annotations.ts';

const read = (vcf: string | Uint8Array, source?: Partial<SourceOptions>) => describeSource(save('a.vcf', vcf), source);
const bgzip = (text: string) => Buffer.concat([...deflateBlocks(Buffer.from(text)), END_OF_FILE]);

const meta = [
  '##INFO=<ID=DP,Number=1,Type=Integer,Description="Depth, in reads">',
  '##INFO=<ID=AF,Number=A,Type=Float,Description="">',
  '##INFO=<ID=DB,Number=0,Type=Flag,Description="">',
  '##INFO=<ID=TYPE,Number=1,Type=String,Description="">',
  '##INFO=<ID=AD,Number=R,Type=Integer,Description="">',
  '##INFO=<ID=NEVER,Number=1,Type=Integer,Description="">',
];
const usual = vcfOf(
  [
    'chr1 3 rs1 g a 9.5 PASS DP=7;AF=0.5;DB;AD=3,4 GT:DP 0|1:7',
    'chr1 5 . AC A,ACC . q10;s50 DP=.;AF=0.1,0.2;TYPE=a%3Bb DP:GT 3:1/2',
    'chr2 1 . T . 0 . . GT:FT 0/0:low',
  ],
  ['one'],
  meta,
);

test.each<[string, string | Uint8Array]>([
  ['plain', usual],
  ['gzip', gzipSync(usual)],
  ['bgzip', bgzip(usual)],
  ['CRLF and a byte-order mark', `\ufeff${usual.replaceAll('\n', '\r\n')}`],
  ['no last line end', usual.trim()],
  ['a header in the middle', usual.replace('chr2', `${vcfOf([])}\nchr2`)],
])('the columns of a VCF file: %s', async (_, vcf) => {
  const { values, labels, warnings } = await read(vcf);
  expect(values).toEqual({
    ...{ contig: ['chr1', 'chr1', 'chr2'], start: [2, 4, 0], end: [3, 6, 1], centre: [2, 4, 0] },
    ...{ file_id: ['rs1', null, null], ref: ['G', 'AC', 'T'], alt: ['A', 'A,ACC', '.'] },
    ...{ type: ['snp', 'mixed', 'reference'], qual: [9.5, null, 0], filter: ['PASS', 'q10;s50', 'low'] },
    ...{ genotype: ['1', '2', '0'], DP: [7, null, null], AF: [0.5, null, null], DB: [1, 0, 0] },
    'INFO/TYPE': [null, 'a;b', null],
  });
  expect([labels, warnings]).toEqual([['genotype'], [expect.stringMatching(/2 sites that failed a filter/)]]);
});

test('a label is the number of alternative alleles, or missing', async () => {
  const calls = { '0/0': '0', '1|0': '1', '2/1': '2', '|1|1': '2', 0: '0', 1: '1', '1/3': '1', '3/3': '0' };
  const unknown = ['.', './.', './1', '0/.', '0/4', '0/0/1'];
  const genotypes = [...Object.keys(calls), ...unknown];
  const { values, warnings } = await read(callsOf(...genotypes.map((gt) => `1 A C,G,*,<NON_REF> ${gt}`)));
  expect(values.genotype).toEqual([...Object.values(calls), ...unknown.map(() => null)]);
  expect(warnings).toEqual([
    expect.stringMatching(/6 sites with a genotype that is missing/),
    expect.stringMatching(/1 haploid call/),
  ]);
});

test('y is that number even where no site is 0', async () => {
  const recipe = recipeSchema.parse({ source: { path: save('a.vcf', callsOf('200 A C 1/1', '300 A C 0/1')) } });
  const [{ column }] = await runOnce(recipe, codedLabels);
  expect(column.type === 'category' && [...column.codes]).toEqual([2, 1]);
});

test('the types of sites', async () => {
  const sites = ['AC GC', 'AC GT', 'A AT', 'ATT AT', 'AC T', 'A C,G', 'A C,<*>', 'A <*>'];
  const { values } = await read(callsOf(...sites.map((site) => `1 ${site} 0/0`)));
  expect(values.type).toEqual(['snp', 'mnp', 'insertion', 'deletion', 'complex', 'snp', 'snp', 'reference']);
});

test('symbolic sites are dropped, and the blocks of a gVCF passed over', async () => {
  const alts = [
    '<DEL> . . END=90',
    'A]chr2:5] . . .',
    '.A . . .',
    '* . . .',
    '<NON_REF> . . END=9',
    'C,<NON_REF> . . .',
  ];
  const { dropped, values, warnings, labels } = await read(
    vcfOf(
      alts.map((alt) => `chr1 4 . A ${alt}`),
      [],
    ),
  );
  expect([Object.keys(dropped), values.end, labels]).toEqual([['0', '1', '2', '3'], [90, 4, 4, 4, 4], []]);
  expect(warnings).toEqual([
    expect.stringMatching(/1 reference block/),
    expect.stringMatching(/4 sites with only symbolic/),
  ]);
});

test('of several samples, none is taken unasked', async () => {
  const vcf = vcfOf(['chr1 1 . A C . . . GT:DP 0/1:3 1/1'], ['mother', 'child']);
  const { labels, warnings } = await read(vcf);
  expect([labels, warnings]).toEqual([[], [expect.stringMatching(/mother and child.*--vcf-sample/)]]);
  expect((await read(vcf, { vcfSample: 'child' })).values.genotype).toEqual(['2']);
  await expect(read(vcf, { vcfSample: 'father' })).rejects.toThrow('no sample "father". It has mother and child.');
});

test.each<[string | Uint8Array, RegExp, Partial<SourceOptions>?]>([
  [bgzip('BCF\x02\x02\x10\0\0\0##fileformat=VCFv4.2\n'), /BCF file.*bcftools view -Oz/],
  [usual.replace(/#CHROM.*\n/, ''), /no #CHROM line/],
  [usual.replaceAll('\t', ' '), /#CHROM line .* divided by tabs/],
  [usual.slice(0, -12), /Line 11 .* 9 columns .* cut short/],
  [usual + vcfOf([], ['two']), /Line 13 .* other columns/],
  [vcfOf([]), /has no sites/],
  [callsOf('1e3 A C 0/1'), /Line 3 .* "1e3" for POS/],
  [callsOf('1 - C 0/1'), /"-" for REF/],
  [callsOf('1 A C, 0/1'), /"C," for ALT/],
  [callsOf('1 A C 0/2'), /genotype 0\/2, and 1 ALT allele/],
  [callsOf('1 A C 01-Jan'), /"01-Jan" for GT/],
  [usual.replace('9.5', '9,5'), /"9,5" for QUAL/],
  [usual, /no INFO field "AD" of one value. It has DP, AF/, { info: ['AD'] }],
  [usual, /--min-alt-reads needs --candidates/, { minAltReads: 3 }],
  [usual, /--truth-sample needs --truth/, { truthSample: 'one' }],
])('is refused: %#', async (vcf, message, source) => {
  await expect(read(vcf, source)).rejects.toThrow(message);
});

describe('against a reference', () => {
  const reference = () => save('g.fa', `>chr1\n${'a'.repeat(300)}NNR\n>chrM\nAAAA\n`);
  const agreeing = Array.from({ length: 200 }, (_, i) => `${i + 1} A C 0/1`);

  test('a few sites with another REF, or on N, are dropped', async () => {
    const vcf = callsOf('7 G C 0/1', '301 G C 0/1', '300 AGG A 0/1', '5 N C 0/1', ...agreeing);
    const { dropped, warnings } = await read(vcf, { reference: reference() });
    expect(dropped).toEqual({ 0: "has a REF that is not the reference's", 1: 'lies where the reference has N' });
    expect(warnings).toEqual([
      expect.stringMatching(/1 of 203 sites \(at chr1:7 it is G, not A\)/),
      expect.stringMatching(/N at 1 site/),
    ]);
  });

  test.each([
    [callsOf('7 G C 0/1', ...agreeing.slice(0, 50)), /another assembly.* 1 of 51 sites/],
    [callsOf('301 G C 0/1'), /N at every site/],
    [callsOf('400 G C 0/1'), /past the end of chr1/],
    [vcfOf(['chr1 1 . A C . . .'], [], ['##contig=<ID=chr1,length=304>']), /another assembly.* 304 bases/],
  ])('another assembly is an error: %#', async (vcf, message) => {
    await expect(read(vcf, { reference: reference() })).rejects.toThrow(message);
  });

  test('1 is chr1, and only the contigs that have sites must agree', async () => {
    const vcf = vcfOf(['1 1 . A C . . .'], [], ['##contig=<ID=1,length=303>', '##contig=<ID=chrM,length=9>']);
    const { values, warnings } = await read(vcf, { reference: reference() });
    expect([values.contig, warnings]).toEqual([['chr1'], [expect.stringMatching(/"1" is read as "chr1"/)]]);
  });

  test('sites on other mitochondria are dropped', async () => {
    const vcf = vcfOf(['1 1 . A C . . .', 'MT 1 . G C . . .'], [], ['##contig=<ID=MT,length=9>']);
    expect((await read(vcf, { reference: reference() })).dropped).toEqual({ 1: 'lies on other mitochondria' });
  });

  test('--region takes the sites in it, of a file that has other contigs', async () => {
    const vcf = vcfOf(['7 5 . G C . . .', ...[4, 5, 9].map((at) => `1 ${at} . A C . . .`)], []);
    expect((await read(vcf, { reference: reference(), region: 'chr1:5-8' })).values.centre).toEqual([4]);
  });
});

test('every line is read once and keeps its number, wherever the segments are cut', async () => {
  const records = Array.from({ length: 3000 }, (_, i) => `chr1 ${i + 1} . A C . . X=${'x'.repeat(750 + (i % 7))}`);
  const vcf = vcfOf([...records, '', 'chr9 1 . A C . . .'], []).replaceAll('\n', '\r\n');
  const { values, dropped } = await read(bgzip(vcf), { reference: save('g.fa', `>chr1\n${'A'.repeat(3000)}\n`) });
  expect(values.centre).toEqual([...records.keys(), null]);
  expect(dropped[3000]).toMatch(/^line 3,004 of a.vcf names "chr9"/);
});

test('the last INFO fields go when there is no more room', () => {
  const annotations = new Annotations(
    ['A', 'EMPTY', 'B', 'C'].map((key) => ({ key, type: 'number' })),
    40,
  );
  const column: Column = { type: 'number', values: Float64Array.of(1) };
  for (let i = 0; i < 2; i++) annotations.add(1, new Map(['C', 'B', 'A'].map((key) => [`INFO/${key}`, column])));
  expect(annotations.finish().info.map(([name]) => name)).toEqual(['A', 'B']);
  expect(annotations.warnings('a.vcf')).toEqual([expect.stringMatching(/fields C are left out.*--info/)]);
});

test('a damaged file is read, or refused with a clean error', async () => {
  const random = seededRandom(1);
  const pick = (count: number) => Math.floor(random() * count);
  const reference = save('g.fa', '>chr1\nAAGAACAAAA\n>chr2\nTT\n');
  const sound = save('sound.vcf', usual);
  for (let round = 0; round < 120; round++) {
    const bytes = Buffer.from(usual);
    for (let i = 0; i <= pick(3); i++)
      bytes[20 + pick(bytes.length - 20)] = Buffer.from('\t\n,;:=<>"./|#09A\0\xff', 'latin1')[pick(18)];
    const damaged = save('a.vcf', bytes);
    const opening =
      round % 2 ? describeSource(damaged, { reference }) : describeSource(sound, { reference, truth: damaged });
    await opening.catch((error: unknown) => expect(error).toBeInstanceOf(InputError));
  }
});
