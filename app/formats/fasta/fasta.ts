import type { Job } from '../../runtime/job.ts';
import { closeContent, openContent } from './content.ts';
import { HeaderText } from './headers.ts';
import { indexFile } from './indexing.ts';
import type { QualityScale } from './qualityScale.ts';
import { ResidueReader } from './residueReader.ts';
import type { SequenceFile } from './sequenceIndex.ts';

/** An open FASTA or FASTQ file. */
export class Fasta {
  readonly headers: HeaderText;
  private readonly reader: ResidueReader;
  private byName?: Map<string, number>;
  private closed = false;

  constructor(
    /** For tasks, which read it with a ResidueReader for as long as this stays open. */
    readonly file: SequenceFile,
    /** Records with no usable sequence, and why: "has no sequence". Their length is 0. */
    readonly unreadable: ReadonlyMap<number, string>,
  ) {
    this.headers = new HeaderText(file.headers);
    this.reader = new ResidueReader(file);
  }

  get lengths(): Uint32Array {
    return this.file.lengths;
  }

  names(): string[] {
    return Array.from(this.lengths, (_, record) => this.headers.name(record));
  }

  /** The first record of this name, or -1. */
  indexOf(name: string): number {
    if (!this.byName) {
      this.byName = new Map();
      for (let record = this.lengths.length - 1; record >= 0; record--) {
        this.byName.set(this.headers.name(record), record);
      }
    }
    return this.byName.get(name) ?? -1;
  }

  /** The residues `start` to `end - 1` of a record as they are stored, or as many of them as there are. */
  residues(record: number, start?: number, end?: number): Uint8Array {
    return this.reader.read(record, start, end);
  }

  close(): void {
    if (!this.closed) closeContent(this.file.content);
    this.closed = true;
  }
}

/** With `keepIndex` off, no index is read or written, beside the file or in the cache. */
export async function openFasta(
  path: string,
  job: Job,
  { keepIndex = true, scale }: { keepIndex?: boolean; scale?: QualityScale } = {},
): Promise<Fasta> {
  const content = await openContent(path, job);
  try {
    const { index, unreadable } = await job.run(indexFile({ path, content, keep: keepIndex }));
    return new Fasta({ ...index, content, scale }, unreadable);
  } catch (error) {
    closeContent(content);
    throw error;
  }
}
