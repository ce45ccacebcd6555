import { InputError } from '../../runtime/errors.ts';
import { consumesRead, consumesReference, isAligned } from './cigar.ts';
import type { ReadFile } from './file.ts';
import type { BamRecord } from './record.ts';
import { ReferenceReader } from './reference.ts';

/** In SEQ, "the same as the reference". samtools calmd -e writes it. */
const SAME = 0x3d;

/** Gives the ASCII bases of records, with any `=` replaced by the base that it stands for. */
export class BaseReader {
  private readonly reference?: ReferenceReader;

  /** With `strict`, an `=` that the reference cannot replace is an error. Otherwise it stays. */
  constructor(
    private readonly file: ReadFile,
    private readonly strict = false,
  ) {
    this.reference = file.reference && new ReferenceReader(file.reference);
  }

  /** As `BamRecord.bases`. */
  read(record: BamRecord): Uint8Array {
    const bases = record.bases();
    if (!record.hasEquals()) return bases;
    if (this.reference?.has(record.contig)) this.restore(record, bases, this.reference);
    else if (this.strict) {
      throw new InputError(
        `The read ${record.name} in ${this.file.name} has "=" for bases that match the reference.`,
        'Give that reference with --reference, or choose --handle-n to encode those bases as N.',
      );
    }
    return bases;
  }

  private restore(record: BamRecord, bases: Uint8Array, reference: ReferenceReader): void {
    let position = record.start;
    let at = 0;
    for (const operation of record.cigar()) {
      const length = operation >>> 4;
      if (isAligned(operation)) {
        reference.read(record.contig, position, position + length).forEach((base, i) => {
          if (bases[at + i] === SAME) bases[at + i] = base;
        });
      }
      if (consumesRead(operation)) at += length;
      if (consumesReference(operation)) position += length;
    }
  }
}
