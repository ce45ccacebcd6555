import type { ReadIndex } from '../../../../formats/sam/file.ts';
import { totalOf, WINDOW } from '../../../../formats/sam/readIndex.ts';
import { type Contig, OPEN_END, type Region } from '../../../../formats/sam/region.ts';
import type { Job } from '../../../../runtime/job.ts';
import { binSizeFor, type Depth, DepthSum } from '../../../genomeView/depth.ts';
import type { GenomeOutline } from '../../../genomeView/outline.ts';

interface Counted {
  reads: number;
  /** An estimate of the aligned bases in each WINDOW. */
  bases: Float32Array;
  /** Where a read is known to start. */
  first?: number;
}

/** Finding the first read of a contig takes a block of the file. */
const MOST_ENTERED = 200;

/** What the indexes of some files say of their reads together. */
export class Census {
  readonly contigs = new Map<number, Counted>();
  /** Whether the reads are counted, and not estimated. */
  exact = true;
  private reads = 0;
  private bases = 0;

  async add(index: ReadIndex, job: Job): Promise<void> {
    const { contigs, exact, readLength } = await index.summary(job);
    this.exact &&= exact;
    const busiest = contigs.filter(({ reads }) => reads > 0).sort((a, b) => b.reads - a.reads);
    for (const [rank, { contig, reads, bytes }] of busiest.entries()) {
      const known = this.contigs.get(contig);
      const bases = new Float32Array(Math.max(bytes.length, known?.bases.length ?? 0));
      if (known) bases.set(known.bases);
      const basesPerByte = (reads * readLength) / totalOf(bytes);
      bytes.forEach((some, window) => (bases[window] += some * basesPerByte));
      const first = known?.first ?? (rank < MOST_ENTERED ? await index.firstStart(contig) : undefined);
      this.contigs.set(contig, { reads: reads + (known?.reads ?? 0), bases, first });
      this.reads += reads;
      this.bases += reads * readLength;
    }
  }

  genome(stated: Contig[]): GenomeOutline {
    const contigs = [...stated];
    const extents = [...this.contigs].map(([contig, { reads, bases, first }]) => {
      // Reads can lie past the length that the header gives.
      const { name, length } = stated[contig];
      const reach = Math.max((bases.length - 1) * WINDOW, first ?? 0);
      if (reach >= length) contigs[contig] = { name, length: Math.min(OPEN_END, reach + Math.max(WINDOW, length)) };
      return { contig, start: 0, end: contigs[contig].length, records: reads, first };
    });
    extents.sort((a, b) => a.contig - b.contig);
    return { contigs, extents, meanLength: this.bases / Math.max(1, this.reads) };
  }

  /** Depth over regions, in about `bins` bins among them all. */
  depths(regions: Region[], bins: number, contigs: Contig[]): Depth[] {
    const binSize = binSizeFor(regions, bins);
    return regions.map((region) => {
      const sum = new DepthSum(region, binSize);
      this.contigs.get(region.contig)?.bases.forEach((bases, window) => {
        const [start, { length }] = [window * WINDOW, contigs[region.contig]];
        const end = Math.min(start + WINDOW, start < length ? length : Infinity);
        sum.add(0, start, end, bases / (end - start));
      });
      return { ...sum.finish(), estimated: true };
    });
  }
}
