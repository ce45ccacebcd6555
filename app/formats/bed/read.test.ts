import { symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { DROPPED } from '../../dataset/assignment.ts';
import { runOnce } from '../../document/document.ts';
import { describeFile, folder, randomResidues, save, study } from '../../kinds/sequences/files.testing.ts';
import { sequenceQueries } from '../../kinds/sequences/queries.ts';
import { recipeSchema, type SourceOptions } from '../../recipe/schema.ts';
import { splitOf } from '../../steps/split/split.ts';

const chr1 = randomResidues(100_100);
const genome = `>chr1 kind=long\n${chr1}\n>2 kind=short\nAACCGTTTRa\n`;
const read = (bed: string | Uint8Array, source: Partial<SourceOptions> = {}) =>
  describeFile(genome, { intervals: save(bed, 'bed'), ...source });
const lines = (...rows: string[]) => rows.map((row) => `${row.replaceAll(' ', '\t')}\n`).join('');

describe('a table of tasks', () => {
  const rows = ['chr1 99990 100000 1 0.5', '2 2 6 0 1.5'];
  const plain = lines('chrom start end k562 gm', ...rows);

  test.each<[string, string | Uint8Array]>([
    ['a header', plain],
    ['a header after "#", among comments', `browser hide all\ntrack name="a b"\n# a note\n#${plain}# end\n`],
    ['spaces', plain.replaceAll('\t', '  ')],
    ['a header of other words', lines('where left right k562 gm', ...rows)],
    ['two files, joined', lines('chrom start end k562 gm', rows[0], 'chrom start end k562 gm', rows[1])],
    ["R's write.table", '"chrom" "start" "end" "k562" "gm"\n"1" "chr1" 99990 1e+05 1 0.5\n"2" "2" 2 6 0 1.5\n'],
    ["R's write.csv2", '"";"chrom";"start";"end";"k562";"gm"\n"1";"chr1";99990;1e+05;1;0,5\n"2";"2";2;6;0;1,5\n'],
    ["pandas' to_csv", ',chrom,start,end,k562,gm\n0,chr1,99990.0,100000.0,1,0.5\n1,2,2.0,6.0,0,1.5\n'],
    ["pandas' to_csv with tabs", lines(' chrom start end k562 gm', `0 ${rows[0]}`, `1 ${rows[1]}`)],
    ['grouped thousands', plain.replace('99990\t100000', '"99,990"\t"100,000"')],
    ['UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['gzip', gzipSync(plain)],
  ])('gives its columns as labels: %s', async (_, bed) => {
    const { residues, values, labels, warnings } = await read(bed);
    expect([residues, labels, warnings]).toEqual([[chr1.slice(99_990, 100_000), 'CCGT'], ['k562', 'gm'], []]);
    expect(Object.entries(values).slice(-3)).toEqual([
      ['kind', ['long', 'short']],
      ['k562', [1, 0]],
      ['gm', [0.5, 1.5]],
    ]);
  });

  test.skipIf(process.platform === 'win32')('is read through a link', async () => {
    const intervals = `${folder}/link.bed`;
    symlinkSync(save(plain), intervals);
    expect((await describeFile(genome, { intervals })).labels).toEqual(['k562', 'gm']);
  });
});

test.each([
  [
    'narrowPeak',
    lines('2 2 6 p 9 . 5.5 -1 2e-3 3'),
    { name: ['p'], score: [9], signalValue: [5.5], pValue: [-1], qValue: [0.002], peak: [3] },
  ],
  ['BED12', lines('2 2 6 p 9 + 2 6 255,0,0 2 1,1, 0,3,'), { name: ['p'], score: [9], strand: ['+'] }],
  ['more fields than BED has', lines('2 2 6 p 9 + x'), { name: ['p'], score: [9], strand: ['+'], column7: ['x'] }],
  ["R's own names", lines('V1 V2 V3 V4', 'a 2 2 6 p'), { name: ['p'] }],
  ["pandas' own names", lines('0 1 2 3', '2 2 6 p'), { name: ['p'] }],
  [
    'a header of standard names',
    lines('#chrom chromStart chromEnd name score', '2 2 6 7 9'),
    { name: [7], score: [9] },
  ],
])('%s has columns, and no labels', async (_, bed, columns) => {
  const { residues, values, labels, warnings } = await read(bed);
  expect([residues, labels, warnings]).toEqual([['CCGT'], [], []]);
  expect(Object.fromEntries(Object.entries(values).slice(8))).toEqual(columns);
});

test("R's GRanges counts from 1, which its width shows", async () => {
  const { residues, labels, warnings } = await read(lines('seqnames start end width strand y', '2 3 6 4 * 1'));
  expect([residues, labels, warnings]).toEqual([['CCGT'], ['y'], [expect.stringMatching(/count from 1/)]]);
});

test.each([
  ['another order', lines('end chrom 0 start 1', '6 2 1 2 0'), ['0', '1'], /still taken to count from 0/],
  [
    "the UCSC Table Browser's bins",
    lines('#bin chrom chromStart chromEnd', '2 2 2 6'),
    [],
    /still taken to count from 0/,
  ],
  ['a title', `Peaks of May\n\n${lines('2 2 6 a 1')}`, [], /1 line above line 3, taken as a title/],
])('%s is read, with a warning', async (_, bed, labels, warning) => {
  expect(await read(bed)).toMatchObject({ residues: ['CCGT'], labels, warnings: [expect.stringMatching(warning)] });
});

describe('the minus strand', () => {
  const bed = lines('2 3 10 a 0 +', '2 3 10 b 0 -');
  const minusStrand = 'reverse-complement';

  test.each([bed, lines('2 3 10 +', '2 3 10 -'), lines('chr start end Strand', '2 3 10 1', '2 3 10 -1')])(
    'is read as plus with a warning, or as it is asked (%#)',
    async (bed) => {
      const forward = { residues: ['CGTTTRa', 'CGTTTRa'] };
      expect(await read(bed)).toMatchObject({
        ...forward,
        warnings: [expect.stringMatching(/^1 interval .* --minus-strand/)],
      });
      expect(await read(bed, { minusStrand: 'ignore' })).toMatchObject({ ...forward, warnings: [] });
      expect(await read(bed, { minusStrand })).toMatchObject({
        residues: ['CGTTTRa', 'tYAAACG'],
        ids: ['2:4-10', '2:4-10/rc'],
        warnings: [],
      });
    },
  );

  test('is cut, cropped and searched from its own start', async () => {
    expect((await read(bed, { minusStrand, window: 3 })).residues).toEqual(['CGT', 'TTR', 'tYA', 'AAC']);
    const rows = Uint32Array.of(0);
    await study(
      '@r\nAACGU\n+\n!"#$%\n',
      { intervals: save(lines('r 0 4 . . -')), minusStrand, alphabet: 'rna' },
      async (context) => {
        const encoder = await context.kind.encoder(context, { train: rows, kept: rows });
        const [{ tensors }] = await context.job.run(encoder.encode([rows]));
        expect([...tensors.tokens.data, ...tensors.quality_scores.data]).toEqual([2, 3, 4, 3, 2, 1]);
        expect([...(await sequenceQueries['sequences.motif'].answer(context, { motif: 'GUU' }))]).toEqual([1]);
      },
      { encoding: 'tokens', length: 3 },
    );
  });
});

describe('a line that does not fit', () => {
  const good = Array.from({ length: 12 }, (_, i) => `chr1 ${1000 * i} ${1000 * i + 50} ${i}`);
  const odd = ['2 5 11 x', 'chrUn 0 5 x', 'chr1 NA 5 x', 'chr1 7 7 x', 'chr1 -5 7 x'];

  test('keeps its index, is counted, and has no say in a column', async () => {
    const { ids, unreadable, values, warnings } = await read(lines(...odd, ...good));
    expect(ids.slice(0, 6)).toEqual(['2:6-11', 'chrUn:1-5', 'line 3', 'chr1:8-7', 'chr1:-4-7', 'chr1:1-50']);
    expect(Object.keys(unreadable)).toEqual(['0', '1', '2', '3', '4']);
    expect(unreadable[0]).toMatch(/line 1 of .* runs past the end of 2, at 10/);
    expect(['name', 'kind', 'sequence_id', 'end'].map((name) => values[name].slice(4, 6))).toEqual([
      [null, 0],
      [null, 'long'],
      [null, 'chr1'],
      [null, 50],
    ]);
    expect(warnings.map((warning) => /^(\d) of the 17 intervals .* dropped/.exec(warning)?.[1])).toEqual([
      '2',
      '2',
      '1',
    ]);
  });

  test.each([{ method: 'random' }, { method: 'leak-free' }, { method: 'ordered', orderBy: 'start' }])(
    'is dropped by %j',
    async (split) => {
      const source = { path: save(genome), intervals: save(lines(...odd, ...good)), maxN: 0.5 };
      const { split: parts } = await runOnce(recipeSchema.parse({ source, split }), splitOf);
      expect(Array.from(parts, (part) => part === DROPPED)).toEqual([...odd.map(() => true), ...good.map(() => false)]);
    },
  );

  test.each([
    ['2 5 11', /4 of the 16 .* too many.* line 13, runs past .* one assembly/],
    ['chr2 0 5', /4 of the 16 .* There it is "2"/],
  ])('is an error if there are many: %s', async (line, message) => {
    await expect(read(lines(...good, line, line, line, line))).rejects.toThrow(message);
  });
});

test('what is not BED is called that', async () => {
  await expect(read(Uint8Array.of(0xeb, 0xf2, 0x89, 0x87, 4, 0))).rejects.toThrow(/must be plain text.* bigBed/);
  await expect(read(lines('chr1 havana gene 10 20 . + .'))).rejects.toThrow(/Line 1 is not an interval/);
  await expect(describeFile(genome, { intervals: folder })).rejects.toThrow(/is a folder/);
});
