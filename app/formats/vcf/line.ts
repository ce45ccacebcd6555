// One record. @gmod/vcf parses it, and takes any text for a number and any line for a record, so it is checked here.
import type VcfParser from '@gmod/vcf';
import type { InfoValue, Variant } from '@gmod/vcf';
import { counted } from '../../runtime/wording.ts';
import { callsOf, GENOTYPE } from './alleles.ts';

/** Its message completes "Line 7 of a.vcf …". */
export class LineFault extends Error {}

export interface VcfLine {
  contig: string;
  /** From 0. `end` is where REF ends, or END if that is later. */
  start: number;
  end: number;
  id: string;
  /** In upper case. Several ALT alleles have commas between them, and none is ".". */
  ref: string;
  alt: string;
  qual: number;
  /** The site's or, if that passes and the sample's FT does not, the sample's. Empty if none was applied. */
  filter: string;
  /** As it is written, or "." if there is none. */
  genotype: string;
  info: Partial<Record<string, InfoValue>>;
}

const START = /^[^\t]+\t\d{1,10}\t[^\t]*\t[A-Za-z]+\t[^\t,\s]+(,[^\t,\s]+)*\t/;

const INFO = /^((?:[^\t]*\t){7})[^\t]*/;

const quoted = (text: string): string => `"${text.slice(0, 50)}"`;

function checkFields(text: string, columns: number): void {
  let count = 1;
  for (let at = text.indexOf('\t'); at >= 0; at = text.indexOf('\t', at + 1)) count++;
  if (count !== columns) {
    throw new LineFault(`has ${counted(count, 'column')} divided by tabs, and the header has ${columns}`);
  }
  if (START.test(text)) return;
  const [contig, position, , ref, alt] = text.split('\t');
  if (!contig) throw new LineFault('names no contig');
  if (!/^\d{1,10}$/.test(position)) throw new LineFault(`has ${quoted(position)} for POS, which is no position`);
  if (!/^[A-Za-z]+$/.test(ref)) throw new LineFault(`has ${quoted(ref)} for REF, which must be one or more bases`);
  throw new LineFault(`has ${quoted(alt)} for ALT, which is no list of alleles`);
}

/** GT and FT. */
function sampleFields(variant: Variant, sample: number): string[] {
  let fields = ['', ''];
  variant.processFormatFields(['GT', 'FT'], (text, ranges, column) => {
    if (column === sample) fields = [text.slice(ranges[0], ranges[1]), text.slice(ranges[2], ranges[3])];
  });
  return fields;
}

function checkGenotype(genotype: string, alts: number): void {
  if (genotype === '0/0' || (alts > 0 && /^[01][/|][01]$/.test(genotype))) return;
  if (!GENOTYPE.test(genotype)) throw new LineFault(`has ${quoted(genotype)} for GT, which is no genotype`);
  if (callsOf(genotype).some((call) => call > alts)) {
    throw new LineFault(`has the genotype ${genotype}, and ${counted(alts, 'ALT allele')}`);
  }
}

export function passes(filter: string): boolean {
  return filter === 'PASS' || filter === '' || filter === '.';
}

export interface Layout {
  parser: VcfParser;
  columns: number;
  sample?: number;
  /** Parsing INFO takes longer than all the rest, so unless it is wanted, it is parsed only for END. */
  wantsInfo: boolean;
}

export function parseLine(text: string, { parser, columns, sample, wantsInfo }: Layout): VcfLine {
  checkFields(text, columns);
  const variant = parser.parseLine(wantsInfo || text.includes('END=') ? text : text.replace(INFO, '$1.'));
  const { CHROM: contig = '', POS, ID, REF = '', ALT = [], QUAL, FILTER = '', INFO: info } = variant;
  if (Number.isNaN(QUAL) && !/^([^\t]*\t){5}-?(nan|inf)/i.test(text)) {
    throw new LineFault(`has ${quoted(text.split('\t')[5])} for QUAL, which is no number`);
  }
  const [genotype, sampleFilter] = sample === undefined ? ['', ''] : sampleFields(variant, sample);
  checkGenotype(genotype || '.', ALT.length);
  const filter = typeof FILTER === 'string' ? FILTER : FILTER.join(';');
  const last = Array.isArray(info.END) ? Number(info.END[0]) : NaN;
  return {
    contig,
    start: POS - 1,
    end: Math.max(POS - 1 + REF.length, last || 0),
    id: ID?.join(';') ?? '',
    ref: REF.toUpperCase(),
    alt: ALT.join().toUpperCase() || '.',
    qual: QUAL ?? NaN,
    filter: passes(filter) && !passes(sampleFilter) ? sampleFilter : filter,
    genotype: genotype || '.',
    info,
  };
}
