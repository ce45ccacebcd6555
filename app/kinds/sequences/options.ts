import * as z from 'zod';
import { type ChosenSections, columnName, filePath, idColumn, type Options, stride } from '../../dataset/options.ts';
import { fai } from '../../formats/fasta/options.ts';
import { qualityScales } from '../../formats/fasta/qualityScale.ts';
import { sideTableOptions, tableOptions } from '../../formats/table/options.ts';
import type { MethodOptions } from '../../steps/split/options.ts';
import { residueEncodingOptions } from '../residues/encodingOptions.ts';
import { alignmentOptions } from '../residues/neighbours/options.ts';

export const options = {
  source: {
    alphabet: z.enum(['dna', 'rna', 'protein']).optional().describe('what the letters are, if detection errs'),
    keepAlphabet: z
      .enum(['protein', 'nucleotide'])
      .optional()
      .describe('in a file of both, drop the sequences of the other kind'),
    qualities: z.enum(qualityScales).optional().describe('how a FASTQ file spells its scores, if not as Phred+33'),
    mates: z
      .enum(['name', 'suffix', 'none'])
      .optional()
      .describe('whether mates have one name or differ in a suffix such as _1, if detection errs'),
    sequenceColumn: columnName
      .optional()
      .describe('the column of a table that holds the sequences')
      .meta({ guessed: true }),
    kmerStep: z.int().positive().optional().describe('how far apart the k-mers in a table begin, if detection errs'),
    idColumn,
    headerPattern: z
      .string()
      .min(1)
      .max(1000)
      .optional()
      .describe('a regular expression whose named groups become columns, as in (?<family>RF\\d+)'),
    ...sideTableOptions,
    window: z.int().positive().optional().describe('cut sequences into windows of this length'),
    stride,
    intervals: filePath().optional().describe('a BED file of the intervals to use').meta({ label: 'Intervals (BED)' }),
    minusStrand: z
      .enum(['reverse-complement', 'ignore'])
      .optional()
      .describe('what to do with intervals on the minus strand'),
    maxN: z.number().min(0).max(1).optional().describe('only records with at most this share of N, from 0 to 1'),
    fai,
    ...tableOptions,
  },
  split: alignmentOptions,
  encoding: residueEncodingOptions,
} satisfies Options;

export type SequenceRecipe = ChosenSections<typeof options> & { split: Pick<MethodOptions, 'method' | 'neighbours'> };
