import type { CramRecord } from '@gmod/cram';
import { MISSING_QUALITY } from '../sam/record.ts';

/** Upper-case reference bases, fewer than asked for where the contig ends. */
export type Fetch = (contig: number, start: number, end: number) => Uint8Array;

const N = 0x4e;

/** BAM has all of a read's qualities or none, so htslib and htsjdk give this one to the bases that have none stored. */
const DEFAULT_QUALITY = 30;

/**
 * CRAM spec 10.6: a mapped read is stored as its differences from the reference. @gmod/cram can undo that too, but
 * not from an embedded reference, nor for a read that overhangs its contig.
 */
export function restoreBases(record: CramRecord, substitutions: string[][], fetch: Fetch): Uint8Array {
  if (record.isUnknownBases()) return new Uint8Array(0);
  if (record.isSegmentUnmapped()) return Buffer.from(record.readBases ?? '', 'latin1');

  const bases = Buffer.alloc(record.readLength, N);
  let filled = 0;
  let position = record.alignmentStart - 1;
  const copyUpTo = (end: number): void => {
    if (end < filled || end > bases.length) throw new Error('the features of a read are out of order');
    if (end > filled) bases.set(fetch(record.sequenceId, position, position + end - filled), filled);
    position += end - filled;
    filled = end;
  };
  const insert = (text: string): void => void (filled += bases.write(text, filled, 'latin1'));

  for (const feature of record.readFeatures ?? []) {
    if (feature.code === 'q' || feature.code === 'Q') continue;
    copyUpTo(feature.pos - 1);
    switch (feature.code) {
      case 'X': {
        copyUpTo(feature.pos);
        const row = 'ACGT'.indexOf(String.fromCharCode(bases[filled - 1]));
        bases[filled - 1] = substitutions[row < 0 ? 4 : row][feature.data].charCodeAt(0);
        break;
      }
      case 'B':
        insert(feature.data[0]);
        position++;
        break;
      case 'b':
        insert(feature.data);
        position += feature.data.length;
        break;
      case 'I':
      case 'i':
      case 'S':
        insert(feature.data);
        break;
      case 'D':
      case 'N':
        position += feature.data;
        break;
      default:
    }
  }
  copyUpTo(bases.length);
  return bases;
}

/** A lossy file keeps the qualities of some bases only, as features. Undefined if the read has none. */
export function restoreQualities(record: CramRecord): Uint8Array | undefined {
  if (record.qualityScores) return record.qualityScores;
  const qualities = new Uint8Array(record.readLength).fill(MISSING_QUALITY);
  for (const { code, pos, data } of record.readFeatures ?? []) {
    if (code === 'Q') qualities[pos - 1] = data;
    if (code === 'B') qualities[pos - 1] = data[1];
    if (code === 'q') qualities.set(data, pos - 1);
  }
  if (qualities.every((score) => score === MISSING_QUALITY)) return undefined;
  return qualities.map((score) => (score === MISSING_QUALITY ? DEFAULT_QUALITY : score));
}
