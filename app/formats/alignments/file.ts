// BAM, CRAM and SAM behind one face: whichever it is, its records come laid out as in BAM.
import { basename } from 'node:path';
import type { Probe } from '../../dataset/probe.ts';
import { Job } from '../../runtime/job.ts';
import { shared } from '../../runtime/task.ts';
import { BAM_MAGIC } from '../bam/header.ts';
import { openBam } from '../bam/open.ts';
import { readBamSegment } from '../bam/segment.ts';
import { CRAM_MAGIC, openCram } from '../cram/open.ts';
import { readCramSegment } from '../cram/segment.ts';
import type { Batch, Opening, ReadFile, Segment } from '../sam/file.ts';
import { aliasesOf, readGroupsOf } from '../sam/header.ts';
import type { Region } from '../sam/region.ts';
import { isSam, openSam } from '../sam/text/open.ts';
import { readSamSegment } from '../sam/text/segment.ts';

export function formatOf({ head }: Probe): ReadFile['format'] | undefined {
  const magic = Buffer.from(head.subarray(0, 4)).toString('latin1');
  if (magic === BAM_MAGIC) return 'BAM';
  // Text can begin with "CRAM" too, and then no version number follows.
  if (magic === CRAM_MAGIC && !(head[4] > 8)) return 'CRAM';
  return isSam(head) ? 'SAM' : undefined;
}

export function describeFile(path: string, format: ReadFile['format'], { header, text }: Opening): ReadFile {
  const samples = readGroupsOf(header);
  return {
    format,
    path,
    name: basename(path),
    contigCount: header.contigs.length,
    contigNames: shared(Buffer.from(header.contigs.map(({ name }) => name).join('\n'))),
    readGroups: [...samples.keys()],
    samples,
    text,
    aliases: text && aliasesOf(header),
  };
}

export async function openAlignments(probe: Probe, format: ReadFile['format'], job: Job): Promise<Opening> {
  return format === 'BAM' ? openBam(probe.path) : format === 'CRAM' ? openCram(probe) : openSam(probe.path, job);
}

/** At least the segment's records that lie in `regions`. */
export async function readSegment(file: ReadFile, segment: Segment, regions?: readonly Region[]): Promise<Batch> {
  const read = { BAM: readBamSegment, SAM: readSamSegment, CRAM: readCramSegment }[file.format];
  return read(file, segment, regions);
}
