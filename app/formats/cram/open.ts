import { basename } from 'node:path';
import type { Probe } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import type { Opening, ReadFile, Segment } from '../sam/file.ts';
import { parseHeader } from '../sam/header.ts';
import { checkMd5s } from '../sam/reference.ts';
import type { Region } from '../sam/region.ts';
import { withCram } from './file.ts';

export const CRAM_MAGIC = 'CRAM';

/** The contig of a container or slice whose reads lie on several. */
export const SEVERAL_CONTIGS = -2;

/** CRAM spec 9: the last container is empty, and has "EOF" as its position. */
const EOF_START = 0x454f46;

/** Writers put 10,000 to 100,000 reads in a container. */
const MAX_CONTAINER_RECORDS = 2_000_000;
const MAX_CONTAINER_BASES = 2 ** 29;

/** Each container's header says what it covers and leads to the next, so no index is needed and none can be stale. */
async function listContainers(
  { path, name }: ReadFile,
  region: Region | undefined,
  job: Job,
): Promise<(Segment & { contig: number })[]> {
  let start = 0;
  return withCram(
    path,
    name,
    () => start,
    async (cram, size) => {
      const found = [];
      let ended = false;
      for (start = (await cram.getContainerById(1))?.filePosition ?? size; start < size;) {
        job.check();
        const header = await cram.getContainerAtPosition(start).getHeader();
        const { refSeqId: contig, refSeqStart, alignmentSpan, numRecords, numBases = 0 } = header;
        if (header.length < 0) throw new Error('its length is negative');
        if (numRecords > MAX_CONTAINER_RECORDS || numBases > MAX_CONTAINER_BASES) {
          throw new Error('it holds over 2 million reads or 536 million bases');
        }
        const end = header._endPosition + header.length;
        const wanted =
          !region ||
          contig === SEVERAL_CONTIGS ||
          (contig === region.contig && refSeqStart <= region.end && refSeqStart + alignmentSpan > region.start);
        if (wanted && numRecords > 0) found.push({ start, end, size: end - start, skip: 0, contig });
        ended = numRecords === 0 && refSeqStart === EOF_START && end === size;
        start = end;
      }
      if (ended) return found;
      throw new InputError(`${name} is truncated: its end-of-file marker is missing.`, 'Copy or download it again.');
    },
  );
}

export async function openCram({ path, head, gzipped }: Probe): Promise<Opening> {
  const name = basename(path);
  const format = `CRAM ${head[4]}.${head[5]}`;
  if (gzipped) throw new InputError(`${name} is a CRAM file inside gzip.`, 'Unpack it with gunzip.');
  if (head.length > 5 && !['CRAM 2.1', 'CRAM 3.0', 'CRAM 3.1'].includes(format)) {
    throw new InputError(`${name} is ${format}, and Aliquot reads 2.1, 3.0 and 3.1.`, 'Convert it with samtools view.');
  }
  const { text, size } = await withCram(
    path,
    name,
    () => 0,
    async (cram, size) => ({ text: await cram.getHeaderText(), size }),
  );
  const header = parseHeader((text ?? '').split('\0', 1)[0]);
  return {
    header,
    format,
    size,
    async plan(file, region, job) {
      const containers = await listContainers(file, region, job);
      const used = new Set(containers.map(({ contig }) => contig));
      const contigs = region ? [region.contig] : [...(used.has(SEVERAL_CONTIGS) ? header.contigs.keys() : used)];
      if (file.reference) await checkMd5s(file.reference, header, contigs, name, job);
      return { segments: containers };
    },
  };
}
