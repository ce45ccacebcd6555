// The records of a stretch of a VCF file, as columns.
import type { Column } from '../../dataset/column.ts';
import { InputError } from '../../runtime/errors.ts';
import { defineTask } from '../../runtime/task.ts';
import { formatCount } from '../../runtime/wording.ts';
import type { Content } from '../fasta/content.ts';
import { plainContig } from '../sam/region.ts';
import { lineNumber, wholeLinesFrom } from '../sam/text/lines.ts';
import { isReference } from './alleles.ts';
import { BatchWriter, type Records } from './batchWriter.ts';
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
  const { content, header, sample, contigs, annotations } = segment;
  const names = header[header.length - 1];
  const layout = {
    parser: parserOf(header),
    columns: names.split('\t').length,
    sample,
    wantsInfo: Boolean(annotations?.length),
  };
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
      if (contig.isWanted) visit(parseLine(text, layout), count);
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

export const readSegment = defineTask('vcf.segment', (segment: Segment): Batch => {
  const writer = new BatchWriter(segment.annotations);
  let blocks = 0;
  const lineCount = visitLines(segment, (line, number) => {
    const isGap = line.genotype.includes('.') || !passes(line.filter);
    if (line.info.END && isReference(line.alt) && !(segment.gaps && isGap)) blocks++;
    else writer.add(line, number);
  });
  return { records: writer.records(), annotations: writer.annotations(), blocks, lineCount };
});
