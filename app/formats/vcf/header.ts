import VcfParser, { type MetaMap } from '@gmod/vcf';
import { InputError } from '../../runtime/errors.ts';
import { listed } from '../../runtime/wording.ts';
import type { Content } from '../fasta/content.ts';
import { wholeLinesFrom } from '../sam/text/lines.ts';

/** Room for a million contigs or samples. */
const MOST_BYTES = 2 ** 27;

const COLUMNS = /^#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO(\tFORMAT(\t|$)|$)/;

export interface InfoField {
  key: string;
  type: 'number' | 'flag' | 'text';
}

export interface VcfHeader {
  /** The lines that parsing a record takes: those of INFO, and last the names of the columns. */
  lines: string[];
  /** Where the records begin, and how many lines come before them. */
  end: number;
  lineCount: number;
  samples: string[];
  /** By contig, where it is stated. */
  lengths: Map<string, number>;
  /** The fields that have one value for each site, or for each ALT. */
  info: InfoField[];
}

export function parserOf(lines: string[]): VcfParser {
  return new VcfParser({ header: lines.join('\n'), strict: false });
}

function infoFields(parser: VcfParser, lines: string[]): InfoField[] {
  // The parser adds the spec's reserved fields, and forgets the order.
  const keys = new Set(lines.flatMap((line) => /^##INFO=<(?:.*?,)??ID=([^,>]+)/.exec(line)?.[1] ?? []));
  return [...keys].flatMap((key): InfoField[] => {
    const { Number: count, Type: type } = (parser.getMetadata('INFO', key) ?? {}) as MetaMap[string];
    if (type === 'Flag') return [{ key, type: 'flag' }];
    return count === 1 || count === 'A'
      ? [{ key, type: type === 'Integer' || type === 'Float' ? 'number' : 'text' }]
      : [];
  });
}

function describe(lines: string[]): Omit<VcfHeader, 'end' | 'lineCount'> {
  const parser = parserOf(lines);
  const contigs = Object.entries((parser.getMetadata('contig') ?? {}) as Partial<MetaMap>);
  const lengths = contigs.map(([name, fields]) => [name, Number(fields?.length)] as const);
  return {
    lines: lines.filter((line) => !line.startsWith('##contig')),
    samples: parser.samples,
    lengths: new Map(lengths.filter(([, length]) => length > 0)),
    info: infoFields(parser, lines),
  };
}

export function readHeader(content: Content): VcfHeader {
  const { name } = content;
  const lines: string[] = [];
  let lineCount = 0;
  for (const { text, start, next } of wholeLinesFrom(content, 0)) {
    lineCount++;
    const line = text.trim();
    if (start === 0 && /^BCF[\cB\cD]/.test(text)) {
      throw new InputError(`${name} is a BCF file, which is not read.`, 'Convert it with bcftools view -Oz.');
    }
    if (next > MOST_BYTES) throw new InputError(`The header of ${name} is longer than 128 MB, which is the limit.`);
    if (COLUMNS.test(line)) return { ...describe([...lines, line]), end: next, lineCount };
    if (/^#\s*CHROM/i.test(line)) {
      throw new InputError(
        `The #CHROM line of ${name} does not have the columns of a VCF file.`,
        'They are #CHROM, POS, ID, REF, ALT, QUAL, FILTER and INFO, then FORMAT and the samples, divided by tabs.',
      );
    }
    if (/^##(INFO|contig)=<.*>$/.test(line)) lines.push(line);
    else if (!/^("?#|$)/.test(line)) break;
  }
  throw new InputError(`${name} has no #CHROM line before its records.`, 'Give a VCF file with its whole header.');
}

/** The column of the sample that is wanted, or of the only one. Undefined if there are none, or several. */
export function sampleOf({ samples }: VcfHeader, wanted: string | undefined, name: string): number | undefined {
  if (wanted === undefined) return samples.length === 1 ? 0 : undefined;
  const sample = samples.indexOf(wanted);
  if (sample < 0) {
    const choices = samples.length > 0 ? `It has ${listed(samples)}.` : 'It has no genotypes at all.';
    throw new InputError(`${name} has no sample "${wanted}".`, choices);
  }
  if (samples.lastIndexOf(wanted) === sample) return sample;
  throw new InputError(`${name} has several samples named "${wanted}".`, 'Rename them with bcftools reheader.');
}
