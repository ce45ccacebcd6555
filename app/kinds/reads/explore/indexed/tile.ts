// The reads of one narrow region, found through the indexes and numbered among themselves.
import { closeSync } from 'node:fs';
import type { Region } from '../../../../formats/sam/region.ts';
import { InputError } from '../../../../runtime/errors.ts';
import type { Job } from '../../../../runtime/job.ts';
import { findNaming } from '../../neighbours/templates.ts';
import { buildCatalogue } from '../../source/catalogue.ts';
import type { Excerpt } from '../../source/excerpt.ts';
import { createFieldStore } from '../../source/fields.ts';
import type { Planned } from '../../source/scan.ts';
import { selectionOf } from '../../source/selection.ts';
import { type Browsed, CRAM_COST, type IndexedFiles, withIndexed } from './files.ts';

/** The most that is inflated for one view: about 800,000 short reads, or a few seconds' work. */
const MOST_BYTES = 2 ** 28;

async function plansFor({ stacked }: IndexedFiles, region: Region, job: Job): Promise<Planned[]> {
  const plans = [];
  let bytes = 0;
  for (const { file, index } of stacked) {
    const segments = [];
    for (const segment of await index.segmentsNear(region, job)) {
      segments.push(segment);
      // A CRAM's segments are measured as they are packed.
      if ((bytes += segment.size * (file.format === 'CRAM' ? 2 * CRAM_COST : 1)) <= MOST_BYTES) continue;
      throw new InputError('Too many reads lie here to draw from an index.', 'Zoom in, or split the region in view.');
    }
    if (segments.length > 0) file.naming ??= await findNaming(file, segments, { region }, job);
    plans.push({ file, segments, size: 0 });
  }
  return plans;
}

/** `paths` are the files that `excerpt` is of. */
export function withTile<T>(
  source: Browsed,
  region: Region,
  job: Job,
  work: (excerpt: Excerpt, paths: string[]) => Promise<T>,
): Promise<T> {
  return withIndexed(source, job, async (files) => {
    const { file, contigs, stacked } = files;
    const name = contigs.at(region.contig)?.name;
    if (name === undefined) throw new InputError(`${file.name} has no contig ${region.contig}.`);
    const { path, minMapq, excludeFlags } = source;
    const chosen = { path, minMapq, excludeFlags, region: `{${name}}:${region.start + 1}-${region.end}` };
    const stored = { selection: selectionOf(chosen, contigs, file.name), store: createFieldStore() };
    try {
      const { parts } = await buildCatalogue(await plansFor(files, region, job), stored, job);
      return await work(
        { ...stored, file, parts },
        stacked.map((one) => one.file.path),
      );
    } finally {
      closeSync(stored.store);
    }
  });
}
