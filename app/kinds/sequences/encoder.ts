import { type Column, rowRange, takeRows } from '../../dataset/column.ts';
import type { EncodedRows, Encoder } from '../../dataset/encoder.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import { counted, formatCount, formatShare } from '../../runtime/wording.ts';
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
import type { SequenceContext } from './dataset.ts';
import { asText } from './records/letters.ts';
import { RecordReader, type Records } from './records/records.ts';

/** Whole sequences up to this length are also written as text, for tokenisers of the user's own. */
const LONGEST_TEXT = 100_000;

interface Plan {
  records: Records;
  encoding: ResidueEncoding;
  withText: boolean;
}

function integers(values: Float64Array): Column {
  return { type: 'number', values, integer: true };
}

function tableOf({ records, withText }: Plan, reader: RecordReader, rows: Uint32Array): Record<string, Column> {
  // Array.from with a function is several times slower than these.
  const list = [...rows];
  const text = (value: (row: number) => string): Column => ({ type: 'text', values: list.map(value) });
  const whole = (value: (row: number) => number): Column => integers(new Float64Array(rows).map(value));
  return {
    id: text((row) => reader.id(row)),
    ...(records.isCut && {
      sequence_id: text((row) => reader.parentName(row)),
      start: whole((row) => records.start[row]),
      end: whole((row) => records.start[row] + records.lengths[row]),
    }),
    description: text((row) => reader.description(row)),
    ...(withText && { residues: text((row) => asText(reader.residues(row))) }),
  };
}

function encodeList(plan: Plan, rows: Uint32Array, annotations: Record<string, Column>, job: Job): EncodedRows {
  const { records, encoding } = plan;
  const reader = new RecordReader(records);
  const copies = rowsPerRecord(encoding);
  const lengths = rows.map((row) => records.lengths[row]);
  const encoded = new ResidueTensors(encoding, lengths);
  const { tensors, offsets } = encoded;
  const residues = new Uint8Array(encoded.lengths.reduce((most, length) => Math.max(most, length), 0));
  const scores = records.file.qualities && new Uint8Array(offsets[offsets.length - 1]);
  rows.forEach((row, i) => {
    job.check();
    const length = encoded.lengths[i * copies];
    reader.copy(row, length, residues, 0);
    encoded.set(i, residues);
    if (!scores) return;
    const at = offsets[i * copies];
    reader.copyQualities(row, length, scores, at);
    if (copies === 2) scores.set(scores.slice(at, at + length).reverse(), offsets[2 * i + 1]);
  });
  if (scores) tensors.quality_scores = { dtype: 'uint8', shape: encoded.shape, data: scores };

  const table = { ...tableOf(plan, reader, rows), ...annotations };
  if (copies === 1) return { tensors, table };
  const both = rowRange(0, 2 * rows.length);
  const twice = both.map((row) => row >>> 1);
  for (const name in table) table[name] = takeRows(table[name], twice);
  table.reverse_complement = integers(Float64Array.from(both, (row) => row & 1));
  return { tensors, table };
}

const encodeLists = defineTask(
  'sequences.encode',
  ({ plan, lists }: { plan: Plan; lists: { rows: Uint32Array; annotations: Record<string, Column> }[] }, job) =>
    lists.map(({ rows, annotations }) => encodeList(plan, rows, annotations, job)),
);

function lengthWarnings(lengths: Uint32Array, { length, ragged }: ResidueEncoding, noun: string): string[] {
  let [cropped, used] = [0, 0];
  for (const own of lengths) {
    if (own > length) cropped++;
    used += Math.min(own, length);
  }
  const padding = 1 - used / (lengths.length * length);
  const warnings = [];
  if (cropped > 0) {
    warnings.push(`${counted(cropped, `${noun} is`, `${noun}s are`)} cropped to ${formatCount(length)} residues.`);
  }
  if (!ragged && padding > 0.9) {
    warnings.push(`${formatShare(padding)} of the tensor is padding. --ragged or --length would make it smaller.`);
  }
  return warnings;
}

export async function sequenceEncoder(
  { dataset, recipe }: SequenceContext,
  { kept }: { kept: Uint32Array },
): Promise<Encoder> {
  const records = dataset.pieces;
  const lengths = kept.map((row) => records.lengths[row]);
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  const encoding = resolveEncoding(recipe.encoding, dataset.alphabet, longest);
  checkRecordFits(encoding, longest, 'Cut it with --window, or crop it with --length.');
  const plan = { records, encoding, withText: !records.isCut && longest <= LONGEST_TEXT };
  const qualities = records.file.qualities ? [perResidueSchema(encoding, 'quality_scores', 'uint8')] : [];
  const { window, stride } = recipe.source;
  const subject = window
    ? `Windows of ${formatCount(window)} residues, one every ${formatCount(stride ?? window)},`
    : records.isCut
      ? 'Intervals'
      : 'Sequences';
  return {
    tensors: [...residueSchemas(encoding), ...qualities],
    rowsPerRecord: rowsPerRecord(encoding),
    fitted: {},
    method:
      describeEncoding(encoding, subject) +
      (records.reversed ? ' Those on the minus strand were reverse-complemented first.' : ''),
    warnings: lengthWarnings(lengths, encoding, dataset.noun),
    bytes: (row) => encodedBytes(encoding, records.lengths[row], qualities.length),
    encode: (lists) =>
      encodeLists({ plan, lists: lists.map((rows) => ({ rows, annotations: dataset.annotations(rows) })) }),
  };
}
