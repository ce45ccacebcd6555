import type { Job, TaskCall } from '../../runtime/job.ts';
import { closeContent, type Content, openContent } from '../fasta/content.ts';
import { readHeader, type VcfHeader } from './header.ts';
import { type Batch, readSegment, type Selection } from './segment.ts';

const SEGMENT_BYTES = 2 ** 20;

export interface Vcf {
  content: Content;
  header: VcfHeader;
}

/** Lends `work` a plain, gzip or bgzip file whose header has been read. */
export async function withVcf<T>(path: string, job: Job, work: (vcf: Vcf) => Promise<T>): Promise<T> {
  const content = await openContent(path, job);
  try {
    return await work({ content, header: readHeader(content) });
  } finally {
    closeContent(content);
  }
}

/** The records in the file's order, parsed on all threads. */
export async function* batchesOf({ content, header }: Vcf, selection: Selection, job: Job): AsyncGenerator<Batch> {
  function* calls(): Generator<TaskCall<Batch>> {
    for (let start = header.end; start < content.size; start += SEGMENT_BYTES) {
      job.progress(`Reading ${content.name}`, start, content.size);
      yield readSegment({ ...selection, content, header: header.lines, start, end: start + SEGMENT_BYTES });
    }
  }
  let before = header.lineCount;
  for await (const batch of job.map(calls())) {
    const { line } = batch.records;
    line.values = line.values.map((number) => before + number);
    before += batch.lineCount;
    yield batch;
  }
}
