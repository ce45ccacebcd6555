import type { Job } from '../../runtime/job.ts';
import type { Content } from '../fasta/content.ts';
import type { Header } from './header.ts';
import type { Naming } from './naming.ts';
import type { Oddities } from './oddities.ts';
import type { Reference } from './reference.ts';
import type { Region } from './region.ts';
import type { Place, Signposts } from './signposts.ts';

/** All that a thread needs to read records. It goes into every task, so whatever can be large is shared memory. */
export interface ReadFile {
  format: 'BAM' | 'CRAM' | 'SAM';
  path: string;
  /** For messages. */
  name: string;
  contigCount: number;
  /** UTF-8, a line for each contig. */
  contigNames: Uint8Array;
  readGroups: string[];
  /** By read group. */
  samples: Map<string, string | undefined>;
  reference?: Reference;
  /** The text of a SAM file. */
  text?: Content;
  /** The other names that a SAM file's header gives its contigs. */
  aliases?: Map<string, number>;
  naming?: Naming;
}

export function contigNamesOf(file: ReadFile): string[] {
  return file.contigCount === 0 ? [] : Buffer.from(file.contigNames).toString().split('\n');
}

/** A part of a file that can be read alone: a run of BGZF blocks, a CRAM container, or a stretch of text. */
export interface Segment {
  start: number;
  end: number;
  /** The bytes that a run of blocks inflates to, and otherwise `end - start`. */
  size: number;
  /** How many of those come before its first record. In BAM only the segment before can tell. */
  skip?: number;
}

/** The records that begin in a segment, laid out as in BAM whatever the file's format. */
export interface Batch {
  bytes: Buffer;
  starts: number[];
  /** The segment's own, or a guess at it. */
  skip: number;
  /** How far the last record reaches into the segments that follow. */
  overhang: number;
  oddities?: Oddities;
}

/** A step on the way through a file: the records that end in the block or container from `start` to `end`. */
export interface Leg extends Pick<Batch, 'bytes' | 'starts'>, Pick<Segment, 'start' | 'end'> {
  /** That of the first of them. */
  from: Place;
}

/** A file whose header has been read. */
export interface Opening {
  header: Header;
  /** With its version, for `inspect`. */
  format: string;
  /** The position at which the last segment ends, for progress. */
  size: number;
  text?: Content;
  /** The index beside the file, if there is one that matches it. Each call reads it anew. */
  index(file: ReadFile): Promise<FoundIndex>;
  /** Segments, in order, that hold at least every record in the regions. */
  plan(file: ReadFile, regions: readonly Region[] | undefined, job: Job): Promise<Plan>;
}

export interface Plan {
  /** They can be gone through more than once. */
  segments: Iterable<Segment>;
  warnings?: string[];
}

export interface ContigSummary {
  contig: number;
  /** Mapped reads. */
  reads: number;
  /** About how many bytes of the file the reads of each WINDOW take. */
  bytes: Float32Array;
}

export interface IndexSummary {
  /** Those that have reads, in the header's order. */
  contigs: ContigSummary[];
  /** Whether the index counts the reads. If not, they are estimated from their bytes. */
  exact: boolean;
  /** The mean of a sample. */
  readLength: number;
}

export interface ReadIndex {
  path: string;
  /** It is older than its file, though it matches the file wherever that was checked. */
  outdated: boolean;
  summary(job: Job): Promise<IndexSummary>;
  /** Where the first read of a contig starts. */
  firstStart(contig: number): Promise<number>;
  /** Segments, in order, that hold at least every record in the regions. */
  segments(regions: readonly Region[]): Promise<Iterable<Segment>>;
  /** The same for a view, with no more reading and checking than that one region needs. */
  segmentsNear(region: Region, job: Job): Promise<Iterable<Segment>>;
  /** Undefined if the index does not say on which contigs all the reads lie. */
  signposts(job: Job): Promise<Signposts | undefined>;
}

export interface FoundIndex {
  index?: ReadIndex;
  /** What is wrong with the newest index, unless there is one that is sound and current: "The index a.bai is…". */
  problem?: string;
}

/** What a BAM or SAM segment holds, and so what must be read to get at one record. */
export const SEGMENT_BYTES = 2 ** 20;
