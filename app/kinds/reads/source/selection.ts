import { readSegment } from '../../../formats/alignments/file.ts';
import type { Batch, ReadFile, Segment } from '../../../formats/sam/file.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import { BamRecord } from '../../../formats/sam/record.ts';
import { type Contig, OPEN_END, parseRegion, type Region } from '../../../formats/sam/region.ts';
import { UsageError } from '../../../runtime/errors.ts';
import type { ReadRecipe } from '../options.ts';
import { isSampled, type Sample, sampleOf } from './sampling.ts';

/** Which of a file's reads are records. */
export interface Selection {
  region?: Region;
  contigs?: Set<number>;
  sample?: Sample;
  minMapq: number;
  excludedFlags: number;
}

export function selectionOf(source: ReadRecipe['source'], contigs: Contig[], file: string): Selection {
  const { minMapq = 0, includeUnmapped = false, excludeFlags = [] } = source;
  const region = source.region === undefined ? undefined : parseRegion(source.region, contigs, file);
  // The braces keep a name with a colon from being read as a range.
  const chosen = source.contigs?.map((name) => parseRegion(`{${name.trim()}}`, contigs, file).contig) ?? [];
  if (region && chosen.length > 0 && !chosen.includes(region.contig)) {
    throw new UsageError(`The region ${source.region} is on none of --contigs.`, 'Leave out one of them.');
  }
  return {
    region,
    contigs: chosen.length > 0 ? new Set(chosen) : undefined,
    sample: sampleOf(source),
    minMapq,
    excludedFlags: excludeFlags.reduce((bits, name) => bits | FLAG[name], includeUnmapped ? 0 : FLAG.unmapped),
  };
}

/** Where in a file the selected reads lie, unless that is anywhere. */
export function regionsOf({ region, contigs }: Selection, { contigCount }: ReadFile): Region[] | undefined {
  const whole = (contig: number): Region => ({ contig, start: 0, end: OPEN_END });
  const regions = region ? [region] : contigs && [...contigs].sort((a, b) => a - b).map(whole);
  return regions?.filter(({ contig }) => contig < contigCount);
}

function isSelected(record: BamRecord, { region, contigs, sample, minMapq, excludedFlags }: Selection): boolean {
  if (record.flag & excludedFlags || record.mapq < minMapq) return false;
  if ((contigs && !contigs.has(record.contig)) || (sample && !isSampled(record, sample))) return false;
  return (
    !region || (record.contig === region.contig && record.start < region.end && record.measure().end > region.start)
  );
}

/** The selected reads of a segment, and how many others it has. */
export interface SelectedBatch extends Batch {
  leftOut: number;
  unmappedLeftOut: number;
}

function select(batch: Batch, selection: Selection): SelectedBatch {
  const record = new BamRecord(batch.bytes);
  const { starts } = batch;
  const all = starts.length;
  let kept = 0;
  let unmappedLeftOut = 0;
  for (let i = 0; i < all; i++) {
    if (isSelected(record.moveTo(starts[i]), selection)) starts[kept++] = starts[i];
    else if (record.flag & FLAG.unmapped) unmappedLeftOut++;
  }
  starts.length = kept;
  return { ...batch, leftOut: all - kept, unmappedLeftOut };
}

export async function readSelected(file: ReadFile, segment: Segment, selection: Selection): Promise<SelectedBatch> {
  return select(await readSegment(file, segment, regionsOf(selection, file)), selection);
}
