// A BAI or a CSI, which @gmod/bam parses and searches.
import type { BAI, CSI } from '@gmod/bam';
import type { Job } from '../../runtime/job.ts';
import { BgzfFile } from '../bgzf/file.ts';
import type { Batch, FoundIndex, IndexSummary, ReadFile } from '../sam/file.ts';
import { bytesByWindow, findIndex, totalOf } from '../sam/readIndex.ts';
import { BamRecord } from '../sam/record.ts';
import { type Contig, OPEN_END, type Region } from '../sam/region.ts';
import { readBamSegment, segmentsOf, type Stretch } from './segment.ts';

type Index = BAI | CSI;
type Chunk = Awaited<ReturnType<Index['blocksForRange']>>[number];
type Offset = Chunk['minv'];

const SAMPLE_BYTES = 2 ** 18;

const inOrder = (a: Offset, b: Offset): number => a.blockPosition - b.blockPosition || a.dataPosition - b.dataPosition;

/** Every chunk of a contig, in the order of the file. */
async function chunksOf(index: Index, contig: number): Promise<Chunk[]> {
  const bins = (await index.parse()).indices(contig)?.binIndex ?? {};
  return Object.values(bins)
    .flat()
    .sort((a, b) => inOrder(a.minv, b.minv));
}

/** The records in about `size` bytes from a place on, and the share of that size which they take in the file. */
function readFrom(file: ReadFile, start: number, skip: number, size = 1): (Batch & { packing: number }) | undefined {
  return BgzfFile.with(file.path, (bgzf) => {
    const [run] = bgzf.runs(skip + size, start);
    return run && { ...readBamSegment(file, { ...run, skip }), packing: (run.end - run.start) / run.size };
  });
}

function firstOf(batch: Batch | undefined): BamRecord | undefined {
  return batch?.starts.length ? new BamRecord(batch.bytes).moveTo(batch.starts[0]) : undefined;
}

/** Whether the placed reads end where the index says. Writing a file again all but always moves that place. */
async function endsWithFile(index: Index, file: ReadFile, size: number): Promise<boolean> {
  const { refCount } = await index.parse();
  if (refCount !== file.contigCount) return false;
  for (let contig = refCount - 1; contig >= 0; contig--) {
    const ends = (await chunksOf(index, contig)).map(({ maxv }) => maxv);
    if (ends.length === 0) continue;
    const { blockPosition, dataPosition } = ends.reduce((a, b) => (inOrder(a, b) > 0 ? a : b));
    const rest = readFrom(file, blockPosition, dataPosition);
    if (!rest) return blockPosition <= size && dataPosition === 0;
    return rest.starts.length === 0 ? rest.overhang === 0 : firstOf(rest)?.contig === -1;
  }
  return false;
}

async function stretchesOf(index: Index, regions: readonly Region[]): Promise<Stretch[]> {
  const found = [];
  for (const { contig, start, end } of regions) {
    const whole = start === 0 && end === OPEN_END;
    const chunks = await (whole ? chunksOf(index, contig) : index.blocksForRange(contig, start, end));
    found.push(joined(chunks.map(stretchOf)));
  }
  return joined(found.flat().sort((a, b) => a.start - b.start || a.skip - b.skip));
}

function stretchOf({ minv, maxv }: Chunk): Stretch {
  return {
    start: minv.blockPosition,
    end: maxv.blockPosition + (maxv.dataPosition > 0 ? 1 : 0),
    skip: minv.dataPosition,
  };
}

/** Ascending stretches, with no block in two of them. */
function joined(stretches: Stretch[]): Stretch[] {
  const apart: Stretch[] = [];
  for (const stretch of stretches) {
    const last = apart.at(-1);
    if (last && stretch.start <= last.end) last.end = Math.max(last.end, stretch.end);
    else apart.push(stretch);
  }
  return apart;
}

/** SAM spec 5.1.1 and CSIv1: bins are numbered level by level, each level with eight times as many as the last. */
function spanOf(bin: number, index: Index): { start: number; end: number } {
  const { minShift = 14, depth = 5 } = index as unknown as { minShift?: number; depth?: number };
  let [first, width] = [0, 2 ** (minShift + 3 * depth)];
  for (; bin > 8 * first; first = 8 * first + 1) width /= 8;
  return { start: (bin - first) * width, end: (bin - first + 1) * width };
}

/** The first reads of the file: their mean length, and the bytes that each takes there. */
async function sampleOf(index: Index, file: ReadFile): Promise<Record<'readLength' | 'readBytes' | 'packing', number>> {
  let chunk: Chunk | undefined;
  for (let contig = 0; !chunk && contig < file.contigCount; contig++) chunk = (await chunksOf(index, contig)).at(0);
  const batch = chunk && readFrom(file, chunk.minv.blockPosition, chunk.minv.dataPosition, SAMPLE_BYTES);
  if (!batch?.starts.length) throw new Error('it leads to no read');
  const { bytes, starts, packing } = batch;
  const record = new BamRecord(bytes);
  const bases = starts.reduce((sum, at) => sum + record.moveTo(at).measure().alignedLength, 0);
  return {
    readLength: bases / starts.length,
    readBytes: (packing * (record.nextAt - starts[0])) / starts.length,
    packing,
  };
}

// The library's `indexCov` has nothing for a CSI, and scales a BAI's rightly only on the file's first contig.
async function summaryOf(index: Index, file: ReadFile, contigs: Contig[], job: Job): Promise<IndexSummary> {
  const { readLength, readBytes, packing } = await sampleOf(index, file);
  const placeOf = ({ blockPosition, dataPosition }: Offset): number => blockPosition + packing * dataPosition;
  const { indices } = await index.parse();
  const summary: IndexSummary = { contigs: [], exact: true, readLength };
  for (const [contig, { length }] of contigs.entries()) {
    job.check();
    const loads = Object.entries(indices(contig)?.binIndex ?? {}).map(([bin, chunks]) => ({
      ...spanOf(Number(bin), index),
      bytes: chunks.reduce((sum, { minv, maxv }) => sum + Math.max(1, placeOf(maxv) - placeOf(minv)), 0),
    }));
    if (loads.length === 0) continue;
    const bytes = bytesByWindow(loads, length);
    // SAM spec 5.2: the bin that holds the counts is optional.
    const counted = indices(contig)?.stats?.lineCount;
    summary.exact &&= counted !== undefined;
    summary.contigs.push({ contig, reads: counted ?? Math.ceil(totalOf(bytes) / readBytes), bytes });
  }
  return summary;
}

export function findBamIndex(file: ReadFile, contigs: Contig[], size: number): Promise<FoundIndex> {
  return findIndex(file, ['.bai', '.csi'], async (filehandle, path) => {
    const { BAI, CSI } = await import('@gmod/bam');
    const index = path.endsWith('.csi') ? new CSI({ filehandle }) : new BAI({ filehandle });
    if (!(await endsWithFile(index, file, size))) return undefined;
    const startOf = ({ start, skip }: Stretch): number => firstOf(readFrom(file, start, skip))?.start ?? 0;
    return {
      summary: (job) => summaryOf(index, file, contigs, job),
      firstStart: async (contig) => (await chunksOf(index, contig)).slice(0, 1).map(stretchOf).map(startOf).at(0) ?? 0,
      segments: async (regions) => segmentsOf(file, await stretchesOf(index, regions)),
      async segmentsNear(region) {
        const stretches = await stretchesOf(index, [region]);
        // The wide bins around a region also hold reads that lie far beyond it.
        const beyond = stretches.findIndex((stretch) => startOf(stretch) >= region.end);
        return segmentsOf(file, beyond < 0 ? stretches : stretches.slice(0, beyond));
      },
    };
  });
}
