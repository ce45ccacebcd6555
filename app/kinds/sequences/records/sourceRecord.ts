import { type Column, type Value, valueAt } from '../../../dataset/column.ts';
import type { RecordOptions, SourceRecord } from '../../../dataset/dataset.ts';
import type { Tensor } from '../../../dataset/encoder.ts';
import { type Alphabet, lettersOf } from '../../residues/alphabet.ts';
import { resolveEncoding } from '../../residues/encoding.ts';
import { checkRecordFits, ResidueTensors } from '../../residues/tensors.ts';
import { asText } from './letters.ts';
import { RecordReader, type Records } from './records.ts';

export interface SequenceData {
  /** One-hot float32, [length, 4] or, for protein, [length, 20]. */
  sequence: Tensor;
  /** The letters, as they are stored. */
  residues: string;
  /** For a window, that of the sequence that it was cut from. */
  sequence_id: string;
  description: string;
  /** Phred scores, uint8 [length], in FASTQ. */
  quality_scores?: Tensor;
}

export interface SequenceMetadata {
  index: number;
  length: number;
  /** Where a window lies: from 0, without its end. */
  start?: number;
  end?: number;
  /** Header fields and the columns of tables. */
  [column: string]: Value | undefined;
}

export function readRecords(
  records: Records,
  alphabet: Alphabet,
  rows: Uint32Array,
  annotations: Record<string, Column>,
  { handleN }: RecordOptions,
): SourceRecord<SequenceData, SequenceMetadata>[] {
  const reader = new RecordReader(records);
  return Array.from(rows, (index, i) => {
    const [start, length] = [records.start[index], records.lengths[index]];
    const encoding = resolveEncoding({ dtype: 'float32', handleN }, alphabet, length);
    checkRecordFits(encoding, length, 'Open the file with a window.');
    const residues = reader.residues(index);
    const encoded = new ResidueTensors(encoding, [length]);
    encoded.set(0, residues);
    const data: SequenceData = {
      sequence: { ...encoded.tensors.sequence, shape: [length, lettersOf(alphabet).length] },
      residues: asText(residues),
      sequence_id: reader.parentName(index),
      description: reader.description(index),
    };
    if (records.file.qualities)
      data.quality_scores = { dtype: 'uint8', shape: [length], data: reader.qualities(index) };
    const values = Object.entries(annotations).map(([name, column]) => [name, valueAt(column, i)] as const);
    const place = records.isCut && { start, end: start + length };
    return { data, metadata: { index, length, ...place, ...Object.fromEntries(values) } };
  });
}
