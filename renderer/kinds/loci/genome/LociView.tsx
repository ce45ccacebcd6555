import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { Region } from '../../../../app/formats/sam/region.ts';
import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import { MOST_PILED, MOST_TRACKS } from '../../../../app/kinds/loci/explore/limits.ts';
import type { LociOutline, Place } from '../../../../app/kinds/loci/explore/places.ts';
import { counted, formatCount } from '../../../../app/runtime/wording.ts';
import { useActions, useDescription, useFocused, useHighlight } from '../../../document/hooks.ts';
import { usePassing, useSplit } from '../../../document/live.tsx';
import { useQuery } from '../../../document/useQuery.ts';
import { centred, spanOf } from '../../../widgets/track/range.ts';
import { GenomeView } from '../../genomeView/GenomeView.tsx';
import { genomeMapOf, regionsOf } from '../../genomeView/locus.ts';
import { onContig, surroundingsOf, wholeContig } from '../../genomeView/surroundings.ts';
import { referenceTrack } from '../../genomeView/tracks/referenceTrack.ts';
import type { Track } from '../../genomeView/tracks/track.ts';
import { useLayering } from '../../genomeView/useLayering.ts';
import type { Navigation } from '../../genomeView/useNavigation.ts';
import { useSelectRegion } from '../../genomeView/useSelectRegion.ts';
import { useExploring } from '../exploring.ts';
import { geneTrack } from '../genes/geneTrack.ts';
import { tracksOnGenome } from '../tensors/tensorTrack.ts';
import { coverageTrack } from './coverageTrack.ts';
import { densityTrack, drawWindow, lociTrack } from './lociTrack.ts';

/** Of the view, for a window of 1. */
const VIEW_SPAN = 1.25;
/** A view of more windows than this is no scale at which to look at one. */
const WIDEST_KEPT = 10;

/** Coverage leaves room for reads, if there are any. */
const [LOW_TRACK, HIGH_TRACK] = [38, 64];

interface LociViewProps {
  outline: LociOutline;
  navigation: Navigation;
  /** The path of their file. */
  genes?: string;
}

/** Goes to each locus that gets the focus. From one to the next, the scale stays as the user left it. */
function useFollowing({ genome, locus, goTo }: Navigation, place: Place | null | undefined): void {
  const lastWidth = useRef<number>(undefined);
  const follow = useEffectEvent(({ contig, centre, window }: Place) => {
    const width = spanOf(window);
    const keeps = lastWidth.current === width && spanOf(locus) <= WIDEST_KEPT * width;
    const length = genome.contigs.at(contig)?.length;
    if (length) goTo({ contig, ...centred(centre + 0.5, keeps ? spanOf(locus) : VIEW_SPAN * width, length) });
    lastWidth.current = width;
  });
  useEffect(() => void (place && follow(place)), [place]);
}

function useDensity(regions: Region[] | null): Depth[] | undefined {
  const { bySplit, uses } = useLayering();
  return useQuery('loci.density', regions && { regions, bySplit }, uses).data;
}

function useLociTrack(region: Region): Track {
  const { focus } = useActions();
  const [split, passing, highlight, focused] = [useSplit(), usePassing(), useHighlight(), useFocused()];
  const near = onContig(region, useQuery('loci.places', region).data);
  const areTooMany = near !== undefined && !near.places;
  const density = onContig(region, useDensity(areTooMany ? [region] : null)?.[0]);
  const isFaded = (record: number): boolean => passing?.[record] === 0 || highlight?.[record] === 0;
  return areTooMany ? densityTrack(density) : lociTrack(near?.places ?? [], { split, focused, isFaded, onPick: focus });
}

/** The genome view of loci. */
export function LociView({ outline, navigation, genes: path }: LociViewProps): ReactElement {
  const { locus } = navigation;
  const { region, showsReads } = surroundingsOf(navigation);
  const record = useFocused();
  const [{ linesUp, channel }] = useExploring();
  const selectRegion = useSelectRegion('loci.within');
  const piled = outline.tracks.filter(({ hasReads }) => hasReads).length;

  const place = useQuery('loci.place', record === undefined ? null : { record }).data;
  useFollowing(navigation, place);
  const map = useMemo(() => genomeMapOf(outline), [outline]);
  const [depths, whole] = [useDensity(regionsOf(map)), useDensity([wholeContig(navigation)])?.[0]];
  const loci = useLociTrack(region);
  const genes = useQuery('loci.genes', path ? { path, region } : null).data;
  const coverage = useQuery('loci.coverage', outline.tracks.length > 0 ? region : null);
  const reads = useQuery('loci.pileup', piled > 0 && showsReads ? region : null);
  const bases = useQuery('loci.bases', outline.hasReference && showsReads ? region : null).data ?? undefined;
  const stored = useQuery('loci.tensors', linesUp && record !== undefined ? { record } : null, ['encoding']);

  const pileup = onContig(region, reads.data);
  const tensors = stored.error === undefined ? stored.data : undefined;
  const tracks = [
    ...(path ? [geneTrack(genes?.contig === region.contig ? genes.genes : [], locus)] : []),
    loci,
    ...outline.tracks.slice(0, MOST_TRACKS).map((track, i) => {
      const depth = coverage.error === undefined ? coverage.data?.[i] : undefined;
      return coverageTrack(track, depth && onContig(region, depth), {
        height: piled > 0 ? LOW_TRACK : HIGH_TRACK,
        pileup: piled === 1 ? pileup : undefined,
      });
    }),
    ...(showsReads && (outline.hasReference || piled > 0)
      ? [referenceTrack(onContig(region, bases) ?? pileup, pileup?.thinned)]
      : []),
    ...(tensors ? tracksOnGenome(tensors, locus.contig, channel) : []),
  ];
  const notes = [
    piled === 0 && 'Point at a track to read its values',
    outline.tracks.length > MOST_TRACKS && `the first ${MOST_TRACKS} of ${counted(outline.tracks.length, 'track')}`,
    piled > MOST_PILED && `reads of the first ${MOST_PILED} files`,
  ];
  const answer = coverage.error === undefined ? reads : coverage;

  return (
    <GenomeView
      {...{ navigation, tracks }}
      plural={`${useDescription().noun}s`}
      overview={{ map, depths, overview: onContig(locus, whole) }}
      reads={piled > 0 || answer.error ? { pileup, answer } : undefined}
      describe={({ position }) => formatCount(Math.floor(position) + 1)}
      note={notes.filter(Boolean).join(' · ')}
      backdrop={(surface, height) => place?.contig === locus.contig && drawWindow(surface, place, height)}
      onSelect={(range) => selectRegion(navigation, range)}
    />
  );
}
