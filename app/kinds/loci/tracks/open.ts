import type { Json } from '../../../dataset/dataset.ts';
import type { Job } from '../../../runtime/job.ts';
import type { LocusSource } from '../options.ts';
import type { Genome } from '../source/genome.ts';
import type { Loci } from '../source/loci.ts';

export interface Tracks {
  list: { path: string; name: string }[];
  facts: Record<string, Json>;
  warnings: string[];
  close(): void;
}

export async function openTracks(
  paths: string[],
  _genome: Genome,
  _loci: Loci,
  _source: LocusSource,
  _job: Job,
): Promise<Tracks> {
  return { list: paths.map((path) => ({ path, name: path })), facts: {}, warnings: [], close: () => undefined };
}
