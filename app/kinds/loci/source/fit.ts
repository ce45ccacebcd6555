// The loci that have no room for a window.
import { areTooMany } from '../../../formats/bed/misfits.ts';
import { InputError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';
import type { Genome } from './genome.ts';
import type { Found } from './loci.ts';
import { type Mask, touches } from './mask.ts';
import { extentOf, type Shape, windowStart } from './windows.ts';

/** With no reference, the contigs' lengths were not known until the tracks gave them. */
function checkWithin({ loci: { contig, start } }: Found, { name, contigs }: Genome): void {
  const beyond = contig.filter((on, row) => on >= 0 && start[row] >= contigs[on].length);
  if (beyond.length === 0 || !areTooMany(beyond.length, contig.length)) return;
  const first = contigs[beyond[0]];
  throw new InputError(
    `${formatCount(beyond.length)} of the loci in ${name} lie past the ends that the tracks state, such as ${formatCount(first.length)} for ${first.name}.`,
    'Choose files of one assembly, or lift one over.',
  );
}

export function dropUnfit(found: Found, genome: Genome, shape: Shape, blacklist?: Mask): void {
  checkWithin(found, genome);
  const {
    loci: { contig, centre },
    dropped,
  } = found;
  const extent = extentOf(shape);
  for (let row = 0; row < contig.length; row++) {
    if (dropped.has(row)) continue;
    const start = windowStart(centre[row], extent);
    if (start < 0 || start + extent > genome.contigs[contig[row]].length)
      dropped.set(row, 'has a window that leaves its contig');
    else if (blacklist && touches(blacklist, contig[row], start, start + extent))
      dropped.set(row, 'touches the blacklist');
  }
}
