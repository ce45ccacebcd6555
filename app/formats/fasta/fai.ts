import type { Content } from './content.ts';
import { CR, Cursor, END, GREATER, isResidue, LF } from './cursor.ts';
import { firstWithName, HeaderText } from './headers.ts';
import type { Scan } from './scan.ts';
import { IndexBuilder, type SequenceIndex, STRETCH } from './sequenceIndex.ts';

/**
 * The text that `samtools faidx` writes: name, length, offset, residues a line and bytes a line. Undefined if a .fai
 * cannot describe every record, because lines are ragged or names are missing or repeated.
 */
export function formatFai({ index, layout }: Scan): string | undefined {
  const headers = new HeaderText(index.headers);
  if (!layout || !headers.isUnicode) return undefined;
  if (firstWithName(index.headers).some((first, record) => first !== record)) return undefined;
  const lines = [];
  for (let record = 0; record < headers.length; record++) {
    const name = headers.name(record);
    if (!name) return undefined;
    const offset = index.marks[index.firstMark[record]];
    lines.push(`${name}\t${index.lengths[record]}\t${offset}\t${layout.residues[record]}\t${layout.bytes[record]}\n`);
  }
  return lines.join('');
}

/** Whether a text is an index of some FASTA file, or empty. */
export function isFai(text: string): boolean {
  return text.split('\n').every((line) => /^([^\t]+(\t\d+){4})?\r?$/.test(line));
}

const ENTRY = /^([^\t]+)\t([1-9]\d*)\t(\d+)\t([1-9]\d*)\t(\d+)\r?$/;

/**
 * The index that a .fai describes, or undefined if it is not this file's. Each entry must follow a header with its
 * name, its first and last lines must end where it says, and nothing may lie between entries or after the last.
 */
export function indexFromFai(fai: string, content: Content): SequenceIndex | undefined {
  const cursor = new Cursor(content);
  const builder = new IndexBuilder(content.name);
  const endsLine = (position: number): boolean => {
    cursor.seek(position);
    if (!isResidue[cursor.peek()]) return false;
    cursor.skip();
    return [LF, CR, END].includes(cursor.peek());
  };
  const names: string[] = [];
  for (const line of fai.trimEnd().split('\n')) {
    const entry = ENTRY.exec(line);
    if (!entry || !cursor.accept(GREATER)) return undefined;
    const [length, offset, lineResidues, lineBytes] = entry.slice(2).map(Number);
    const positionOf = (residue: number): number =>
      offset + Math.floor(residue / lineResidues) * lineBytes + (residue % lineResidues);
    builder.readHeader(cursor);
    cursor.endLine();
    if (cursor.position !== offset || lineBytes <= lineResidues) return undefined;
    if (!endsLine(positionOf(Math.min(length, lineResidues) - 1)) || !endsLine(positionOf(length - 1))) {
      return undefined;
    }
    for (let residue = 0; residue < length; residue += STRETCH) builder.mark(positionOf(residue));
    builder.endRecord(length);
    names.push(entry[1]);
    while (cursor.endLine());
  }
  const index = builder.finish();
  const headers = new HeaderText(index.headers);
  return cursor.peek() === END && names.every((name, record) => name === headers.name(record)) ? index : undefined;
}
