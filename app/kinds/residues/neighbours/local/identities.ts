import type { Job } from '../../../../runtime/job.ts';
import { codesAt, type Packed } from '../global/packed.ts';
import { strandsOf } from '../global/scoring.ts';
import { LocalAligner, localIdentity } from './aligner.ts';

/** The identity of the region that the query shares with each target, on the better strand, or 0 if there is none. */
export function regionIdentities(
  packed: Packed,
  query: number,
  targets: Uint32Array,
  minOverlap: number,
  job: Job,
): Float64Array {
  const aligner = LocalAligner.of(packed.alphabet);
  const codes = Array.from(targets, (target) => codesAt(packed, target));
  const result = new Float64Array(targets.length);
  for (const strand of strandsOf(codesAt(packed, query), packed.alphabet)) {
    aligner.sharedRegions(strand, codes, minOverlap, job).forEach((region, i) => {
      if (region) result[i] = Math.max(result[i], localIdentity(region));
    });
  }
  return result;
}
