import { ResidueReader } from '../../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../../formats/fasta/sequenceIndex.ts';
import { upperCased } from '../../../../formats/sam/reference.ts';

const PAGE = 4096;
/** Indels move left, so a page begins before the base that was asked for. */
const MARGIN = 256;

/** The bases of one contig, of which a page is held at a time. It is quickest from left to right. */
export class ContigBases {
  /** The page, and the position of its first base. */
  bytes: Uint8Array = new Uint8Array(0);
  offset = 0;
  private end = 0;

  /** `read` gives upper-case ASCII, and fewer bases than asked for where the contig ends. */
  constructor(private readonly read: (start: number, end: number) => Uint8Array) {}

  /** Makes the page reach from `start` to `end`, as far as the contig does. */
  hold(start: number, end: number): this {
    if (start < this.offset || end > this.end) {
      this.offset = Math.max(0, start - MARGIN);
      this.end = Math.max(end, start + PAGE);
      this.bytes = this.read(this.offset, this.end);
    }
    return this;
  }

  /** Empty outside the contig. */
  at(position: number): string {
    if (position < 0) return '';
    const code = this.hold(position, position + 1).bytes[position - this.offset];
    return code ? String.fromCharCode(code) : '';
  }

  text(start: number, end: number): string {
    const { bytes, offset } = this.hold(start, end);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1', start - offset, end - offset);
  }
}

/** Gives the bases of any contig of a reference, and keeps its page while the contig stays the same. */
export function contigBasesOf(reference: SequenceFile): (contig: number) => ContigBases {
  const reader = new ResidueReader(reference);
  let held: { contig: number; bases: ContigBases } | undefined;
  return (contig) => {
    if (held?.contig !== contig)
      held = { contig, bases: new ContigBases((start, end) => upperCased(reader.read(contig, start, end))) };
    return held.bases;
  };
}
