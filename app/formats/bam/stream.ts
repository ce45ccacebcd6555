import type { BgzfFile } from '../bgzf/file.ts';

/** Inflated content that grows, block by block, as far as it is needed. */
export class BlockStream {
  constructor(
    private readonly file: BgzfFile,
    /** Where in the file the next block starts. */
    private next = 0,
    public bytes: Buffer = Buffer.alloc(0),
  ) {}

  /** Makes `bytes` at least this long, or says that the file ends sooner. */
  reach(length: number): boolean {
    if (length <= this.bytes.length) return true;
    // Growing by a share keeps a header of many contigs from being copied once for each block.
    const [run] = this.file.runs(Math.max(length - this.bytes.length, this.bytes.length / 16), this.next);
    if (!run) return false;
    this.bytes = Buffer.concat([this.bytes, this.file.inflate(run)]);
    this.next = run.end;
    return length <= this.bytes.length;
  }
}
