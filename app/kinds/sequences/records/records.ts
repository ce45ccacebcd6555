import { HeaderText } from '../../../formats/fasta/headers.ts';
import { NOWHERE, type Pieces } from '../../../formats/fasta/pieces.ts';
import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import { sharedArray } from '../../../runtime/growing.ts';
import { shared } from '../../../runtime/task.ts';
import { reverseComplement } from '../../residues/alphabet.ts';

/** All that a thread needs to read a dataset's records. It is in shared memory, so sending it copies nothing. */
export interface Records extends Pieces {
  file: SequenceFile;
  /** Whether they are windows or intervals, and not whole sequences. */
  isCut: boolean;
  /** 1 for each record that is read from the other strand. */
  reversed?: Uint8Array;
}

export function wholeSequences(lengths: Uint32Array): Pieces {
  const parent = sharedArray(Uint32Array, lengths.length);
  for (let i = 0; i < parent.length; i++) parent[i] = i;
  return { parent, start: sharedArray(Uint32Array, lengths.length), lengths };
}

export function takePieces({ parent, start, lengths }: Pieces, rows: Uint32Array): Pieces {
  const take = (values: Uint32Array): Uint32Array => shared(rows.map((row) => values[row]));
  return { parent: take(parent), start: take(start), lengths: take(lengths) };
}

/** Divides rows, in order, into runs that are each a task's worth of reading. */
export function* batches({ lengths }: Pieces, rows: Uint32Array, residues = 2 ** 23): Generator<Uint32Array> {
  for (let first = 0, next = 0; first < rows.length; first = next) {
    for (let size = 0; next < rows.length && size < residues; next++) size += lengths[rows[next]] + 64;
    yield rows.slice(first, next);
  }
}

const PART = 2 ** 18;

export class RecordReader {
  private readonly reader: ResidueReader;
  private readonly headers: HeaderText;
  private part?: Uint8Array;
  // Windows in a row share a parent, whose header is then decoded once.
  private named = { parent: -1, text: '' };
  private described = { parent: -1, text: '' };

  constructor(private readonly records: Records) {
    this.reader = new ResidueReader(records.file);
    this.headers = new HeaderText(records.file.headers);
  }

  parentName(row: number): string {
    const parent = this.records.parent[row];
    if (parent !== this.named.parent)
      this.named = { parent, text: parent === NOWHERE ? '' : this.headers.name(parent) };
    return this.named.text;
  }

  /** A window is named as samtools names a region: from 1, both ends included, and "/rc" on the other strand. */
  id(row: number): string {
    const { isCut, start, lengths, reversed } = this.records;
    if (!isCut) return this.parentName(row);
    return `${this.parentName(row)}:${start[row] + 1}-${start[row] + lengths[row]}${reversed?.[row] ? '/rc' : ''}`;
  }

  description(row: number): string {
    const parent = this.records.parent[row];
    if (parent !== this.described.parent)
      this.described = { parent, text: parent === NOWHERE ? '' : this.headers.description(parent) };
    return this.described.text;
  }

  /** The record's header as the file has it or, for a window, its id and its parent's description. */
  header(row: number): string {
    if (!this.records.isCut) return this.headers.whole(this.records.parent[row]);
    return `${this.id(row)} ${this.description(row)}`.trimEnd();
  }

  /** The residues `from` to `to - 1` of a record, or as many of them as there are. */
  residues(row: number, from = 0, to = Infinity): Uint8Array {
    const residues = new Uint8Array(Math.max(0, Math.min(to, this.records.lengths[row]) - from));
    this.copy(row, residues.length, residues, 0, from);
    return residues;
  }

  /** Copies `count` of a record's residues, from its first or from `from`, to `into[at]`. */
  copy(row: number, count: number, into: Uint8Array, at: number, from = 0): void {
    const { parent, reversed } = this.records;
    const start = this.startOf(row, from, count);
    if (!reversed?.[row]) return this.reader.copy(parent[row], start, start + count, into, at);
    reverseComplement(this.reader.read(parent[row], start, start + count), into.subarray(at));
  }

  copyQualities(row: number, count: number, into: Uint8Array, at: number): void {
    if (count === 0) return;
    const start = this.startOf(row, 0, count);
    this.reader.copyQualities(this.records.parent[row], start, start + count, into, at);
    if (this.records.reversed?.[row]) into.subarray(at, at + count).reverse();
  }

  qualities(row: number): Uint8Array {
    const scores = new Uint8Array(this.records.lengths[row]);
    this.copyQualities(row, scores.length, scores, 0);
    return scores;
  }

  /** Shows `visit` a record of any length, a part at a time. A part is valid only during the call. */
  walk(row: number, visit: (part: Uint8Array, offset: number) => void): void {
    const { lengths } = this.records;
    const part = (this.part ??= new Uint8Array(PART));
    for (let offset = 0; offset < lengths[row]; offset += PART) {
      const count = Math.min(PART, lengths[row] - offset);
      this.copy(row, count, part, 0, offset);
      visit(part.subarray(0, count), offset);
    }
  }

  /** Where on its parent a stretch of a record begins. */
  private startOf(row: number, from: number, count: number): number {
    const { start, lengths, reversed } = this.records;
    return start[row] + (reversed?.[row] ? lengths[row] - from - count : from);
  }
}
