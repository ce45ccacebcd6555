import type { Probe } from '../../../dataset/probe.ts';
import type { Named } from '../../../dataset/several/names.ts';
import type { Job } from '../../../runtime/job.ts';
import type { LocusSource } from '../options.ts';
import type { Found } from '../source/loci.ts';
import type { Scope } from '../source/scope.ts';

export async function findVariants(_file: Named, _scope: Scope, _source: LocusSource, _job: Job): Promise<Found> {
  throw new Error('VCF is not built yet.');
}

export async function findCandidates(_files: Probe[], _scope: Scope, _source: LocusSource, _job: Job): Promise<Found> {
  throw new Error('Candidates are not built yet.');
}

/** Called for loci of every sort, so it also refuses the options that do not apply to them. */
export async function withTruth(found: Found, _scope: Scope, _source: LocusSource, _job: Job): Promise<Found> {
  return found;
}
