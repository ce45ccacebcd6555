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

/** Draws the rows of one pileup from the top down, onto zeros. */
export class Canvas {
  private readonly view: DataView;
  private readonly shades: Uint8Array;
  /** From one column of the plus strand to the next. */
  private readonly step: number;
  /** Where the plus strand's first column lies in the current row. */
  private origin: number;
  // What the current row has in every column, as the pixel's two words hold it.
  private low = 0;
  private high = 0;

  constructor(
    image: Uint8Array,
    private readonly channels: number,
    private readonly backdrop: Backdrop,
  ) {
    const { codes, minus } = backdrop;
    this.view = new DataView(image.buffer, image.byteOffset, image.length);
    this.shades = BASE_SHADES[minus];
    this.step = minus ? -channels : channels;
    this.origin = (minus ? -1 : -codes.length) * channels;
  }

  drawReference(): void {
    const { codes } = this.backdrop;
    this.beginRow(FULL, FORWARD, NOT_SUPPORTING, FULL, 0);
    for (let i = 0; i < codes.length; i++) this.dot(i, this.shades[codes[i]], FULL, MATCHING);
  }

  /** Deleted and skipped positions stay empty. An indel shows at the base before it, which loses its own shade. */
  drawRead(read: BamRecord, supports: boolean, haplotype: number): void {
    const { start, codes, minus } = this.backdrop;
    const { bytes, qualitiesAt } = read;
    this.beginRow(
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
      const [size, code] = [operation >>> 4, operation & 15];
      if (size === 0) continue;
      if (isAligned(code))
        this.drawBases(read, at - column, Math.max(column, 0), Math.min(column + size, codes.length));
      else if (anchored && column > 0 && (code === INSERTION || code === DELETION)) {
        this.dot(column - 1, 0, QUALITY_SHADES[bytes[qualitiesAt + (code === INSERTION ? at : at - 1)]], DIFFERING);
      }
      if (consumesRead(code)) at += size;
      if (consumesReference(code)) column += size;
      if (consumesRead(code) || consumesReference(code)) anchored = isAligned(code);
    }
  }

  /** The read's base `offset + column` lies in each column from `first` to before `last`. */
  private drawBases(read: BamRecord, offset: number, first: number, last: number): void {
    const { codes } = this.backdrop;
    for (let column = first; column < last; column++) {
      const code = read.codeAt(offset + column) || codes[column];
      const quality = QUALITY_SHADES[read.bytes[read.qualitiesAt + offset + column]];
      this.dot(column, this.shades[code], quality, code === codes[column] ? MATCHING : DIFFERING);
    }
  }

  private beginRow(mapq: number, strand: number, support: number, insertSize: number, haplotype: number): void {
    this.origin += this.backdrop.codes.length * this.channels;
    this.low = (mapq << 16) | (strand << 24);
    this.high = support | (insertSize << 16) | (haplotype << 24);
  }

  /** Writes a pixel as two words. With seven channels they overlap in the strand. */
  private dot(column: number, base: number, quality: number, differs: number): void {
    const { view, low, channels } = this;
    const at = this.origin + column * this.step;
    const high = this.high | (differs << 8);
    view.setInt32(at + channels - 4, channels === 8 ? high : high << 8, true);
    view.setInt32(at, low | base | (quality << 8), true);
  }
}
