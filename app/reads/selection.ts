import type { SourceOptions } from '../recipe.ts';
import { readBamSegment } from './bam/segment.ts';
import { readCramSegment } from './cram/segment.ts';
import type { Batch, ReadFile, Segment } from './file.ts';
import { FLAG } from './flags.ts';
import { BamRecord } from './record.ts';
import { type Contig, parseRegion, type Region } from './region.ts';
import { readSamSegment } from './sam/segment.ts';

/** Which of a file's reads are records. */
export interface Selection {
  region?: Region;
  minMapq: number;
  excludedFlags: number;
}

export function selectionOf(source: SourceOptions, contigs: Contig[], file: string): Selection {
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
  const read = { BAM: readBamSegment, SAM: readSamSegment, CRAM: readCramSegment }[file.format];
  return select(await read(file, segment, selection.region), selection);
}
