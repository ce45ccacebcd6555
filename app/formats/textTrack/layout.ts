// bedGraph and fragment files: lines of a contig, a start from 0 and an end, told apart by what follows those.
import type { Probe } from '../../dataset/probe.ts';
import { fieldsOf, positionOf } from '../bed/lines.ts';
import { wideEncoding } from '../fasta/content.ts';
import { readNumber } from '../table/columns/numbers.ts';

export interface Layout {
  format: 'bedGraph' | 'fragments';
  /** How many every line has. */
  fields: number;
}

export interface TextTrack extends Layout {
  path: string;
  name: string;
}

/** What R, pandas and bedtools write where a bedGraph has no value. */
const NO_VALUE = /^([-+]?nan|na|n\/a|\.)$/i;

/** Whether a line is empty, a comment, meant for a genome browser, or the names of the columns. */
export function isAside(text: string): boolean {
  return /^([\s\cZ]*$|"?#|"?(track|browser)(\s|$)|\S+\s+"?(chrom)?[_.]?start"?\s+"?(chrom)?[_.]?(end|stop)\b)/i.test(
    text,
  );
}

/** 0 for a missing one, and NaN for what is no number. "1,234" could be either of two, so it is none. */
export function valueOf(field: string): number {
  return NO_VALUE.test(field) ? 0 : field.includes(',') ? NaN : readNumber(field, 'point');
}

export function layoutOfLine(text: string): Layout | undefined {
  const fields = fieldsOf(text.trim(), 'blank');
  const [, start, end, fourth = '', duplicates = '', strand = ''] = fields;
  if (Number.isNaN(positionOf(start) + positionOf(end))) return undefined;
  if (fields.length === 4)
    return /^\p{L}/u.test(fourth) && valueOf(fourth) !== 0 ? undefined : { format: 'bedGraph', fields: 4 };
  if (!/\p{L}/u.test(fourth) || !Number.isNaN(valueOf(fourth)) || !(positionOf(duplicates) > 0)) return undefined;
  // Newer Cell Ranger adds a strand. Only the barcode tells that from a tagAlign, or a BED of single reads.
  const isStranded = fields.length === 6 && /^[-+.]$/.test(strand) && /[ACGT]{8}-\d+$/.test(fourth);
  return fields.length === 5 || isStranded ? { format: 'fragments', fields: fields.length } : undefined;
}

/** The first line that is not an aside, if the probe holds one whole. */
export function firstLine({ head }: Probe): string | undefined {
  const lines = new TextDecoder(wideEncoding(head)).decode(head).split(/\r\n?|\n/);
  return lines.find((line) => !isAside(line.trim()));
}
