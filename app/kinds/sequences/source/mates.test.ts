import { describe, expect, test } from 'vitest';
import { DROPPED } from '../../../dataset/assignment.ts';
import { runOnce } from '../../../document/document.ts';
import { recipeSchema, type SourceOptions } from '../../../recipe/schema.ts';
import { splitOf } from '../../../steps/split/split.ts';
import { AMINO_ACIDS, randomResidues, save, study } from '../files.testing.ts';

const PAIRS = 20;

type Naming = (molecule: number, end: number) => string;

const fastq = (names: string[]) =>
  names.map((name) => `@${name}\n${randomResidues(30)}\n+\n${'I'.repeat(30)}\n`).join('');
const fasta = (names: string[], length = 30, letters = 'ACGT') =>
  names.map((name) => `>${name}\n${randomResidues(length, letters)}\n`).join('');

/** The first ends and then the second, as two files that were joined. */
const namesOf = (naming: Naming, ends = [1, 2]) =>
  ends.flatMap((end) => Array.from({ length: PAIRS }, (_, i) => naming(i + 1, end)));

function matesOf(content: string, source: Partial<SourceOptions> = {}) {
  return study(content, source, async (context) => {
    const { families } = await context.kind.kinship!(context);
    return { families: families && [...families], warnings: context.dataset.warnings.join('\n') };
  });
}

const paired = namesOf((molecule) => String(molecule - 1)).map(Number);

describe.each([
  ['FASTQ', fastq],
  ['FASTA', fasta],
])('in %s', (_, write) => {
  test.each<[string, Naming]>([
    ['/1', (i, end) => `r${i}/${end}`],
    ['one name', (i) => `r${i}`],
    ['Casava', (i, end) => `M1:7:FC:1:1101:${i}:9 ${end}:N:0:ACGT`],
    ['an old Illumina index between the ends', (i, end) => `HWI:6:73:${i}:1973#0/${2 * end - 1}`],
    ['SRA', (i, end) => `SRR000.${i} ${i} length=3${end}`],
    ['SRA with -I', (i, end) => `SRR000.${i}.${end} ${i} length=30`],
    ['.1', (i, end) => `read${i}.${end}`],
    ['_1', (i, end) => `read_${i}_${end}`],
    ['-1', (i, end) => `${i}-${end}`],
    ['_R1', (i, end) => `s${i}_R${end}`],
    ['.f', (i, end) => `clone${i}.${' fr'[end]}`],
    ['SOLiD', (i, end) => `1_23_${i}_${' FR'[end]}3`],
    ['subreads', (i, end) => `m64011_190830_220126/${i}/${end}00_${end}99`],
    ['CCS by strand', (i, end) => `m64011_190830_220126/${i}/ccs/${end === 1 ? 'fwd' : 'rev'}`],
  ])('mates are found: %s', async (_, naming) => {
    const { families, warnings } = await matesOf(write(namesOf(naming)));
    expect(families).toEqual(paired);
    expect(warnings).toMatch(/^(Names such as .* 40 reads of 20 molecules. If they are not, use --mates none.)?$/);
  });

  test.each<[string, string[]]>([
    ['a count', namesOf((i) => `seq_${i}`, [1])],
    ['two', ['seq_1', 'seq_2']],
    ['the spots of runs', namesOf((i, end) => `SRR00${i}.${end}`)],
    ['reads of samples', namesOf((i, end) => `sample${i}_${end}`, [1, 2, 3])],
    ['replicates', namesOf((i, end) => `sample${i}_R${end}`, [1, 2, 3])],
    ['holes', namesOf((i) => `m64011_190830_220126/${i}/ccs`, [1])],
  ])('no mates are found: %s', async (_, names) => {
    expect(await matesOf(write(names))).toEqual({ families: undefined, warnings: '' });
  });

  test('a read that lost its mate stands alone, and the guess is printed', async () => {
    const { families, warnings } = await matesOf(write(['a_1', 'a_2', 'b_2', 'c_1', 'c_2', 'merged']));
    expect(families).toEqual([0, 0, 1, 2, 2, 3]);
    expect(warnings).toMatch(/"a_1" and "a_2" are taken for mates.* 4 reads of 2 molecules/);
  });
});

test.each([
  ['versions', fasta(namesOf((i, end) => `NM_00${i}.${end}`))],
  ['versions at Ensembl', fasta(namesOf((i, end) => `ENST0000000${i}.${end}`))],
  ['isoforms', fasta(namesOf((i, end) => `AT1G010${i}0.${end}`))],
  ['chains', fasta(namesOf((i, end) => `1a${i.toString(36)}c_${end}`))],
  [
    'proteins',
    fasta(
      namesOf((i, end) => `p${i}_${end}`),
      30,
      AMINO_ACIDS,
    ),
  ],
  [
    'haplotypes',
    fasta(
      namesOf((i, end) => `chr${i}_${end}`),
      2000,
    ),
  ],
  ['labels for names', fasta(namesOf((_, end) => String(end)))],
  ['one slip', fasta([...namesOf((i) => `s${i}`, [1]), 's1'])],
])('FASTA has no mates in %s', async (_, content) => expect((await matesOf(content)).families).toBeUndefined());

test('a doubt is printed, and the user has the last word', async () => {
  const few = fasta(['a_1', 'a_2', 'b_1', 'b_2', ...namesOf((i) => `single${i}`, [1])]);
  expect(await matesOf(few)).toEqual({ families: undefined, warnings: expect.stringMatching(/use --mates suffix/) });
  expect((await matesOf(few, { mates: 'suffix' })).families?.slice(0, 5)).toEqual([0, 0, 1, 1, 2]);
  expect((await matesOf(fasta(['a', 'b', 'a', 'a']), { mates: 'name' })).families).toEqual([0, 1, 0, 0]);
  expect((await matesOf(fastq(['a/1', 'a/2']), { mates: 'none' })).families).toBeUndefined();
  await expect(matesOf(few, { mates: 'name' })).rejects.toThrow(/No two names/);
});

test.each([
  { method: 'random' },
  { method: 'random', folds: 4 },
  { method: 'stratified', stratify: ['end'] },
  { method: 'group', groupBy: 'lane' },
  { method: 'ordered', orderBy: 'time' },
  { method: 'similarity' },
  { method: 'leak-free' },
])('no pair is parted by %j', async (split) => {
  const names = namesOf((i, end) => `SRR1.${i}.${end} end=${end} lane=L${i % 10} time=${i + 3 * end}`);
  const { split: parts } = await runOnce(recipeSchema.parse({ source: { path: save(fasta(names)) }, split }), splitOf);
  expect(parts.subarray(0, PAIRS)).toEqual(parts.subarray(PAIRS));
  expect(new Set(parts.filter((part) => part !== DROPPED)).size).toBeGreaterThan(2);
});
