import { ResidueReader } from '../../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../../formats/fasta/sequenceIndex.ts';
import { consumesReference, SKIP } from '../../../../formats/sam/cigar.ts';
import { BamRecord, BASE_CODES } from '../../../../formats/sam/record.ts';
import type { Region } from '../../../../formats/sam/region.ts';
import { tagValue } from '../../../../formats/sam/tags.ts';
import { zeroedBuffer } from '../../../../runtime/buffers.ts';
import { seededRandom } from '../../../../runtime/random.ts';
import { defineTask } from '../../../../runtime/task.ts';
import type { ReadTrack } from '../../reads/track.ts';
import { visitReads } from '../../reads/visit.ts';
import type { Windows } from '../../source/windows.ts';
import { contigBasesOf } from '../../variants/alleles/contigBases.ts';
import type { Site } from '../../variants/alleles/edit.ts';
import { supportFor } from '../../variants/alleles/support.ts';
import { cut } from '../ofReads.ts';
import { Canvas } from './canvas.ts';
import { CHANNELS } from './channels.ts';
import { type Held, ReadSample } from './sample.ts';

/** As in DeepVariant, a read that ends further from a variant takes no row. */
const NEAR = 5;

export interface Style {
  /** For each track, with the reference's. */
  rows: number;
  referenceRows: number;
  haplotype: boolean;
  seed: number;
}

interface Work {
  tracks: ReadTrack[];
  reference: SequenceFile;
  windows: Windows;
  /** If the loci are variants. */
  sites?: Site[];
  style: Style;
  lengths: number[];
}

/** Where a read must lie to be shown. */
function regionsOf({ windows: { contig, start, length }, sites }: Work): Region[] {
  return Array.from(start, (first, i) => ({
    contig: contig[i],
    start: Math.max(first, sites ? sites[i].position - NEAR : 0),
    end: Math.min(first + length, sites ? sites[i].position + sites[i].ref.length + NEAR : Infinity),
  }));
}

/** Whether one intron of the read holds the whole region. */
function skips(read: BamRecord, { start, end }: Region): boolean {
  let position = read.start;
  if (read.end - position === read.alignedLength) return false;
  return read.cigar().some((operation) => {
    const first = position;
    if (consumesReference(operation)) position += operation >>> 4;
    return (operation & 15) === SKIP && first <= start && position >= end;
  });
}

/** 0 if it has none. */
function haplotypeOf(read: BamRecord): number {
  const tag = read.findTag('HP');
  const value = tag >= 0 && tagValue(read.bytes, tag);
  return typeof value === 'number' && value > 0 ? value : 0;
}

export const drawPileups = defineTask('loci.pileups', async (work: Work, job) => {
  const { tracks, windows, sites, style } = work;
  const { rows, referenceRows, haplotype, seed } = style;
  const channels = CHANNELS.length + Number(haplotype);
  const regions = regionsOf(work);
  const size = rows * windows.length * channels;
  const total = regions.length * tracks.length * size;
  const data = new Uint8Array(zeroedBuffer(total), 0, total);
  const reader = new ResidueReader(work.reference);
  const basesOf = contigBasesOf(work.reference);

  let cursor: BamRecord | undefined;
  function recordOf({ bytes, at }: Held): BamRecord {
    if (cursor?.bytes !== bytes) cursor = new BamRecord(bytes);
    return cursor.moveTo(at);
  }

  function draw(window: number, image: Uint8Array, sample: ReadSample): void {
    const [contig, start] = [windows.contig[window], windows.start[window]];
    const codes = reader.read(contig, start, start + windows.length).map((base) => BASE_CODES[base]);
    const canvas = new Canvas(image, channels, { start, codes, minus: windows.minus[window] });
    canvas.drawReference(referenceRows);
    const supports = sites && supportFor(sites[window], basesOf(contig));
    const reads = sample.take().map((held) => ({ held, tag: haplotype ? haplotypeOf(recordOf(held)) : 0 }));
    for (const { held, tag } of reads.sort((a, b) => a.tag - b.tag)) {
      const read = recordOf(held).measure();
      canvas.drawRead(read, supports?.(read) ?? false, tag);
    }
  }

  for (const [number, track] of tracks.entries()) {
    const samples = Array.from(windows.start, (start) => {
      const centre = start + Math.floor(windows.length / 2);
      return new ReadSample(rows - referenceRows, seededRandom(seed, centre)() * 2 ** 32);
    });
    await visitReads(
      track,
      regions,
      job,
      (read, i) => read.length > 0 && !skips(read, regions[i]) && samples[i].add(read),
      (i) => draw(i, data.subarray((i * tracks.length + number) * size).subarray(0, size), samples[i]),
    );
  }
  const shape = [regions.length, tracks.length * rows, windows.length, channels];
  return cut('pileup', { dtype: 'uint8', shape, data }, work.lengths);
});
