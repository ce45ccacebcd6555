import { useEffect, useEffectEvent } from 'react';
import type { Genome } from '../../../../app/kinds/reads/explore/genome.ts';
import type { ReadDetails } from '../../../../app/kinds/reads/explore/details.ts';
import { useDocument } from '../../../document/hooks.ts';
import { useQuery } from '../../../document/useQuery.ts';
import { centred, panned, type Range, spanOf, zoomed } from '../../../widgets/track/range.ts';
import { useDisplay } from './display.ts';
import { type Locus, locusOn } from './locus.ts';

export interface Navigation {
  genome: Genome;
  locus: Locus;
  /** Of the locus's contig. */
  length: number;
  goTo(locus: Locus): void;
  /** Stays on the contig. */
  move(change: (range: Range) => Range): void;
  /** Keeps the scale. */
  centre(contig: number, position: number): void;
  /** For a Strip's wheel. */
  roll(sideways: number, upright: number, at: number): void;
}

/** Where the pileup is. */
export function useNavigation(genome: Genome): Navigation {
  const [display, setDisplay] = useDisplay();
  const scope = useDocument(({ opened, history }) =>
    JSON.stringify([history.present.source.path, opened?.source.region, opened?.source.contigs]),
  );
  const locusOf = ({ moved }: typeof display): Locus =>
    moved?.scope === scope && moved.locus.contig < genome.contigs.length
      ? moved.locus
      : locusOn(genome.extents[0].contig, genome);
  const locus = locusOf(display);
  const { length } = genome.contigs[locus.contig];

  const change = (next: (old: Locus) => Locus): void =>
    setDisplay((old) => ({ moved: { scope, locus: next(locusOf(old)) } }));
  const move: Navigation['move'] = (next) => change((old) => ({ contig: old.contig, ...next(old) }));
  const centre: Navigation['centre'] = (contig, position) =>
    change((old) => ({ contig, ...centred(position, spanOf(old), genome.contigs[contig].length) }));

  return {
    genome,
    locus,
    length,
    goTo: (next) => change(() => next),
    move,
    centre,
    roll: (sideways, upright, at) =>
      move((old) => panned(zoomed(old, 2 ** (upright / 200), at, length), sideways, length)),
  };
}

/** Follows the focus to a read that was chosen in another view. */
export function useFollowing({ genome, locus, centre }: Navigation, record: number | undefined): void {
  const focused = useQuery('reads.details', record === undefined ? null : { record }).data;
  const follow = useEffectEvent(
    ({ reference_name, reference_start: start, reference_end: end, length: bases }: ReadDetails) => {
      const contig = genome.contigs.findIndex(({ name }) => name === reference_name);
      if (start === null || end === null) return;
      // Its clipped bases may be all that is in view.
      if (contig !== locus.contig || end + bases <= locus.start || start - bases >= locus.end)
        centre(contig, (start + end) / 2);
    },
  );
  useEffect(() => focused && follow(focused), [focused]);
}
