import { consumesReference, SKIP } from '../../formats/sam/cigar.ts';
import type { Region } from '../../formats/sam/region.ts';
import { tokenTable } from '../residues/alphabet.ts';
import type { Variant } from './pileup.ts';

const LETTERS = Buffer.from('ACGT');
const TOKENS = tokenTable('dna');

/** As in IGV. */
const VARIANT_SHARE = 0.2;

/** The number of reads with A, C, G and T at each position of a region. */
export class Alleles {
  private readonly counts: Uint32Array;

  constructor(private readonly region: Region) {
    this.counts = new Uint32Array(4 * (region.end - region.start));
  }

  /** `bases[at]` and the `length - 1` after it lie at `position` and on. */
  add(bases: Uint8Array, at: number, length: number, position: number): void {
    const offset = position - this.region.start;
    for (let i = Math.max(0, -offset), end = Math.min(length, this.region.end - position); i < end; i++) {
      const token = TOKENS[bases[at + i]];
      if (token <= 4) this.counts[4 * (offset + i) + token - 1]++;
    }
  }

  /** The commonest base at each position, or 0. */
  consensus(): Uint8Array {
    const { counts } = this;
    return new Uint8Array(counts.length / 4).map((_, i) => {
      let best = 0;
      for (let base = 1; base < 4; base++) if (counts[4 * i + base] > counts[4 * i + best]) best = base;
      return counts[4 * i + best] > 0 ? LETTERS[best] : 0;
    });
  }

  variants(reference: Uint8Array): Variant[] {
    const { counts } = this;
    const variants = [];
    for (let i = 0; i < reference.length; i++) {
      const token = TOKENS[reference[i]];
      if (token > 4) continue;
      const total = counts[4 * i] + counts[4 * i + 1] + counts[4 * i + 2] + counts[4 * i + 3];
      const others = total - counts[4 * i + token - 1];
      if (others < 2 || others < VARIANT_SHARE * total) continue;
      variants.push({ position: this.region.start + i, counts: [...counts.subarray(4 * i, 4 * i + 4)] });
    }
    return variants;
  }
}

/** Calls `set` with each reference base that an MD tag spells out: those that the read mismatches or deletes. */
export function visitMd(
  md: string,
  cigar: number[],
  start: number,
  set: (position: number, base: number) => void,
): void {
  // MD counts the bases of M, =, X and D, and passes over splices.
  let operation = 0;
  let position = start;
  let passed = 0;
  let offset = 0;
  for (const [, matches, base] of md.matchAll(/(\d+)|([A-Za-z])/g)) {
    if (matches) {
      offset += Number(matches);
      continue;
    }
    for (; operation < cigar.length; operation++) {
      const length = consumesReference(cigar[operation]) ? cigar[operation] >>> 4 : 0;
      const counted = (cigar[operation] & 15) === SKIP ? 0 : length;
      if (offset < passed + counted) break;
      passed += counted;
      position += length;
    }
    if (operation === cigar.length) return;
    set(position + offset++ - passed, base.toUpperCase().charCodeAt(0));
  }
}
