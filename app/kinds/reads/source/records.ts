import type { RecordOptions, SourceRecord } from '../../../dataset/dataset.ts';
import type { Tensor } from '../../../dataset/encoder.ts';
import { BaseReader } from '../../../formats/sam/bases.ts';
import { formatCigar } from '../../../formats/sam/cigar.ts';
import { contigNamesOf } from '../../../formats/sam/file.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import type { BamRecord } from '../../../formats/sam/record.ts';
import { readTags, type TagValue } from '../../../formats/sam/tags.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask, type Task } from '../../../runtime/task.ts';
import { resolveEncoding } from '../../residues/encoding.ts';
import { ResidueTensors } from '../../residues/tensors.ts';
import { type Excerpt, excerptOfRows, visitRows } from './excerpt.ts';

export interface ReadData {
  /** One-hot float32, [length, 4]. */
  sequence: Tensor;
  /** The same as letters, on the reference's forward strand, as the file stores them. */
  bases: string;
  /** Phred scores, uint8 [length]: 255 where the file has none. */
  quality_scores: Tensor;
  read_name: string;
}

/** Positions are 0-based and half-open, and null where the read has none. */
export interface ReadMetadata {
  index: number;
  length: number;
  reference_name: string | null;
  reference_start: number | null;
  reference_end: number | null;
  mapping_quality: number;
  flag: number;
  cigar: string;
  mate_reference_name: string | null;
  mate_start: number | null;
  template_length: number;
  tags: Record<string, TagValue>;
}

export type Read = SourceRecord<ReadData, ReadMetadata>;

/** Ascending rows, and the parts that hold them. */
export interface RowsInput {
  excerpt: Excerpt;
  rows: Uint32Array;
}

function dataOf(record: BamRecord, reader: BaseReader, handleN: RecordOptions['handleN']): ReadData {
  const { length, bytes, qualitiesAt, tagsAt } = record;
  const bases = reader.read(record);
  const oneHot = new ResidueTensors(resolveEncoding({ dtype: 'float32', handleN }, 'dna', length), [length]);
  oneHot.set(0, bases);
  return {
    sequence: { ...oneHot.tensors.sequence, shape: [length, 4] },
    bases: Buffer.from(bases.buffer, bases.byteOffset, length).toString('latin1'),
    quality_scores: { dtype: 'uint8', shape: [length], data: new Uint8Array(bytes.subarray(qualitiesAt, tagsAt)) },
    read_name: record.name,
  };
}

function metadataOf(record: BamRecord, index: number, contigs: string[]): ReadMetadata {
  const cigar = record.cigar();
  const tags = readTags(record.bytes, record.tagsAt, record.nextAt).filter(({ name }) => name !== 'CG');
  return {
    index,
    length: record.length,
    reference_name: contigs[record.contig] ?? null,
    reference_start: record.start < 0 ? null : record.start,
    reference_end: record.flag & FLAG.unmapped ? null : record.measure().end,
    mapping_quality: record.mapq,
    flag: record.flag,
    cigar: formatCigar(cigar),
    mate_reference_name: contigs[record.mateContig] ?? null,
    mate_start: record.mateStart < 0 ? null : record.mateStart,
    template_length: record.templateLength,
    tags: Object.fromEntries(tags.map(({ name, value }) => [name, value])),
  };
}

export const readRecords = defineTask(
  'reads.records',
  async ({ excerpt, rows, handleN }: RowsInput & RecordOptions, job) => {
    const contigs = contigNamesOf(excerpt.file);
    const reader = new BaseReader(excerpt.file);
    const reads: Read[] = [];
    await visitRows(excerpt, [rows], job, (record, i) => {
      reads.push({ data: dataOf(record, reader, handleN), metadata: metadataOf(record, rows[i], contigs) });
    });
    return reads;
  },
);

export const readNames = defineTask('reads.names', async ({ excerpt, rows }: RowsInput, job) => {
  const names: string[] = [];
  await visitRows(excerpt, [rows], job, (record) => names.push(record.name));
  return names;
});

/** One value for each row, in the order asked, from a task for each part that holds any. */
export async function gather<T>(whole: Excerpt, rows: Uint32Array, task: Task<RowsInput, T[]>, job: Job): Promise<T[]> {
  const ascends = rows.every((row, i) => i === 0 || rows[i - 1] <= row);
  const order = ascends ? undefined : rows.map((_, i) => i).sort((a, b) => rows[a] - rows[b]);
  const ascending = order?.map((i) => rows[i]) ?? rows;

  function* calls(): Generator<ReturnType<typeof task>> {
    let end = 0;
    for (const part of excerptOfRows(whole, [ascending]).parts) {
      const start = end;
      while (end < ascending.length && ascending[end] < part.first + part.count) end++;
      yield task({ excerpt: { ...whole, parts: [part] }, rows: ascending.slice(start, end) });
    }
  }
  const values = new Array<T>(rows.length);
  let next = 0;
  for await (const found of job.map(calls())) {
    for (const value of found) values[order ? order[next++] : next++] = value;
  }
  return values;
}
