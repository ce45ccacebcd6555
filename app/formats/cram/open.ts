import { basename } from 'node:path';
import type { Probe } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import type { Opening, ReadFile, Segment } from '../sam/file.ts';
import { type Header, parseHeader } from '../sam/header.ts';
import { checkMd5s } from '../sam/reference.ts';
import type { Region } from '../sam/region.ts';
import { mayOverlap, SEVERAL_CONTIGS, walkContainers } from './containers.ts';
import { withCram } from './file.ts';
import { findCramIndex } from './readIndex.ts';

export const CRAM_MAGIC = 'CRAM';

interface Containers {
  segments: Iterable<Segment>;
  /** The contigs whose bases they need. */
  used: number[];
}

async function planAll(file: ReadFile, { contigs }: Header, job: Job): Promise<Containers> {
  const containers = await walkContainers(file, job);
  const used = containers.map(({ covers }) => covers.contig);
  return {
    segments: containers.map(({ segment }) => segment),
    used: used.includes(SEVERAL_CONTIGS) ? [...contigs.keys()] : used,
  };
}

/** Without a current index the containers' own headers say the same, at the cost of a seek for each. */
async function planRegions(file: ReadFile, header: Header, regions: readonly Region[], job: Job): Promise<Containers> {
  const used = regions.map(({ contig }) => contig);
  const { index } = await findCramIndex(file, header);
  if (index && !index.outdated) return { segments: await index.segments(regions), used };
  const containers = (await walkContainers(file, job)).filter((container) => mayOverlap(container, regions));
  return { segments: containers.map(({ segment }) => segment), used };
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
    index: (file) => findCramIndex(file, header),
    async plan(file, regions, job) {
      const { segments, used } = await (regions ? planRegions(file, header, regions, job) : planAll(file, header, job));
      const contigs = [...new Set(used)];
      if (file.reference) await checkMd5s(file.reference, header, contigs, name, job);
      return { segments };
    },
  };
}
