import { formatRegion, OPEN_END, parseRegion, type Region } from '../../../app/formats/sam/region.ts';
import type { GenomeOutline } from '../../../app/kinds/genomeView/outline.ts';
import { InputError } from '../../../app/runtime/errors.ts';
import { formatCount } from '../../../app/runtime/wording.ts';
import { centred, fitted, type Range } from '../../widgets/track/range.ts';

/** What the view shows. Its ends may be fractions. */
export type Locus = Region;

/** The width at which letters can be read. */
const BASE_SPAN = 60;

/** The first records of a contig, some fifteen lengths of them, or the whole contig if it has none. */
export function locusOn(contig: number, { contigs, extents, meanLength }: GenomeOutline): Locus {
  const { length } = contigs[contig];
  const extent = extents.find((candidate) => candidate.contig === contig);
  if (!extent) return { contig, ...fitted(0, length, Math.max(1, length)) };
  const span = Math.min(extent.end - extent.start, Math.max(1000, 15 * meanLength), 60_000);
  return { contig, ...fitted(extent.first ?? extent.start, span, length) };
}

export function wholeBases({ contig, start, end }: Locus): Region {
  return { contig, start: Math.round(start), end: Math.round(end) };
}

export function formatLocus(locus: Locus, { contigs }: GenomeOutline): string {
  const { contig, start, end } = wholeBases(locus);
  return formatRegion(contigs[contig].name, start, end);
}

/** As a region, except that one position is shown with the bases around it, and the contig may be left out. */
export function parseLocus(text: string, present: Locus, { contigs }: GenomeOutline, file: string): Locus {
  const bare = /^[\d,]+(-[\d,]+)?$/.test(text.trim()) && !contigs.some(({ name }) => name === text.trim());
  const full = bare ? `{${contigs[present.contig].name}}:${text.trim()}` : text;
  const { contig, start, end } = parseRegion(full, contigs, file);
  const { name, length } = contigs[contig];
  if (start >= length) throw new InputError(`${name} ends at ${formatCount(length)}.`);
  if (end === OPEN_END && full.trim() !== name && /\d$/.test(full.trim())) {
    return { contig, ...centred(start + 0.5, BASE_SPAN, length) };
  }
  const last = Math.min(end, length);
  return { contig, ...centred((start + last) / 2, last - start, length) };
}

/** The contigs with records, side by side, each as wide as the stretch that its records cover. */
export interface GenomeMap {
  /** `place` is in bases from the map's left edge. */
  pieces: (Region & { place: Range })[];
  length: number;
}

const MOST_MAPPED = 200;
const MOST_LISTED = 500;

/** Of an assembly with many contigs, those with the most records. Any other is reached by typing its name. */
export function listedExtents({ extents }: GenomeOutline, most = MOST_LISTED): GenomeOutline['extents'] {
  const kept = [...extents].sort((a, b) => b.records - a.records).slice(0, most);
  return kept.sort((a, b) => a.contig - b.contig);
}

export function genomeMapOf(genome: GenomeOutline): GenomeMap {
  let length = 0;
  const pieces = listedExtents(genome, MOST_MAPPED).map(({ contig, start, end }) => ({
    contig,
    start,
    end,
    place: { start: length, end: (length += end - start) },
  }));
  return { pieces, length };
}

export function regionsOf({ pieces }: GenomeMap): Region[] {
  return pieces.map(({ contig, start, end }) => ({ contig, start, end }));
}

/** The contig and position at a share of the map's width. */
export function positionOnMap({ pieces, length }: GenomeMap, share: number): { contig: number; position: number } {
  const at = Math.max(0, Math.min(1, share)) * length;
  const { contig, start, place } = pieces.find((piece) => at <= piece.place.end) ?? pieces[0];
  return { contig, position: start + at - place.start };
}
