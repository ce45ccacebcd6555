import { sharedArray } from '../fasta/growing.ts';
import { HeaderText } from '../fasta/headers.ts';
import { ResidueReader } from '../fasta/residueReader.ts';
import type { SequenceFile } from '../fasta/sequenceIndex.ts';
import { shared } from '../runtime/task.ts';

/** Record `i` is `lengths[i]` residues of the file's sequence `parent[i]`, from `start[i]`. */
export interface Pieces {
  parent: Uint32Array;
  start: Uint32Array;
  lengths: Uint32Array;
}

/** All that a thread needs to read a dataset's records. It is in shared memory, so sending it copies nothing. */
export interface Records extends Pieces {
  file: SequenceFile;
  /** Whether they are windows or intervals, and not whole sequences. */
  isCut: boolean;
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
    if (parent !== this.named.parent) this.named = { parent, text: this.headers.name(parent) };
    return this.named.text;
  }

  /** A window is named as samtools names a region: from 1, both ends included. */
  id(row: number): string {
    const { isCut, start, lengths } = this.records;
    return isCut ? `${this.parentName(row)}:${start[row] + 1}-${start[row] + lengths[row]}` : this.parentName(row);
  }

  description(row: number): string {
    const parent = this.records.parent[row];
    if (parent !== this.described.parent) this.described = { parent, text: this.headers.description(parent) };
    return this.described.text;
  }

  /** The record's header as the file has it or, for a window, its id and its parent's description. */
  header(row: number): string {
    if (!this.records.isCut) return this.headers.whole(this.records.parent[row]);
    return `${this.id(row)} ${this.description(row)}`.trimEnd();
  }

  /** The residues `from` to `to - 1` of a record, or as many of them as there are. */
  residues(row: number, from = 0, to = Infinity): Uint8Array {
    const { parent, start, lengths } = this.records;
    return this.reader.read(parent[row], start[row] + from, start[row] + Math.min(to, lengths[row]));
  }

  /** Copies a record's first `count` residues to `into[at]`. */
  copy(row: number, count: number, into: Uint8Array, at: number): void {
    const start = this.records.start[row];
    this.reader.copy(this.records.parent[row], start, start + count, into, at);
  }

  copyQualities(row: number, count: number, into: Uint8Array, at: number): void {
    const start = this.records.start[row];
    this.reader.copyQualities(this.records.parent[row], start, start + count, into, at);
  }

  qualities(row: number): Uint8Array {
    const scores = new Uint8Array(this.records.lengths[row]);
    this.copyQualities(row, scores.length, scores, 0);
    return scores;
  }

  /** Shows `visit` a record of any length, a part at a time. A part is valid only during the call. */
  walk(row: number, visit: (part: Uint8Array, offset: number) => void): void {
    const { parent, start, lengths } = this.records;
    const part = (this.part ??= new Uint8Array(PART));
    for (let offset = 0; offset < lengths[row]; offset += PART) {
      const count = Math.min(PART, lengths[row] - offset);
      this.reader.copy(parent[row], start[row] + offset, start[row] + offset + count, part, 0);
      visit(part.subarray(0, count), offset);
    }
  }
}
