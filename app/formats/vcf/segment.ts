// The records of a stretch of a VCF file, as columns.
import type { InfoValue } from '@gmod/vcf';
import { asCategories, type CategoryColumn, type Column, type NumberColumn } from '../../dataset/column.ts';
import { InputError } from '../../runtime/errors.ts';
import { defineTask } from '../../runtime/task.ts';
import { formatCount } from '../../runtime/wording.ts';
import type { Content } from '../fasta/content.ts';
import { plainContig } from '../sam/region.ts';
import { lineNumber, wholeLinesFrom } from '../sam/text/lines.ts';
import { isReference } from './alleles.ts';
import { type InfoField, parserOf } from './header.ts';
import { LineFault, parseLine, passes, type VcfLine } from './line.ts';

export interface Selection {
  sample?: number;
  /** In their plain form. The lines of any other are not parsed. */
  contigs?: Set<string>;
  /** Whether to keep the blocks of a gVCF in which nothing could be called. */
  gaps?: boolean;
  /** What describes a site, if more is wanted than its alleles, filter and genotype. */
  annotations?: InfoField[];
}

/** The fields of `VcfLine`, and the number of each line. */
export type Records = Record<'contig' | 'ref' | 'alt' | 'filter' | 'genotype', CategoryColumn> &
  Record<'start' | 'end' | 'line', NumberColumn>;

export interface Batch {
  records: Records;
  /** `ID`, `QUAL` and `INFO/KEY`, where any record has a value. */
  annotations: Map<string, Column>;
  /** How many reference blocks were passed over. */
  blocks: number;
  lineCount: number;
}

interface Segment extends Selection {
  content: Content;
  header: string[];
  start: number;
  end: number;
}

/** Calls `visit` with each record and the number of its line in the segment, and gives the number of lines. */
function visitLines(segment: Segment, visit: (line: VcfLine, number: number) => void): number {
  const { content, header, sample, contigs } = segment;
  const parser = parserOf(header);
  const names = header[header.length - 1];
  const columns = names.split('\t').length;
  let contig = { prefix: '\n', isWanted: true };
  let count = 0;
  for (const { text: raw, start, unended } of wholeLinesFrom(content, segment.start)) {
    if (start >= segment.end) break;
    count++;
    const text = raw.trim();
    try {
      // Files that were joined with cat have their headers in the middle.
      if (text.startsWith('#CHROM') && text !== names) throw new LineFault('names other columns than the header');
      if (!text || text.startsWith('#')) continue;
      if (contigs && !text.startsWith(contig.prefix)) {
        const [name] = text.split('\t', 1);
        contig = { prefix: `${name}\t`, isWanted: name === text || contigs.has(plainContig(name)) };
      }
      if (contig.isWanted) visit(parseLine(text, parser, columns, sample), count);
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      throw new InputError(
        `Line ${formatCount(lineNumber(content, start))} of ${content.name} ${error.message}.`,
        unended ? 'The file ends there, and may be cut short: copy or write it again.' : 'Mend or remove the line.',
      );
    }
  }
  return count;
}

function numbers(values: number[]): NumberColumn {
  return { type: 'number', values: new Float64Array(values) };
}

/** A field with a value for each ALT has none at a site with several. */
function infoColumn(type: InfoField['type'], values: (InfoValue | undefined)[]): Column {
  if (type === 'flag') return numbers(values.map((value) => Number(value !== undefined)));
  const single = values.map((value) => (Array.isArray(value) && value.length === 1 ? value[0] : undefined));
  if (type === 'text') return asCategories({ type, values: single.map((value) => String(value ?? '')) });
  return numbers(single.map((value) => (Number.isFinite(value) ? Number(value) : NaN)));
}

function annotationsOf(lines: VcfLine[], fields: InfoField[]): Batch['annotations'] {
  const columns: Batch['annotations'] = new Map();
  if (lines.some(({ id }) => id)) columns.set('ID', { type: 'text', values: lines.map(({ id }) => id) });
  columns.set('QUAL', numbers(lines.map(({ qual }) => (Number.isFinite(qual) ? qual : NaN))));
  for (const { key, type } of fields) {
    const values = lines.map(({ info }) => (Object.hasOwn(info, key) ? info[key] : undefined));
    if (values.some(Boolean)) columns.set(`INFO/${key}`, infoColumn(type, values));
  }
  return columns;
}

export const readSegment = defineTask('vcf.segment', (segment: Segment): Batch => {
  const lines: VcfLine[] = [];
  const numbered: number[] = [];
  let blocks = 0;
  const lineCount = visitLines(segment, (line, number) => {
    const isGap = line.genotype.includes('.') || !passes(line.filter);
    if (line.info.END && isReference(line.alt) && !(segment.gaps && isGap)) blocks++;
    else numbered[lines.push(line) - 1] = number;
  });
  const words = (key: 'contig' | 'ref' | 'alt' | 'filter' | 'genotype'): CategoryColumn =>
    asCategories({ type: 'text', values: lines.map((line) => line[key]) });
  const places = (key: 'start' | 'end'): NumberColumn => numbers(lines.map((line) => line[key]));
  return {
    records: {
      ...{ contig: words('contig'), ref: words('ref'), alt: words('alt') },
      ...{ filter: words('filter'), genotype: words('genotype') },
      ...{ start: places('start'), end: places('end'), line: numbers(numbered) },
    },
    annotations: segment.annotations ? annotationsOf(lines, segment.annotations) : new Map(),
    blocks,
    lineCount,
  };
});
