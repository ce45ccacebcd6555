// Background loci: for each peak, windows near it that have its GC content and touch no peak.
import type { SourceFile } from '../../../dataset/dataset.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import type { LocusSource } from '../options.ts';
import type { Found } from './loci.ts';
import type { Mask } from './mask.ts';
import type { Scope } from './scope.ts';
import type { Shape } from './windows.ts';

export interface Peaks {
  found: Found;
  sources: SourceFile[];
  scope: Scope;
  shape: Shape;
  blacklist?: Mask;
}

export async function withBackground(
  _peaks: Peaks,
  _source: LocusSource,
  _job: Job,
): Promise<{ found: Found; families: Groups }> {
  throw new Error('Background loci are not built yet.');
}
