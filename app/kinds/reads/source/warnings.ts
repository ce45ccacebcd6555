import type { ReadFile } from '../../../formats/sam/file.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import { oddityWarnings } from '../../../formats/sam/oddities.ts';
import type { Contig } from '../../../formats/sam/region.ts';
import { counted, formatCount, listed } from '../../../runtime/wording.ts';
import type { Selection } from './selection.ts';
import type { Totals } from './totals.ts';

function whyEmpty({ counts }: Totals, { region, contigs, sample, excludedFlags }: Selection, name: string): string {
  if (region) return `No read of ${name} in this region passes the filters. Choose another region, or looser filters.`;
  if (contigs) return `No read of ${name} on these contigs passes the filters. Choose others, or looser filters.`;
  if (counts.leftOut === 0) return `${name} has a header and no reads.`;
  if (counts.leftOut === counts.unmappedLeftOut && excludedFlags & FLAG.unmapped) {
    return `All the reads of ${name} are unmapped (${formatCount(counts.leftOut)}). Keep them with --include-unmapped.`;
  }
  if (sample) return `The sample and the filters leave out every read of ${name}. Raise --sample, or loosen them.`;
  return `The filters leave out every read of ${name} (${formatCount(counts.leftOut)}). Loosen them.`;
}

/** What a user should know about the records before trusting tensors made of them. */
export function warningsAbout(totals: Totals, selection: Selection, file: ReadFile, contigs: Contig[]): string[] {
  const { length, counts, extents } = totals;
  const have = (count: number): string => `${counted(count, 'read')} ${count === 1 ? 'has' : 'have'}`;
  const namesOf = (found: { contig: number }[]): string =>
    listed(
      found.map(({ contig }) => contigs[contig].name),
      3,
    );
  const beyond = extents.filter(({ contig, start }) => start >= contigs[contig].length);
  const unmatched = extents.filter(({ contig }) => file.reference?.records[contig] === -1);
  return [
    length === 0 && whyEmpty(totals, selection, file.name),
    ...oddityWarnings(totals.oddities),
    counts.withoutBases > 0 &&
      `${have(counts.withoutBases)} no bases (SEQ is *), so their length is 0 and their tensors are empty. ` +
        'These are usually secondary alignments, which --exclude-flags secondary leaves out.',
    counts.withoutQualities > 0 &&
      `${have(counts.withoutQualities)} no qualities (QUAL is *), so their scores are 255.`,
    beyond.length > 0 && `The reads on ${namesOf(beyond)} lie past the length that the header gives. Check the header.`,
    unmatched.length > 0 && `${file.reference?.name} lacks ${namesOf(unmatched)}, so reads there have no reference.`,
  ].filter((warning) => typeof warning === 'string');
}
