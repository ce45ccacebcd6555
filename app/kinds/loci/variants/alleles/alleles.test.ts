import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BatchWriter } from '../../../../formats/sam/batchWriter.ts';
import { BamRecord } from '../../../../formats/sam/record.ts';
import { parseLine } from '../../../../formats/sam/text/line.ts';
import { ContigBases } from './contigBases.ts';
import { allelesOf, applied, keyOf, placementsOf } from './edit.ts';
import { readEdits } from './readEdits.ts';
import { spell } from './spelling.ts';
import { supportFor } from './support.ts';

const contigOf = (text: string) => new ContigBases((start, end) => Buffer.from(text.slice(start, end)));

function readOf(start: number, cigar: string, bases: string, qualities = '*'): BamRecord {
  const writer = new BatchWriter();
  writer.add(parseLine(`r\t0\tc\t${start + 1}\t60\t${cigar}\t*\t0\t0\t${bases}\t${qualities}`, new Map([['c', 0]])));
  return new BamRecord(writer.finish().bytes).moveTo(0).measure();
}

//                          0123456789012345678
const reference = contigOf('GTCACACAGTTTTGCNATG');

test('two ways to write an indel have one normal form exactly if they give one sequence', () => {
  const letters = (minLength: number, maxLength: number) =>
    fc.string({ unit: fc.constantFrom('A', 'C'), minLength, maxLength });
  const line = fc.record({ position: fc.nat(6), length: fc.integer({ min: 1, max: 3 }), alt: letters(1, 3) });
  fc.assert(
    fc.property(letters(10, 10), fc.array(line, { minLength: 20, maxLength: 20 }), (text, lines) => {
      const contig = contigOf(text);
      const forms = new Map<string, string>();
      for (const { position, length, alt } of lines) {
        const edits = allelesOf({ position, ref: text.slice(position, position + length), alts: [alt] }, contig).flat();
        const sequence = text.slice(0, position) + alt + text.slice(position + length);
        expect(applied(edits, 0, 10, contig)).toBe(sequence);
        if (edits.length !== 1 || (edits[0].bases && edits[0].start < edits[0].end)) continue;
        for (const edit of placementsOf(edits[0], contig)) expect(applied([edit], 0, 10, contig)).toBe(sequence);
        expect(forms.get(sequence) ?? keyOf(edits[0])).toBe(keyOf(edits[0]));
        forms.set(sequence, keyOf(edits[0]));
      }
    }),
  );
});

test('an indel moves left over more than a page', () => {
  const contig = contigOf(`G${'AT'.repeat(9000)}C`);
  expect(
    allelesOf({ position: 18_000, ref: 'T', alts: ['TAT', '*'] }, contig)
      .flat()
      .map(keyOf),
  ).toEqual(['1-1AT']);
});

test.each([
  ['a SNP behind a clip', readOf(1, '2S5M', 'AATCGCA'), ['3-4G']],
  ['a deletion at the right of its repeat', readOf(0, '6M2D3M', 'GTCACAGTT'), ['2-4']],
  ['an insertion at the right of its repeat', readOf(7, '6M1I2M', 'AGTTTTTGC'), ['9-9T']],
  ['an indel in a repeat that the read begins in', readOf(10, '3M1I2M', 'TTTTGC'), []],
  ['an indel in a repeat that an exon begins in', readOf(0, '2M8N3M1I2M', 'GTTTTTGC'), []],
  ['an insertion at the end', readOf(0, '3M2I', 'GTCGG'), []],
  ['N and = in the read, and N in the reference', readOf(13, '5M', 'N=AAC'), ['17-18C']],
  ['no bases', readOf(0, '6M2D3M', '*'), []],
  ['bases past the end of the contig', readOf(17, '4M', 'TGAA'), []],
])('the alleles of a read with %s', (_, read, keys) => {
  expect(readEdits(read, reference, 0, Infinity).map(keyOf)).toEqual(keys);
});

test('a SNP needs its base quality, and an insertion the mean of its own', () => {
  const keys = (qualities: string) =>
    readEdits(readOf(0, '2M2I2M', 'ATGGCA', qualities), reference, 0, 9, 10).map(keyOf);
  expect(keys('+!*,!!')).toEqual(['0-1A', '2-2GG']);
  expect(keys('*I*+II')).toEqual([]);
});

test.each([
  ['an indel written elsewhere', 3, 'ACA', ['A'], readOf(0, '6M2D3M', 'GTCACAGTT'), true],
  ['an indel of another length', 3, 'ACACA', ['A'], readOf(0, '6M2D3M', 'GTCACAGTT'), false],
  ['the second ALT', 3, 'A', ['T', 'G'], readOf(1, '5M', 'TCGCA'), true],
  ['a whole MNP', 3, 'ACA', ['GCT'], readOf(1, '6M', 'TCGCTC'), true],
  ['half an MNP', 3, 'ACA', ['GCT'], readOf(1, '6M', 'TCGCAC'), false],
  ['a complex allele, SNP first', 9, 'TTTT', ['TCT'], readOf(7, '5M1D2M', 'AGTCTGC'), true],
  ['a complex allele, deletion first', 9, 'TTTT', ['TCT'], readOf(7, '2M1D5M', 'AGTCTGC'), true],
  ['half a complex allele', 9, 'TTTT', ['TCT'], readOf(7, '2M1D5M', 'AGTTTGC'), false],
])('support of %s', (_, position, ref, alts, read, supports) => {
  expect(supportFor({ position, ref, alts }, reference)(read)).toBe(supports);
});

test('two indels of one repeat do not spell a third', () => {
  const deletion = (length: number) => ({ start: 9, end: 9 + length, bases: '' });
  expect(spell([deletion(3)], [deletion(1), deletion(2)], reference)).toBeUndefined();
});
