import type { Tensor } from '../../dataset/encoder.ts';
import { InputError } from '../../runtime/errors.ts';
import { formatBytes, formatCount } from '../../runtime/wording.ts';
import { reverseComplement } from './alphabet.ts';
import { encodedBytes, type ResidueEncoding, residueSchemas, rowsPerRecord } from './encoding.ts';
import { type LookUp, lookUpInto } from './lookUp.ts';
import { allocateResidues, residueTable } from './oneHot.ts';

/** Electron refuses larger buffers. */
const MAX_TENSOR_BYTES = 2 ** 31 - 2 ** 21;

/** Refuses an encoding under which the longest record would not fit in one tensor. */
export function checkRecordFits(encoding: ResidueEncoding, longest: number, remedy: string): void {
  const bytes = encodedBytes(encoding, longest);
  if (bytes <= MAX_TENSOR_BYTES) return;
  const residues = formatCount(encoding.ragged ? Math.min(longest, encoding.length) : encoding.length);
  throw new InputError(
    `A record of ${residues} residues would take ${formatBytes(bytes)}, over the 2 GB limit.`,
    remedy,
  );
}

/** Fills in each row's length and offset, and gives the residues of all. */
function layOut(
  encoding: ResidueEncoding,
  recordLengths: ArrayLike<number>,
  lengths: Int32Array,
  offsets: Int32Array,
): number {
  const { length, ragged, reverseComplement } = encoding;
  let residues = 0;
  for (let row = 0; row < lengths.length; row++) {
    lengths[row] = Math.min(recordLengths[reverseComplement ? row >> 1 : row], length);
    residues += ragged ? lengths[row] : length;
    offsets[row + 1] = residues;
  }
  return residues;
}

/** The tensors of some records, which are filled one record at a time and in any order. */
export class ResidueTensors {
  /** The residues that each row keeps. With reverse complements, record `i` is rows `2i` and `2i + 1`. */
  readonly lengths: Int32Array;
  /** The residue at which each row starts in a per-residue tensor, then the size of that tensor. */
  readonly offsets: Int32Array;
  /** The tensors of `residueSchemas`, and `offsets` if they are ragged. */
  readonly tensors: Record<string, Tensor>;
  /** What one residue takes in the first of them. */
  readonly residueBytes: number;
  private readonly write: LookUp;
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
    this.offsets = new Int32Array(rows + 1);
    const residues = layOut(encoding, recordLengths, this.lengths, this.offsets);

    const [{ name, dtype, shape }] = residueSchemas(encoding);
    const table = residueTable(encoding);
    this.residueBytes = table.length / 256;
    if (residues * this.residueBytes > MAX_TENSOR_BYTES) {
      throw new InputError(
        `These ${formatCount(rows)} rows would take over 2 GB.`,
        'Ask for fewer at once, or crop them.',
      );
    }
    const data = allocateResidues(encoding, residues);
    this.write = lookUpInto(data, table);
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
    this.write(source, start, start + length, this.offsets[row] * this.residueBytes);
    if (this.copies === 1) return;
    if (this.otherStrand.length < length) this.otherStrand = new Uint8Array(length);
    reverseComplement(source.subarray(start, start + length), this.otherStrand);
    this.write(this.otherStrand, 0, length, this.offsets[row + 1] * this.residueBytes);
  }
}
