import { consumesRead, consumesReference, DELETION, INSERTION, isAligned } from '../../../../formats/sam/cigar.ts';
import { FLAG } from '../../../../formats/sam/flags.ts';
import type { BamRecord } from '../../../../formats/sam/record.ts';
import {
  BASE_SHADES,
  CAP,
  DIFFERING,
  FORWARD,
  FULL,
  MATCHING,
  NOT_SUPPORTING,
  QUALITY_SHADES,
  REVERSE,
  scaled,
  SUPPORTING,
} from './channels.ts';

/** The stretch of the reference that a pileup shows. */
export interface Backdrop {
  start: number;
  /** Those of the plus strand, as BAM stores them. */
  codes: Uint8Array;
  minus: number;
}

type Bases = Pick<BamRecord, 'basesAt' | 'qualitiesAt'> & { bytes: Uint8Array };

/** Draws the rows of one pileup from the top down, onto zeros. */
export class Canvas {
  private readonly view: DataView;
  /** Where the row being drawn begins. */
  private top = 0;
  // A pixel's first and last four channels, with those that are the same all along the row.
  private low = 0;
  private high = 0;

  constructor(
    private readonly image: Uint8Array,
    private readonly channels: number,
    private readonly backdrop: Backdrop,
  ) {
    this.view = new DataView(image.buffer, image.byteOffset, image.length);
  }

  /** It is drawn as a read whose bases are all `=`. */
  drawReference(rows: number): void {
    if (rows === 0) return;
    const { length } = this.backdrop.codes;
    const bytes = new Uint8Array(2 * length).fill(CAP.baseQuality, length);
    this.choose(FULL, FORWARD, NOT_SUPPORTING, FULL, 0);
    this.drawBases({ bytes, basesAt: 0, qualitiesAt: length }, 0, 0, length);
    const size = length * this.channels;
    for (this.top = size; this.top < rows * size; this.top += size) this.image.copyWithin(this.top, 0, size);
  }

  drawRead(read: BamRecord, supports: boolean, haplotype: number): void {
    const { start, codes, minus } = this.backdrop;
    this.choose(
      scaled(read.mapq, CAP.mappingQuality),
      Boolean(read.flag & FLAG.reverse) === Boolean(minus) ? FORWARD : REVERSE,
      supports ? SUPPORTING : NOT_SUPPORTING,
      scaled(Math.abs(read.templateLength), CAP.insertSize),
      scaled(haplotype, CAP.haplotype),
    );
    let column = read.start - start;
    let at = 0;
    let anchored = false;
    for (const operation of read.cigar()) {
      if (column > codes.length) break;
      const size = operation >>> 4;
      const code = operation & 15;
      if (size === 0) continue;
      if (isAligned(code))
        this.drawBases(read, at - column, Math.max(column, 0), Math.min(column + size, codes.length));
      else if (anchored && column > 0 && (code === INSERTION || code === DELETION)) {
        this.markIndel(column - 1, read.bytes[read.qualitiesAt + (code === INSERTION ? at : at - 1)]);
      }
      if (consumesRead(code)) at += size;
      if (consumesReference(code)) column += size;
      if (consumesRead(code) || consumesReference(code)) anchored = isAligned(code);
    }
    this.top += codes.length * this.channels;
  }

  private choose(mapq: number, strand: number, support: number, insertSize: number, haplotype: number): void {
    this.low = (mapq << 16) | (strand << 24);
    this.high = support | (insertSize << 16) | (haplotype << 24);
  }

  /** Where a column of the plus strand lies in the row. */
  private pixel(column: number): number {
    const { codes, minus } = this.backdrop;
    return this.top + (minus ? codes.length - 1 - column : column) * this.channels;
  }

  /**
   * Puts the base `offset + column` in each column from `first` to before `last`. A pixel is written as two words.
   * With seven channels they overlap in the strand, so the second word goes first.
   */
  private drawBases({ bytes, basesAt, qualitiesAt }: Bases, offset: number, first: number, last: number): void {
    const { view, low, high, channels } = this;
    const { codes, minus } = this.backdrop;
    const [shades, qualities] = [BASE_SHADES[minus], QUALITY_SHADES];
    const step = minus ? -channels : channels;
    const matching = (high | (MATCHING << 8)) << (64 - 8 * channels);
    const differing = (high | (DIFFERING << 8)) << (64 - 8 * channels);
    for (let column = first, at = this.pixel(first); column < last; column++, at += step) {
      const base = offset + column;
      const code = (bytes[basesAt + (base >> 1)] >> ((~base & 1) << 2)) & 15 || codes[column];
      view.setInt32(at + channels - 4, code === codes[column] ? matching : differing, true);
      view.setInt32(at, low | shades[code] | (qualities[bytes[qualitiesAt + base]] << 8), true);
    }
  }

  /** An indel shows at the base before it, which loses its own shade. */
  private markIndel(column: number, quality: number): void {
    const at = this.pixel(column);
    this.image[at] = 0;
    this.image[at + 1] = QUALITY_SHADES[quality];
    this.image[at + 5] = DIFFERING;
  }
}
