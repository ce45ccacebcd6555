import type { Column } from '../../../dataset/column.ts';
import type { EncodedRows, PackedText } from '../../../dataset/encoder.ts';
import type { BaseReader } from '../../../formats/sam/bases.ts';
import { type BamRecord, FIXED_BYTES } from '../../../formats/sam/record.ts';
import { zeroedBuffer } from '../../../runtime/buffers.ts';
import { type ResidueEncoding, rowsPerRecord } from '../../residues/encoding.ts';
import { ResidueTensors } from '../../residues/tensors.ts';
import { packedWriter } from './packedBases.ts';

/** For a read's few bytes this is quicker than `set`, which needs a view to be made first. It returns the bits that it saw. */
function copy(source: DataView, from: number, count: number, target: DataView, to: number): number {
  let bits = 0;
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    const low = source.getInt32(from + i, true);
    const high = source.getInt32(from + i + 4, true);
    target.setInt32(to + i, low, true);
    target.setInt32(to + i + 4, high, true);
    bits |= low | high;
  }
  for (; i < count; i++) {
    target.setUint8(to + i, source.getUint8(from + i));
    bits |= source.getUint8(from + i);
  }
  return bits;
}

/** Gathers names without making a string of each. */
class Names {
  private view = new DataView(new ArrayBuffer(2 ** 16));
  private end = 0;
  private count = 0;

  add(record: BamRecord): void {
    // Enough for the longest name, even if every byte of it must be replaced.
    if (this.end + 1024 > this.view.byteLength) {
      const larger = new Uint8Array(4 * this.end);
      larger.set(this.bytes());
      this.view = new DataView(larger.buffer);
    }
    let size = record.cigarAt - record.at - FIXED_BYTES - 1;
    const bits = copy(record.view, record.at + FIXED_BYTES, size, this.view, this.end + 4);
    // Names should be ASCII. Any other goes through a string, which makes it valid UTF-8.
    if (bits & 0x80808080) size = Buffer.from(this.view.buffer).write(record.name, this.end + 4);
    this.view.setUint32(this.end, size, true);
    this.end += 4 + size;
    this.count++;
  }

  finish(): PackedText {
    return { type: 'packed', count: this.count, bytes: this.bytes() };
  }

  private bytes(): Uint8Array {
    return new Uint8Array(this.view.buffer, 0, this.end);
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
    const table: EncodedRows['table'] = {
      id: this.names.finish(),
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
