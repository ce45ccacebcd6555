// Where the loci lie, for the genome view.
import { checkedRows } from '../../../dataset/column.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import { splitOf } from '../../../steps/split/split.ts';
import { binSizeFor, type Depth, DepthSum } from '../../genomeView/depth.ts';
import type { GenomeOutline } from '../../genomeView/outline.ts';
import type { LocusContext, LocusDataset } from '../dataset.ts';
import { UNKNOWN_LENGTH } from '../source/genome.ts';
import { extentOf, type Shape, windowStart } from '../source/windows.ts';

/** More than this are drawn as a density. */
const MOST_DRAWN = 3000;
/** How far the view goes past the last window of a contig whose length is not known. */
const BEYOND = 10_000;

/** One locus. Its `start` and `end` are those that its file gives. */
export interface Place extends Region {
  record: number;
  centre: number;
  minus: boolean;
  /** All that is stored, with the margins. */
  window: { start: number; end: number };
}

export interface LociOutline extends GenomeOutline {
  /** The first locus that is not dropped. */
  firstKept?: number;
  shape: Shape;
  hasReference: boolean;
  tracks: { name: string; hasReads: boolean }[];
}

function windowAt({ shape, loci }: LocusDataset, row: number): Place['window'] {
  const start = windowStart(loci.centre[row], extentOf(shape));
  return { start, end: start + extentOf(shape) };
}

/** Null for a line that gives no place. */
export function placeOf(dataset: LocusDataset, wanted: number): Place | null {
  const [record] = checkedRows([wanted], dataset.length);
  const { contig, start, end, centre, minus } = dataset.loci;
  if (contig[record] < 0) return null;
  return {
    ...{ record, contig: contig[record], start: start[record], end: end[record] },
    ...{ centre: centre[record], minus: minus[record] === 1, window: windowAt(dataset, record) },
  };
}

export function outlineOf(dataset: LocusDataset): LociOutline {
  const { genome, loci, shape, tracks } = dataset;
  const extents = new Map<number, GenomeOutline['extents'][number]>();
  loci.contig.forEach((contig, row) => {
    if (contig < 0) return;
    const { start, end } = windowAt(dataset, row);
    const extent = extents.get(contig) ?? { contig, start: Infinity, end: 0, records: 0 };
    extent.start = Math.max(0, Math.min(extent.start, start, loci.start[row]));
    extent.end = Math.min(genome.contigs[contig].length, Math.max(extent.end, end, loci.end[row]));
    if (extent.records++ === 0) extents.set(contig, extent);
  });
  const firstKept = loci.contig.findIndex((_, row) => !dataset.dropped.has(row));
  return {
    contigs: genome.contigs.map(({ name, length }, contig) => ({
      name,
      length: length === UNKNOWN_LENGTH ? (extents.get(contig)?.end ?? 0) + BEYOND : length,
    })),
    extents: [...extents.values()].sort((a, b) => a.contig - b.contig),
    meanLength: extentOf(shape),
    firstKept: firstKept < 0 ? undefined : firstKept,
    shape,
    hasReference: genome.reference !== undefined,
    tracks: tracks.list.map(({ name, reads }) => ({ name, hasReads: reads !== undefined })),
  };
}

/** A view may still ask by the numbers that the contigs had before the reference was changed. */
export function checkContig({ genome }: LocusDataset, { contig }: Region): void {
  if (contig >= genome.contigs.length) throw new InputError(`${genome.name} has no contig ${contig}.`);
}

/** Calls `visit` for each locus that overlaps the region, by its window or by its own ends. */
export function visitLoci(dataset: LocusDataset, region: Region, visit: (row: number) => void): void {
  const { contig, start, end, centre } = dataset.loci;
  const extent = extentOf(dataset.shape);
  for (let row = 0; row < contig.length; row++) {
    if (contig[row] !== region.contig) continue;
    const first = windowStart(centre[row], extent);
    if (Math.min(first, start[row]) < region.end && Math.max(first + extent, end[row]) > region.start) visit(row);
  }
}

/** The loci in a region or, if they are too many to draw, only their number. */
export function placesIn(dataset: LocusDataset, region: Region): Region & { count: number; places?: Place[] } {
  const rows: number[] = [];
  let count = 0;
  visitLoci(dataset, region, (row) => ++count <= MOST_DRAWN && rows.push(row));
  const places = count > MOST_DRAWN ? undefined : rows.flatMap((row) => placeOf(dataset, row) ?? []);
  return { ...region, count, places };
}

/** How many windows lie over each of about `bins` bins, among regions of different contigs. */
export async function densityOf(
  context: LocusContext,
  regions: Region[],
  bins: number,
  bySplit: boolean,
): Promise<Depth[]> {
  const { loci, shape } = context.dataset;
  const assignment = bySplit ? await splitOf(context) : undefined;
  const [binSize, extent] = [binSizeFor(regions, bins), extentOf(shape)];
  const sums = new Map(regions.map((region) => [region.contig, new DepthSum(region, binSize, assignment)]));
  loci.contig.forEach((contig, row) => {
    const start = windowStart(loci.centre[row], extent);
    sums.get(contig)?.add(row, start, start + extent);
  });
  return Array.from(sums.values(), (sum) => sum.finish());
}
