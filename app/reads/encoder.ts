import type { Column } from '../dataset/column.ts';
import type { EncodedRows, Encoder } from '../dataset/encoder.ts';
import type { Context } from '../dataset/kind.ts';
import {
  describeEncoding,
  encodedBytes,
  perResidueSchema,
  type ResidueEncoding,
  residueSchemas,
  resolveEncoding,
  rowsPerRecord,
} from '../residues/encoding.ts';
import { checkRecordFits, ResidueTensors } from '../residues/tensors.ts';
import { defineTask } from '../runtime/task.ts';
import { formatCount } from '../runtime/wording.ts';
import { BaseReader } from './bases.ts';
import type { ReadDataset } from './dataset.ts';
import { type Excerpt, excerptOfRows, partIndex, visitRows } from './excerpt.ts';
import { type FieldName, readField } from './fields.ts';
import { contigNamesOf } from './file.ts';
import type { BamRecord } from './record.ts';

/** Looks up one field by record. It is quick for ascending records, since it keeps the last part that it read. */
function fieldReader({ store, parts }: Excerpt, name: FieldName): (row: number) => number {
  let first = 0;
  let values: ArrayLike<number> = [];
  return (row) => {
    if (row < first || row >= first + values.length) {
      const part = parts[partIndex(parts, row)];
      first = part.first;
      values = readField(store, part, name);
    }
    return values[row - first];
  };
}

/** The tensors and the table of one list of records. */
class ReadRows {
  private readonly residues: ResidueTensors;
  private readonly qualities: Uint8Array;
  private readonly copies: number;
  private readonly names: string[];
  private readonly contig: Int32Array;
  private readonly start: Float64Array;
  private readonly mapq: Float64Array;
  private readonly flag: Float64Array;

  constructor(encoding: ResidueEncoding, lengths: Uint32Array) {
    this.residues = new ResidueTensors(encoding, lengths);
    this.copies = rowsPerRecord(encoding);
    const rows = lengths.length * this.copies;
    this.qualities = new Uint8Array(this.residues.offsets[rows]);
    this.names = new Array<string>(rows);
    this.contig = new Int32Array(rows);
    [this.start, this.mapq, this.flag] = [0, 1, 2].map(() => new Float64Array(rows));
  }

  set(i: number, record: BamRecord, bases: Uint8Array): void {
    const { name, bytes, qualitiesAt } = record;
    this.residues.set(i, bases);
    for (let copy = 0, row = i * this.copies; copy < this.copies; copy++, row++) {
      const at = this.residues.offsets[row];
      const length = this.residues.lengths[row];
      this.qualities.set(new Uint8Array(bytes.buffer, bytes.byteOffset + qualitiesAt, length), at);
      if (copy === 1) this.qualities.subarray(at, at + length).reverse();
      this.names[row] = name;
      this.contig[row] = record.contig;
      this.start[row] = record.start < 0 ? NaN : record.start;
      this.mapq[row] = record.mapq;
      this.flag[row] = record.flag;
    }
  }

  finish(contigs: string[]): EncodedRows {
    const integers = (values: Float64Array): Column => ({ type: 'number', values, integer: true });
    const table: Record<string, Column> = {
      id: { type: 'text', values: this.names },
      chromosome: { type: 'category', codes: this.contig, categories: contigs },
      start: integers(this.start),
      mapq: integers(this.mapq),
      flag: integers(this.flag),
    };
    if (this.copies === 2) table.reverse_complement = integers(this.flag.map((_, row) => row % 2));
    const { tensors, shape } = this.residues;
    return { tensors: { ...tensors, quality_scores: { dtype: 'uint8', shape, data: this.qualities } }, table };
  }
}

interface EncodeInput {
  excerpt: Excerpt;
  lists: Uint32Array[];
  encoding: ResidueEncoding;
  /** Whether an `=` that no reference explains is an error. */
  strict: boolean;
}

const encodeReads = defineTask('reads.encode', async ({ excerpt, lists, encoding, strict }: EncodeInput, job) => {
  const reader = new BaseReader(excerpt.file, strict);
  const outputs = lists.map((rows) => new ReadRows(encoding, rows.map(fieldReader(excerpt, 'length'))));
  await visitRows(excerpt, lists, job, (record, i, list) => outputs[list].set(i, record, reader.read(record)));
  const contigs = contigNamesOf(excerpt.file);
  return outputs.map((output) => output.finish(contigs));
});

export async function readEncoder(
  { recipe, dataset }: Context<ReadDataset>,
  { kept }: { kept: Uint32Array },
): Promise<Encoder> {
  const { whole } = dataset;
  const lengthOf = fieldReader(whole, 'length');
  let longest = 0;
  let bases = 0;
  let cropped = 0;
  for (let i = 0; i < kept.length; i++) {
    const length = lengthOf(kept[i]);
    longest = Math.max(longest, length);
    bases += length;
    if (length > (recipe.encoding.length ?? Infinity)) cropped++;
  }
  const encoding = resolveEncoding(recipe.encoding, 'dna', longest);
  checkRecordFits(encoding, longest, 'Crop the reads with --length.');

  const warnings = [];
  if (cropped > 0) {
    const [count, length, most] = [cropped, encoding.length, longest].map(formatCount);
    warnings.push(`Reads longer than ${length} bases are cropped (${count} of them). The longest has ${most}.`);
  }
  if (!encoding.ragged && bases < (kept.length * encoding.length) / 4) {
    warnings.push('Over three quarters of each tensor is padding. Choose --ragged, or a shorter --length.');
  }
  const [residues, length] = residueSchemas(encoding);
  const strict = recipe.encoding.handleN === undefined;
  return {
    tensors: [residues, perResidueSchema(encoding, 'quality_scores', 'uint8'), length],
    rowsPerRecord: rowsPerRecord(encoding),
    fitted: {},
    method: describeEncoding(encoding, 'Reads, as stored in the file,'),
    warnings,
    bytes: (record) => encodedBytes(encoding, encoding.ragged ? lengthOf(record) : 0, 1),
    encode: (lists) => encodeReads({ excerpt: excerptOfRows(whole, lists), lists, encoding, strict }),
  };
}
