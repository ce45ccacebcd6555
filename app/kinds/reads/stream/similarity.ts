// What may be said of a streamed split. Its records never overlap, and `Fates` drops the reads that would tie them.
import type { SpanSimilarity } from '../../../dataset/similarity.ts';
import { OPEN_END } from '../../../formats/sam/region.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';
import { REPEATS } from '../similarity.ts';
import type { StreamContext } from './dataset.ts';
import { Fates } from './fates.ts';
import { countTemplates, EVERY_NAME, partedTemplates } from './witnesses.ts';

const DEFINITION =
  "Neighbours overlap on the reference, or one gives the other's place as that of its mate (RNEXT and PNEXT) or of " +
  'another of its alignments (SA). Every read was checked, and those that would have one in another split are dropped.';

export async function streamedSimilarity({ dataset }: StreamContext): Promise<SpanSimilarity> {
  const { contigs, regions, tally } = dataset;
  const { witnesses, keys } = tally;
  const followed = counted(countTemplates(witnesses), 'template');
  const beyondSample = `reads that only their names link, beyond a sample of ${followed}`;
  return {
    type: 'spans',
    spans: {
      references: contigs,
      reference: Int32Array.from(regions, ({ contig }) => contig),
      start: Uint32Array.from(regions, ({ start }) => start),
      end: Uint32Array.from(regions, ({ end }) => Math.min(end, OPEN_END - 1)),
    },
    definition: DEFINITION,
    unchecked: witnesses.below === EVERY_NAME ? [REPEATS] : [REPEATS, beyondSample],
    doubts({ split }) {
      const parted = partedTemplates(witnesses, new Fates({ keys, split }));
      if (parted.length === 0) return [];
      return [
        `Of ${followed} that were followed by name, the split parts ${formatCount(parted.length)} (first ${parted[0]}), ` +
          'whose reads do not give one another in RNEXT, PNEXT or SA. Mend those fields with samtools fixmate, or ' +
          'choose fewer reads in place of --stream.',
      ];
    },
  };
}
