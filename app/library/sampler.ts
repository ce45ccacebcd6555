import { rowRange } from '../dataset/column.ts';
import type { SourceRecord } from '../dataset/dataset.ts';
import { checkBatchSize, type Source } from './source.ts';
import { view } from './view.ts';

export interface SamplerOptions<Record, Batch> {
  size: number;
  shuffle?: boolean;
  seed?: number;
  /** Leave out a last batch that is not full. */
  dropLast?: boolean;
  /** Turns a batch's records into what a model takes. Without it a batch is its records. */
  collate?: (records: Record[]) => Batch | Promise<Batch>;
}

/** Each `for await` over it is the next epoch, from 0. */
export interface BatchSampler<Batch> extends AsyncIterable<Batch> {
  /** The number of batches in an epoch. */
  readonly length: number;
  /** One particular epoch, as when training resumes. */
  epoch(epoch: number): AsyncIterable<Batch>;
}

export function batchSampler<Data, Metadata, Batch = SourceRecord<Data, Metadata>[]>(
  source: Source<Data, Metadata>,
  { size, shuffle, seed, dropLast, collate }: SamplerOptions<SourceRecord<Data, Metadata>, Batch>,
): BatchSampler<Batch> {
  checkBatchSize(size);
  const ordered = view(source, { shuffle, seed });
  const length = (dropLast ? Math.floor : Math.ceil)(source.length / size);
  async function* epoch(number: number): AsyncGenerator<Batch> {
    const records = ordered.epoch(number);
    for (let start = 0; start < length * size; start += size) {
      const batch = await records.take(rowRange(start, Math.min(source.length, start + size)));
      yield collate ? await collate(batch) : (batch as Batch);
    }
  }
  let next = 0;
  return { length, epoch, [Symbol.asyncIterator]: () => epoch(next++) };
}
