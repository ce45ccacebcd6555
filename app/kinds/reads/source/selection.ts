import { readSegment } from '../../../formats/alignments/file.ts';
import type { Batch, ReadFile, Segment } from '../../../formats/sam/file.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import { BamRecord } from '../../../formats/sam/record.ts';
import { type Contig, parseRegion, type Region } from '../../../formats/sam/region.ts';
import type { ReadRecipe } from '../options.ts';

/** Which of a file's reads are records. */
export interface Selection {
  region?: Region;
  minMapq: number;
  excludedFlags: number;
}

export function selectionOf(source: ReadRecipe['source'], contigs: Contig[], file: string): Selection {
  const { region, minMapq = 0, includeUnmapped = false, excludeFlags = [] } = source;
  return {
    region: region === undefined ? undefined : parseRegion(region, contigs, file),
    minMapq,
    excludedFlags: excludeFlags.reduce((bits, name) => bits | FLAG[name], includeUnmapped ? 0 : FLAG.unmapped),
  };
}

function isSelected(record: BamRecord, { region, minMapq, excludedFlags }: Selection): boolean {
  if (record.flag & excludedFlags || record.mapq < minMapq) return false;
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
  const starts = [];
  let unmappedLeftOut = 0;
  for (const at of batch.starts) {
    if (isSelected(record.moveTo(at), selection)) starts.push(at);
    else if (record.flag & FLAG.unmapped) unmappedLeftOut++;
  }
  return { ...batch, starts, leftOut: batch.starts.length - starts.length, unmappedLeftOut };
}

export async function readSelected(file: ReadFile, segment: Segment, selection: Selection): Promise<SelectedBatch> {
  return select(await readSegment(file, segment, selection.region), selection);
}
