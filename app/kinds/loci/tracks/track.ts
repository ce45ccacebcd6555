import type { BigWig } from '../../../formats/bigwig/file.ts';
import type { TabixFile } from '../../../formats/tabix/file.ts';
import type { HeldSpans } from '../../../formats/textTrack/held.ts';
import type { TextTrack } from '../../../formats/textTrack/layout.ts';
import type { ReadTrack } from '../reads/track.ts';

/** How a file of spans is read. */
export type Spans =
  | { type: 'bigWig'; file: BigWig }
  | { type: 'indexed'; text: TextTrack; tabix: TabixFile }
  | { type: 'held'; held: HeldSpans };

interface Common {
  path: string;
  /** With as many folders as tell it from the other tracks. */
  name: string;
  /** For each contig of the genome, the file's, or -1. */
  contigs: Int32Array;
}

export interface AlignedTrack extends Common {
  format: 'BAM' | 'CRAM';
  reads: ReadTrack;
  spans?: undefined;
}

export interface SpanTrack extends Common {
  format: 'bigWig' | 'bedGraph' | 'fragments';
  spans: Spans;
  reads?: undefined;
}

/** It can go into a task, and holds no file open. */
export type Track = AlignedTrack | SpanTrack;

/** Whether it has values ready made, and no reads to count. */
export function holdsValues({ format }: Track): boolean {
  return format === 'bigWig' || format === 'bedGraph';
}
