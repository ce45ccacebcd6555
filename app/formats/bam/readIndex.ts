// A BAI or a CSI, in which @gmod/bam finds regions.
import type { BAI, CSI } from '@gmod/bam';
import { InputError } from '../../runtime/errors.ts';
import { BgzfFile } from '../bgzf/file.ts';
import type { Batch, FoundIndex, IndexSummary, ReadFile } from '../sam/file.ts';
import { bytesByWindow, findIndex, handleOf, totalOf } from '../sam/readIndex.ts';
import { BamRecord } from '../sam/record.ts';
import { type Contig, OPEN_END, type Region } from '../sam/region.ts';
import { type Signposts, SignpostWriter } from '../sam/signposts.ts';
import { before, type Chunk, type Offset, type Outline, readOutlines } from './outline.ts';
import { readBamSegment, segmentsOf, type Stretch } from './segment.ts';

const SAMPLE_BYTES = 2 ** 18;

/** The records in about `size` bytes from a place on, and the share of that size which they take in the file. */
function readFrom(file: ReadFile, from: Offset, size = 1): (Batch & { packing: number }) | undefined {
  const { blockPosition: start, dataPosition: skip } = from;
  return BgzfFile.with(file.path, (bgzf) => {
    const [run] = bgzf.runs(skip + size, start);
    return run && { ...readBamSegment(file, { ...run, skip }), packing: (run.end - run.start) / run.size };
  });
}

function firstOf(batch: Batch | undefined): BamRecord | undefined {
  return batch?.starts.length ? new BamRecord(batch.bytes).moveTo(batch.starts[0]) : undefined;
}

/** Whether the placed reads end where the index says. Writing a file again all but always moves that place. */
function endsWithFile({ maxv }: Outline, file: ReadFile, size: number): boolean {
  const rest = readFrom(file, maxv);
  if (!rest) return maxv.blockPosition <= size && maxv.dataPosition === 0;
  return rest.starts.length === 0 ? rest.overhang === 0 : firstOf(rest)?.contig === -1;
}

/** In order, with no block in two of them. */
function stretchesOf(chunks: Chunk[]): Stretch[] {
  const stretches: Stretch[] = [];
  chunks.sort(({ minv: a }, { minv: b }) => a.blockPosition - b.blockPosition || a.dataPosition - b.dataPosition);
  for (const { minv, maxv } of chunks) {
    const end = maxv.blockPosition + (maxv.dataPosition > 0 ? 1 : 0);
    const last = stretches.at(-1);
    if (last && minv.blockPosition <= last.end) last.end = Math.max(last.end, end);
    else stretches.push({ start: minv.blockPosition, end, skip: minv.dataPosition });
  }
  return stretches;
}

/** Of the first reads of a contig: their mean length, and the bytes that each takes in the file. */
function sampleOf({ minv }: Outline, file: ReadFile): Record<'readLength' | 'readBytes' | 'packing', number> {
  const batch = readFrom(file, minv, SAMPLE_BYTES);
  if (!batch?.starts.length) throw new InputError(`The index of ${file.name} is damaged.`, 'Run samtools index again.');
  const { bytes, starts, packing } = batch;
  const record = new BamRecord(bytes);
  const bases = starts.reduce((sum, at) => sum + record.moveTo(at).measure().alignedLength, 0);
  const readBytes = (packing * (record.nextAt - starts[0])) / starts.length;
  return { readLength: bases / starts.length, readBytes, packing };
}

function summaryOf(stored: Buffer, isCsi: boolean, first: Outline, file: ReadFile, contigs: Contig[]): IndexSummary {
  const { readLength, readBytes, packing } = sampleOf(first, file);
  const summary: IndexSummary = { contigs: [], exact: true, readLength };
  readOutlines(stored, isCsi, ({ contig, mapped }, bins) => {
    const loads = bins.map(({ start, end, blockBytes, dataBytes }) => {
      return { start, end, bytes: Math.max(1, blockBytes + packing * dataBytes) };
    });
    const bytes = bytesByWindow(loads, contigs[contig].length);
    summary.exact &&= mapped !== undefined;
    summary.contigs.push({ contig, reads: mapped ?? Math.ceil(totalOf(bytes) / readBytes), bytes });
  });
  return summary;
}

function signpostsOf(stored: Buffer, isCsi: boolean, contigCount: number): Signposts {
  const writer = new SignpostWriter(contigCount);
  readOutlines(stored, isCsi, ({ contig, minv, maxv }, _, lowest) => {
    const later = lowest.filter(({ offset }) => before(minv, offset)).sort((a, b) => a.position - b.position);
    for (const { position, offset } of [{ position: 0, offset: minv }, ...later]) {
      writer.add(contig, position, { start: offset.blockPosition, skip: offset.dataPosition }, maxv.blockPosition);
    }
  });
  return writer.finish();
}

export function findBamIndex(file: ReadFile, contigs: Contig[], size: number): Promise<FoundIndex> {
  return findIndex(file, ['.bai', '.csi'], async (stored, path) => {
    const isCsi = path.endsWith('.csi');
    const { contigCount, outlines } = readOutlines(stored, isCsi);
    const last = outlines.at(-1);
    if (contigCount !== file.contigCount || !last || !endsWithFile(last, file, size)) return undefined;
    const library = await import('@gmod/bam');
    const index: BAI | CSI = new library[isCsi ? 'CSI' : 'BAI']({ filehandle: handleOf(stored) });
    await index.parse();

    const byContig = new Map(outlines.map((outline) => [outline.contig, outline]));
    const wholeOf = (contig: number): Chunk[] => [byContig.get(contig) ?? []].flat();
    const startAt = (offset: Offset): number => firstOf(readFrom(file, offset))?.start ?? 0;
    async function chunksIn({ contig, start, end }: Region): Promise<Chunk[]> {
      return start === 0 && end === OPEN_END ? wholeOf(contig) : index.blocksForRange(contig, start, end);
    }

    return {
      summary: async () => summaryOf(stored, isCsi, outlines[0], file, contigs),
      signposts: async () => signpostsOf(stored, isCsi, contigCount),
      firstStart: async (contig) =>
        wholeOf(contig)
          .map(({ minv }) => startAt(minv))
          .at(0) ?? 0,
      segments: async (regions) => segmentsOf(file, stretchesOf((await Promise.all(regions.map(chunksIn))).flat())),
      async segmentsNear(region) {
        const chunks = await chunksIn(region);
        // The wide bins around a region also hold reads that lie far beyond it.
        const beyond = chunks.findIndex(({ minv }) => startAt(minv) >= region.end);
        return segmentsOf(file, stretchesOf(beyond < 0 ? chunks : chunks.slice(0, beyond)));
      },
    };
  });
}
