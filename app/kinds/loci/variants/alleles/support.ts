import type { BamRecord } from '../../../../formats/sam/record.ts';
import type { ContigBases } from './contigBases.ts';
import { allelesOf, type Edit, isComplex, reachOf, type Site } from './edit.ts';
import { readEdits } from './readEdits.ts';
import { NEAR, spell } from './spelling.ts';

function isAmong({ start, end, bases }: Edit, edits: Edit[]): boolean {
  return edits.some((other) => other.start === start && other.end === end && other.bases === bases);
}

/** Tells whether a measured read has any of a site's ALT alleles, however the two spell it. */
export function supportFor(site: Site, reference: ContigBases): (read: BamRecord) => boolean {
  const alleles = allelesOf(site, reference);
  let [from, to] = [Infinity, -Infinity];
  for (const edit of alleles.flat()) {
    const margin = isComplex(edit) ? NEAR : 0;
    from = Math.min(from, edit.start - margin);
    to = Math.max(to, reachOf(edit, reference) + margin);
  }
  return (read) => {
    const shown = readEdits(read, reference, from, to);
    return (
      shown.length > 0 &&
      alleles.some((edits) =>
        isComplex(edits[0]) ? spell(edits, shown, reference) : edits.every((edit) => isAmong(edit, shown)),
      )
    );
  };
}
