import type { KeyboardEvent } from 'react';
import type { GenomeOutline } from '../../../app/kinds/genomeView/outline.ts';
import { useDocument } from '../../document/hooks.ts';
import { centred, moveByKey, panned, type Range, spanOf, zoomed } from '../../widgets/track/range.ts';
import { useDisplay } from './display.ts';
import { type Locus, locusOn } from './locus.ts';

export interface Navigation {
  genome: GenomeOutline;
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
  /** Pans and zooms by a key. Up and down are left to scroll. */
  steer(event: KeyboardEvent): void;
}

/** Where the view is. */
export function useNavigation(genome: GenomeOutline): Navigation {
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
    steer(event) {
      const next = /^Arrow(Up|Down)$/.test(event.key) ? undefined : moveByKey(event, length);
      if (!next) return;
      event.preventDefault();
      move(next);
    },
  };
}
