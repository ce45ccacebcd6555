import type { Column } from '../dataset/column.ts';
import type { EncodedRows } from '../dataset/encoder.ts';
import { type ResidueEncoding, rowsPerRecord } from '../residues/encoding.ts';
import { ResidueTensors } from '../residues/tensors.ts';
import { zeroedBuffer } from '../runtime/buffers.ts';
import type { BaseReader } from './bases.ts';
import { packedWriter } from './packedBases.ts';
import { type BamRecord, FIXED_BYTES } from './record.ts';

/** For a read's few bytes this is quicker than `set`, which needs a view to be made first. */
function copy(source: DataView, from: number, count: number, target: DataView, to: number): void {
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    target.setInt32(to + i, source.getInt32(from + i, true), true);
    target.setInt32(to + i + 4, source.getInt32(from + i + 4, true), true);
  }
  for (; i < count; i++) target.setUint8(to + i, source.getUint8(from + i));
}

/** Gathers names as bytes, to make all their strings in one call. */
class Names {
  private bytes = Buffer.allocUnsafeSlow(2 ** 16);
  private view = new DataView(this.bytes.buffer);
  private end = 0;
  /** Each with the zero that ends it. */
  private readonly sizes: number[] = [];

  add({ view, at, cigarAt }: BamRecord): void {
    const size = cigarAt - at - FIXED_BYTES;
    if (this.end + size > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes], 4 * this.bytes.length);
      this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
    }
    copy(view, at + FIXED_BYTES, size, this.view, this.end);
    this.sizes.push(size);
    this.end += size;
  }

  finish(): string[] {
    const text = this.bytes.toString('utf8', 0, this.end);
    let at = 0;
    // Bytes and characters count alike unless some name is not ASCII.
    if (text.length === this.end) return this.sizes.map((size) => text.slice(at, (at += size) - 1));
    return this.sizes.map((size) => this.bytes.toString('utf8', at, (at += size) - 1));
  }
}

/** The tensors and the table of one list of records, which are added in order. */
export class ReadRows {
  private readonly residues: ResidueTensors;
  private readonly writePacked: ReturnType<typeof packedWriter>;
  private readonly qualities: DataView<ArrayBuffer>;
  private readonly copies: number;
  private readonly names = new Names();
  private readonly contig: Int32Array;
  private readonly start: Float64Array;
  private readonly mapq: Float64Array;
  private readonly flag: Float64Array;

  constructor(
    encoding: ResidueEncoding,
    lengths: Int32Array,
    private readonly reader: BaseReader,
  ) {
    this.residues = new ResidueTensors(encoding, lengths);
    this.writePacked = packedWriter(encoding, this.residues);
    this.copies = rowsPerRecord(encoding);
    const rows = lengths.length * this.copies;
    const bases = this.residues.offsets[rows];
    this.qualities = new DataView(zeroedBuffer(bases), 0, bases);
    this.contig = new Int32Array(rows);
    [this.start, this.mapq, this.flag] = [0, 1, 2].map(() => new Float64Array(rows));
  }

  set(i: number, record: BamRecord): void {
    if (this.writePacked && !record.hasEquals()) this.writePacked(i, record);
    else this.residues.set(i, this.reader.read(record));

    const { offsets, lengths } = this.residues;
    for (let strand = 0, row = i * this.copies; strand < this.copies; strand++, row++) {
      copy(record.view, record.qualitiesAt, lengths[row], this.qualities, offsets[row]);
      if (strand === 1) new Uint8Array(this.qualities.buffer, offsets[row], lengths[row]).reverse();
      this.names.add(record);
      this.contig[row] = record.contig;
      this.start[row] = record.start < 0 ? NaN : record.start;
      this.mapq[row] = record.mapq;
      this.flag[row] = record.flag;
    }
  }

  finish(contigs: string[]): EncodedRows {
    const integers = (values: Float64Array): Column => ({ type: 'number', values, integer: true });
    const table: Record<string, Column> = {
      id: { type: 'text', values: this.names.finish() },
      chromosome: { type: 'category', codes: this.contig, categories: contigs },
      start: integers(this.start),
      mapq: integers(this.mapq),
      flag: integers(this.flag),
    };
    if (this.copies === 2) table.reverse_complement = integers(this.flag.map((_, row) => row % 2));
    const { tensors, shape } = this.residues;
    const data = new Uint8Array(this.qualities.buffer, 0, this.qualities.byteLength);
    return { tensors: { ...tensors, quality_scores: { dtype: 'uint8', shape, data } }, table };
  }
}
