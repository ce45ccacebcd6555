import {
  consumesRead,
  consumesReference,
  DELETION,
  INSERTION,
  isAligned,
  SKIP,
} from '../../../../formats/sam/cigar.ts';
import { type BamRecord, BASES } from '../../../../formats/sam/record.ts';
import type { ContigBases } from './contigBases.ts';
import { type Edit, leftAligned } from './edit.ts';

const PLAIN = /^[ACGT]+$/;

/** For the four bits of a stored base, its ASCII letter if that is A, C, G or T, and otherwise 0. */
const LETTERS = Uint8Array.from(BASES, (base) => (PLAIN.test(base) ? base.charCodeAt(0) : 0));

/** The bases of an insertion, or nothing if their mean quality is too low. */
function insertedAt(read: BamRecord, start: number, length: number, minQuality: number): string {
  let [bases, sum] = ['', 0];
  for (let at = start; at < start + length; at++) {
    bases += String.fromCharCode(LETTERS[read.codeAt(at)]);
    sum += read.bytes[read.qualitiesAt + at];
  }
  return sum >= minQuality * length ? bases : '';
}

/**
 * The alleles of a measured read: its SNPs and its left-aligned indels, of those that its CIGAR puts from `from` to
 * `to`. Only A, C, G and T count. An indel needs a base of the read on each side, also once it has moved.
 */
export function readEdits(read: BamRecord, reference: ContigBases, from: number, to: number, minQuality = 0): Edit[] {
  const edits: Edit[] = [];
  if (read.length === 0) return edits;
  let position = read.start;
  let exonStart = position;
  let at = 0;
  for (const operation of read.cigar()) {
    if (position > to) break;
    const length = operation >>> 4;
    const code = operation & 15;
    const end = position + (consumesReference(code) ? length : 0);
    if (isAligned(code) && end > from) {
      const first = Math.max(position, from);
      const last = Math.min(end, to + 1, position + read.length - at);
      const { bytes, offset } = reference.hold(first, last);
      for (let start = first; start < last; start++) {
        const letter = LETTERS[read.codeAt(at + start - position)];
        if (letter === bytes[start - offset] || letter === 0) continue;
        if (read.bytes[read.qualitiesAt + at + start - position] < minQuality || !PLAIN.test(reference.at(start)))
          continue;
        edits.push({ start, end: start + 1, bases: String.fromCharCode(letter) });
      }
    } else if ((code === INSERTION || code === DELETION) && position >= from && end < read.end) {
      const bases = code === INSERTION ? insertedAt(read, at, length, minQuality) : '';
      const edit =
        PLAIN.test(bases || reference.text(position, end)) && leftAligned({ start: position, end, bases }, reference);
      if (edit && edit.start > exonStart) edits.push(edit);
    } else if (code === SKIP) exonStart = end;
    position = end;
    if (consumesRead(code)) at += length;
  }
  return edits;
}
