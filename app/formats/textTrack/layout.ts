// bedGraph and fragment files: lines of a contig, a start from 0 and an end, told apart by what follows those.
import { type Probe, PROBE_BYTES } from '../../dataset/probe.ts';
import type { Job } from '../../runtime/job.ts';
import { fieldsOf, positionOf } from '../bed/lines.ts';
import { chunkAt, closeContent, type Content, openContent, wideEncoding } from '../fasta/content.ts';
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
const COLUMN_NAMES = /^\S+\s+"?(chrom)?[_.]?start"?\s+"?(chrom)?[_.]?(end|stop)\b/i;
const LONGEST_HEADER = 2 ** 24;

/** Whether a trimmed line is empty, a comment, meant for a genome browser, or the names of the columns. */
export function isAside(text: string): boolean {
  return /^(\cZ?$|"?#|"?(track|browser)(\s|$))/.test(text) || COLUMN_NAMES.test(text);
}

/** 0 for a missing one, and NaN for what is no number. "1,234" could be either of two, so it is none. */
export function valueOf(field: string): number {
  return NO_VALUE.test(field) ? 0 : field.includes(',') ? NaN : readNumber(field, 'point');
}

export function layoutOfLine(text: string): Layout | undefined {
  const fields = fieldsOf(text.trim(), 'blank');
  const [, start, end, fourth = '', duplicates = '', strand = ''] = fields;
  if (Number.isNaN(positionOf(start) + positionOf(end))) return undefined;
  const isName = /\p{L}/u.test(fourth) && Number.isNaN(valueOf(fourth));
  if (fields.length === 4 && !isName) return { format: 'bedGraph', fields: 4 };
  if (!isName || !(positionOf(duplicates) > 0)) return undefined;
  // Newer Cell Ranger adds a strand. Only the barcode tells that from a tagAlign, or a BED of single reads.
  const isStranded = fields.length === 6 && /^[-+.]$/.test(strand) && /[ACGT]{8}-\d+$/.test(fourth);
  return fields.length === 5 || isStranded ? { format: 'fragments', fields: fields.length } : undefined;
}

/** The first line that is not an aside. Cell Ranger lists every contig above it, which can outrun the probe. */
export async function firstLine({ path, head }: Probe, job: Job): Promise<string | undefined> {
  const search = (bytes: Uint8Array, isAll: boolean): string | undefined => {
    const lines = new TextDecoder(wideEncoding(bytes)).decode(bytes).split(/\r\n?|\n/);
    return lines.slice(0, isAll || lines.length === 1 ? undefined : -1).find((line) => !isAside(line.trim()));
  };
  const found = search(head, head.length < PROBE_BYTES);
  if (found !== undefined || head.length < PROBE_BYTES) return found;
  const content = await openContent(path, job);
  try {
    const pieces = [];
    let size = 0;
    for (const piece of piecesOf(content)) {
      pieces.push(Buffer.from(piece));
      if ((size += piece.length) > LONGEST_HEADER) break;
    }
    return search(Buffer.concat(pieces), size === content.size);
  } finally {
    closeContent(content);
  }
}

/** Each is valid until the next. */
export function* piecesOf(content: Content, report?: (position: number) => void): Generator<Uint8Array> {
  const scratch = Buffer.allocUnsafeSlow(2 ** 18);
  for (let position = 0; position < content.size;) {
    report?.(position);
    const { bytes } = chunkAt(content, position, scratch);
    position += bytes.length;
    yield bytes;
  }
}
