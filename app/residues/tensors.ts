import type { Tensor } from '../dataset/encoder.ts';
import { InputError } from '../runtime/errors.ts';
import { formatBytes, formatCount } from '../runtime/wording.ts';
import { reverseComplement } from './alphabet.ts';
import { encodedBytes, type ResidueEncoding, residueSchemas, rowsPerRecord } from './encoding.ts';
import { allocateResidues, type ResidueWriter } from './oneHot.ts';

/** Electron refuses larger buffers. */
const MAX_RECORD_BYTES = 2 ** 31 - 2 ** 21;

/** Refuses an encoding under which the longest record would not fit in one tensor. */
export function checkRecordFits(encoding: ResidueEncoding, longest: number, remedy: string): void {
  const bytes = encodedBytes(encoding, longest);
  if (bytes <= MAX_RECORD_BYTES) return;
  const residues = formatCount(encoding.ragged ? Math.min(longest, encoding.length) : encoding.length);
  throw new InputError(
    `A record of ${residues} residues would take ${formatBytes(bytes)}, over the 2 GB limit.`,
    remedy,
  );
}

/** The tensors of some records, which are filled one record at a time and in any order. */
export class ResidueTensors {
  /** The residues that each row keeps. With reverse complements, record `i` is rows `2i` and `2i + 1`. */
  readonly lengths: Int32Array;
  /** The residue at which each row starts in a per-residue tensor, then the size of that tensor. */
  readonly offsets: Float64Array;
  /** The tensors of `residueSchemas`, and `offsets` if they are ragged. */
  readonly tensors: Record<string, Tensor>;
  private readonly write: ResidueWriter;
  private readonly copies: number;
  private otherStrand = new Uint8Array(0);

  /** `recordLengths` are those before cropping. */
  constructor(
    private readonly encoding: ResidueEncoding,
    recordLengths: ArrayLike<number>,
  ) {
    this.copies = rowsPerRecord(encoding);
    const rows = recordLengths.length * this.copies;
    this.lengths = new Int32Array(rows);
    this.offsets = new Float64Array(rows + 1);
    for (let row = 0; row < rows; row++) {
      this.lengths[row] = Math.min(recordLengths[Math.floor(row / this.copies)], encoding.length);
      this.offsets[row + 1] = this.offsets[row] + (encoding.ragged ? this.lengths[row] : encoding.length);
    }

    const [{ name, dtype, shape }] = residueSchemas(encoding);
    const { data, write } = allocateResidues(encoding, this.offsets[rows]);
    this.write = write;
    this.tensors = {
      [name]: { dtype, shape: [...this.shape, ...(shape.slice(1) as number[])], data },
      length: { dtype: 'int32', shape: [rows], data: this.lengths },
    };
    if (encoding.ragged) {
      this.tensors.offsets = { dtype: 'int64', shape: [rows + 1], data: BigInt64Array.from(this.offsets, BigInt) };
    }
  }

  /** The shape of a tensor with one value for each residue. */
  get shape(): number[] {
    const rows = this.lengths.length;
    return this.encoding.ragged ? [this.offsets[rows]] : [rows, this.encoding.length];
  }

  /** Encodes a record from its ASCII residues, which begin at `source[start]`. Cropped ones need not be there. */
  set(record: number, source: Uint8Array, start = 0): void {
    const row = record * this.copies;
    const length = this.lengths[row];
    this.write(source, start, start + length, this.offsets[row]);
    if (this.copies === 1) return;
    if (this.otherStrand.length < length) this.otherStrand = new Uint8Array(length);
    reverseComplement(source.subarray(start, start + length), this.otherStrand);
    this.write(this.otherStrand, 0, length, this.offsets[row + 1]);
  }
}
