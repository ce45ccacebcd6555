// The pileup of a large BAM file that is still being opened, straight from its index. Nothing is kept between calls.

import { closeSync } from 'node:fs';
import { probeFile } from '../../../dataset/probe.ts';
import { describeFile, formatOf } from '../../../formats/alignments/file.ts';
import { openBam } from '../../../formats/bam/open.ts';
import { namesSet } from '../../../formats/molnet/catalogue.ts';
import type { Segment } from '../../../formats/sam/file.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import { inlineMachine, Job } from '../../../runtime/job.ts';
import type { ReadRecipe } from '../options.ts';
import { buildCatalogue, type Catalogue } from '../source/catalogue.ts';
import type { Excerpt } from '../source/excerpt.ts';
import { createFieldStore } from '../source/fields.ts';
import { selectionOf } from '../source/selection.ts';
import { depthOf } from './coverage.ts';
import type { Depth } from './depth.ts';
import { type Genome, genomeOf } from './genome.ts';
import { pile } from './pile.ts';
import type { Pileup } from './pileup.ts';

/** A smaller file is open before a glance at it could be drawn. */
const SMALLEST_FILE = 2 ** 23;

/** The most that is inflated for one view: about 100,000 short reads, or half a second's work. */
const MOST_BYTES = 2 ** 25;

/** The opening keeps every task thread busy, and to start another takes longer than the work. */
function onThisThread({ cancelFlag }: Job): Job {
  return new Job(inlineMachine(), undefined, cancelFlag);
}

async function withSegments<T>(
  parts: Pick<Excerpt, 'file' | 'selection'>,
  segments: Segment[],
  job: Job,
  work: (excerpt: Excerpt, catalogue: Catalogue) => T | Promise<T>,
): Promise<T> {
  const stored = { ...parts, store: createFieldStore() };
  try {
    const catalogue = await buildCatalogue([{ file: parts.file, segments, size: 0 }], stored, job);
    return await work({ ...stored, parts: catalogue.parts }, catalogue);
  } finally {
    closeSync(stored.store);
  }
}

/** The genome as the file's first reads show it, or null unless the source is the whole of a large, indexed BAM file. */
export async function firstGlance(source: ReadRecipe['source'], job: Job): Promise<Genome | null> {
  const { path, region } = source;
  if (region || namesSet(path) || formatOf(await probeFile(path)) !== 'BAM') return null;
  const opening = openBam(path);
  if (opening.size < SMALLEST_FILE) return null;
  const file = describeFile(path, 'BAM', opening);
  const { contigs } = opening.header;
  const selection = selectionOf(source, contigs, file.name);

  // The header can fill the first segment.
  const [first, second] = (await opening.plan(file, undefined, job)).segments;
  const genome = await withSegments({ file, selection }, [first, second], onThisThread(job), (_, catalogue) =>
    genomeOf({ contigs, catalogue }),
  );
  const extent = genome.extents.at(0);
  return extent && (await opening.index(file)).index ? genome : null;
}

/** The reads of a narrow region, numbered among themselves, or null if they are too many to read at once. */
export async function glanceAt(
  source: ReadRecipe['source'],
  region: Region,
  job: Job,
): Promise<{ pileup: Pileup; depth: Depth } | null> {
  const opening = openBam(source.path);
  const file = describeFile(source.path, 'BAM', opening);
  const selection = { ...selectionOf(source, opening.header.contigs, file.name), region };
  const { index } = await opening.index(file);
  if (!index) throw new InputError(`${file.name} has no index that matches it.`, 'Wait until it is open.');

  const segments = [];
  let bytes = 0;
  for (const segment of await index.segmentsNear(region, job)) {
    if ((bytes += segment.size) > MOST_BYTES) return null;
    segments.push(segment);
  }
  const own = onThisThread(job);
  const found = await withSegments({ file, selection }, segments, own, (excerpt) => own.run(pile({ excerpt, region })));
  return { pileup: found.pileup, depth: depthOf(found) };
}
