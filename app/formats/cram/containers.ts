import type { CramFile } from '@gmod/cram';
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import type { ReadFile, Segment } from '../sam/file.ts';
import type { Region } from '../sam/region.ts';
import { withCram } from './file.ts';

/** The contig of a container or slice whose reads lie on several. */
export const SEVERAL_CONTIGS = -2;

/** CRAM spec 9: the last container is empty, and has "EOF" as its position. */
const EOF_START = 0x454f46;

/** Writers put 10,000 to 100,000 reads in a container. */
const MAX_CONTAINER_RECORDS = 2_000_000;
const MAX_CONTAINER_BASES = 2 ** 29;

/** What a container's header says. */
export interface Listed {
  segment: Segment;
  covers: Region;
  reads: number;
  bases: number;
  endsFile: boolean;
}

export async function containerAt(cram: CramFile, start: number, fileSize: number): Promise<Listed> {
  const header = await cram.getContainerAtPosition(start).getHeader();
  const { refSeqId: contig, refSeqStart, alignmentSpan, numRecords: reads, numBases: bases = 0 } = header;
  if (header.length < 0) throw new Error('its length is negative');
  if (reads > MAX_CONTAINER_RECORDS || bases > MAX_CONTAINER_BASES) {
    throw new Error('it holds over 2 million reads or 536 million bases');
  }
  const end = header._endPosition + header.length;
  return {
    segment: { start, end, size: end - start, skip: 0 },
    covers: { contig, start: refSeqStart - 1, end: refSeqStart + alignmentSpan },
    reads,
    bases,
    endsFile: reads === 0 && refSeqStart === EOF_START && end === fileSize,
  };
}

export async function firstContainer(cram: CramFile, fileSize: number): Promise<number> {
  return (await cram.getContainerById(1))?.filePosition ?? fileSize;
}

/** The containers that begin at these places. */
export function containersAt({ path, name }: ReadFile, starts: number[]): Promise<Listed[]> {
  const found: Listed[] = [];
  return withCram(
    path,
    name,
    () => starts[found.length],
    async (cram, size) => {
      for (const start of starts) found.push(await containerAt(cram, start, size));
      return found;
    },
  );
}

export function mayOverlap({ covers }: Listed, regions: readonly Region[]): boolean {
  return regions.some(
    ({ contig, start, end }) =>
      covers.contig === SEVERAL_CONTIGS || (covers.contig === contig && covers.start < end && covers.end > start),
  );
}

/** Each container's header says what it covers and leads to the next, so no index is needed. */
export function walkContainers({ path, name }: ReadFile, job: Job): Promise<Listed[]> {
  let start = 0;
  return withCram(
    path,
    name,
    () => start,
    async (cram, size) => {
      const found = [];
      for (start = await firstContainer(cram, size); start < size;) {
        job.check();
        const container = await containerAt(cram, start, size);
        if (container.endsFile) return found;
        if (container.reads > 0) found.push(container);
        start = container.segment.end;
      }
      throw new InputError(`${name} is truncated: its end-of-file marker is missing.`, 'Copy or download it again.');
    },
  );
}
