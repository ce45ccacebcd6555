import { expect, test } from 'vitest';
import type { SourceOptions } from '../../../../recipe/schema.ts';
import { callsOf, describeSource, save, vcfOf } from '../variants.testing.ts';

//            123456789012345678901234
const chr1 = `GTCACACAGTTTTGCATGGACTAC${'GATC'.repeat(30)}`;

function label(sites: string, truth: string, source: Partial<SourceOptions> = {}) {
  const reference = save('g.fa', `>chr1\n${chr1}\n>chr2\nACGT\n`);
  return describeSource(save('sites.vcf', sites), { reference, truth: save('truth.vcf', truth), ...source });
}

// Sites, the truth, the labels ("-" for none), and how many true variants are missed.
test.each<[string, string[], string[], string, number]>([
  ['SNPs', ['1 G A', '9 G A', '15 C A'], ['1 G A 0/1', '9 G A 1|1'], '120', 0],
  ['another ALT', ['9 G A'], ['9 G C 1/1'], '0', 1],
  ['a truth of 0/0', ['9 G A'], ['9 G A 0/0'], '0', 0],
  ['an ALT that is not called', ['9 G A'], ['9 G A,C 0/2'], '0', 1],
  ['both ALTs of 1/2', ['9 G C,A'], ['9 G A,C 1/2'], '2', 0],
  ['one ALT of 1/2', ['9 G C'], ['9 G A,C 1/2'], '1', 1],
  ['1/2 over two lines', ['9 G C,A'], ['9 G A 0/1', '9 G C 0/1'], '2', 0],
  ['1/2 over two lines with dots', ['9 G C,A'], ['9 G A 1/.', '9 G C ./1'], '2', 0],
  ['1/1 over two lines', ['9 G A'], ['9 G A 1|0', '9 G A 0|1'], '2', 0],
  ['a line that is there twice', ['9 G A'], ['9 G A 0/1', '9 GT AT 0/1'], '1', 0],
  ['indels at the other end of their repeats', ['2 TCA T', '9 G GT'], ['6 ACA A 0/1', '13 T TT 1/1'], '12', 0],
  ['a site that is not left-aligned', ['12 TT T'], ['9 GT G 0/1'], '1', 0],
  ['indels of two lengths', ['9 GTT G,GT'], ['11 TTT TT,T 1/2'], '2', 0],
  ['an indel at the start of a contig', ['1 GT T'], ['1 GTC TC 0/1'], '1', 0],
  ['an MNP as SNPs', ['15 C T', '16 A G', '17 T A'], ['15 CAT TAA 0/1'], '101', 0],
  ['half an MNP', ['15 C T'], ['15 CAT TAA 1/1'], '2', 1],
  ['SNPs as an MNP', ['15 CA TG'], ['15 C T 0/1', '16 A G 0/1'], '1', 0],
  ['an MNP on one haplotype of two', ['15 CA TG'], ['15 C T 1/1', '16 A G 1/0'], '1', 1],
  ['sites with no ALT', ['9 G .', '10 T .'], ['9 G A 1/1'], '-0', 1],
  ['SNPs on two haplotypes as an MNP', ['15 CA TG'], ['15 C T 1|0', '16 A G 0|1'], '0', 2],
  ['a complex allele as one site', ['15 CA TA,C'], ['15 CA T 0/1'], '1', 0],
  ['a complex allele as two', ['14 GC G', '16 A T'], ['15 CA T 1/1'], '22', 0],
  ['a complex allele in a repeat', ['9 GT G', '11 T C', '13 T C'], ['10 TTTT TCT 0/1'], '110', 0],
  ['a SNP and an indel as a complex allele', ['15 CA T'], ['15 C T 0/1', '15 CA C 0/1'], '1', 0],
  ['a SNP and an indel in the other order', ['9 GT G', '11 T C'], ['9 GT G 0/1', '12 T C 0/1'], '11', 0],
  ['a SNP and an indel on one haplotype', ['15 CA TA,C'], ['15 C T 0|1', '15 CA C 0|1'], '1', 0],
  ['half a complex allele', ['15 C T', '21 C T'], ['15 CA T 0/1'], '-0', 1],
  ['a SNP under a deletion', ['16 A G', '15 CA C'], ['15 CA C 0/1', '16 A G,* 1/2'], '11', 0],
  ['a missing genotype', ['9 G A', '15 C T', '21 C T'], ['9 G C ./.', '15 C T ./1', '21 C T 0/.'], '---', 0],
  ['a filtered line', ['9 GT G', '15 C T'], ['12 TT T 1/1 low'], '-0', 0],
  ['a filtered line over a sound one', ['16 A G'], ['15 CAT C 0/1 low', '16 A G 0/1'], '1', 0],
  ['a polyploid genotype', ['9 G A'], ['9 G A 0/0/1'], '-', 0],
])('%s', async (_, sites, truth, labels, missed) => {
  const { values, facts, dropped } = await label(callsOf(...sites), callsOf(...truth));
  expect([values.genotype.map((count) => count ?? '-').join(''), facts.trueVariantsMissed]).toEqual([labels, missed]);
  expect(Object.keys(dropped).map(Number)).toEqual([...labels].flatMap((count, row) => (count === '-' ? row : [])));
});

test('nothing is labelled 0 under a structural variant, or a block that was not called', async () => {
  const lines = ['1 . G <DEL> . . END=10 GT 0/1', '14 . G <*> . . END=18 GT 0/0', '19 . G <*> . . END=22 GT ./.'];
  const { values } = await label(
    callsOf('9 G A', '15 C T', '21 C T', '23 A T'),
    vcfOf(lines.map((line) => `1 ${line}`)),
  );
  expect(values.genotype).toEqual([null, '0', null, '0']);
});

test('only the confident and chosen regions count', async () => {
  const sites = callsOf('1 G A 0/1', '9 G A 1/1', '15 CAT C 0/0', '21 C T 0/0');
  const truth = callsOf('1 G A 0/1', '3 C A 0/1', '9 G A 0/1', '14 G A 0/1', '20 A C 0/1', '41 G A 0/1');
  const confident = save('c.bed', '1\t3\t16\n1\t20\t60\n7\t0\t9\n');
  const { values, dropped, facts, warnings } = await label(sites, truth, { confident, region: 'chr1:1-30' });
  expect([values.genotype, values.called]).toEqual([
    [null, '1', null, '0'],
    ['1', '2', '0', '0'],
  ]);
  expect(dropped).toEqual({ 0: 'lies outside the confident regions', 2: 'lies outside the confident regions' });
  expect(facts).toMatchObject({ trueVariants: 2, trueVariantsMissed: 1 });
  expect(warnings.at(-1)).toBe(
    '1 of the 2 true variants in the confident and chosen regions (50%) is not among the sites, starting with chr1:14.',
  );
});

test('without confident regions, the truth speaks only for its own contigs', async () => {
  const sites = vcfOf(['chr1 1 . G A . . .', 'chr2 1 . A C . . .'], []);
  const { values, dropped, warnings } = await label(sites, vcfOf(['1 9 . G A . . . GT 0/1', '7 1 . A C . . . GT 0/1']));
  expect([values.genotype, dropped]).toEqual([['0', null], { 1: 'lies on a contig that the truth has nothing on' }]);
  expect(warnings.join()).toMatch(/"1" is read as "chr1".*Without --confident.* labelled 0/);
});

test('a truth of several samples gives the one that is named', async () => {
  const truth = vcfOf(['chr1 9 . G A . . . GT 0/1 1/1'], ['a', 'b']);
  await expect(label(callsOf('9 G A'), truth)).rejects.toThrow('2 samples: a and b. Choose one with --truth-sample.');
  expect((await label(callsOf('9 G A'), truth, { truthSample: 'b' })).values.genotype).toEqual(['2']);
});

test.each([
  [vcfOf(['chr1 9 . G A . . .'], []), /no genotypes/],
  [vcfOf(['chr7 9 . G A . . . GT 0/1']), /no site on any contig of g.fa/],
  [callsOf('9 T A 0/1'), /truth.vcf is of another assembly/],
  ['chr1\t1\t9\n', /no #CHROM line/],
])('a truth is refused: %#', async (truth, message) => {
  await expect(label(callsOf('9 G A'), truth)).rejects.toThrow(message);
});
