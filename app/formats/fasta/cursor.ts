import type { Growing } from '../../runtime/growing.ts';
import { chunkAt, type Content } from './content.ts';

export const END = -1;
export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const HASH = 0x23;
export const PLUS = 0x2b;
export const SEMICOLON = 0x3b;
export const GREATER = 0x3e;
export const AT = 0x40;

/** 1 for letters, stops and gaps. */
export const isResidue = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[A-Za-z*.-]/.test(String.fromCharCode(byte))),
);

/** Whether four bytes are all letters. In each lower-cased byte, the sums set the top bit from "a" and from "{" on. */
function areLetters(word: number): boolean {
  const lower = (word | 0x20202020) & 0x7f7f7f7f;
  return (((lower + 0x1f1f1f1f) & ~(lower + 0x05050505) & ~word) | 0x7f7f7f7f) === -1;
}

/** A place in a file's text that moves forward. Lines may be longer than memory, and end in LF, CRLF or CR. */
export class Cursor {
  /** The line's number, if the cursor began at the top and was moved by `endLine` alone. */
  line = 1;
  /** Whether a line has ended in CR alone, which other tools do not take for a line's end. */
  sawBareReturn = false;
  private readonly scratch = Buffer.allocUnsafeSlow(65_536);
  private bytes: Uint8Array = new Uint8Array(0);
  private words = new DataView(this.bytes.buffer);
  private start = 0;
  private at = 0;

  constructor(
    private readonly content: Content,
    private readonly onChunk?: (position: number) => void,
  ) {}

  get position(): number {
    return this.start + this.at;
  }

  seek(position: number): void {
    if (position < this.start || position >= this.start + this.bytes.length) {
      this.bytes = this.bytes.subarray(0, 0);
      this.start = position;
    }
    this.at = (position - this.start) | 0;
  }

  /** The next byte, or END. */
  peek(): number {
    return this.at < this.bytes.length || this.refill() ? this.bytes[this.at] : END;
  }

  /** Passes the byte that `peek` gave. */
  skip(): void {
    this.at++;
  }

  /** Passes `byte` if it is next. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  /** Passes a line's end if one is next. */
  endLine(): boolean {
    const hadReturn = this.accept(CR);
    if (!this.accept(LF)) {
      if (!hadReturn) return false;
      this.sawBareReturn = true;
    }
    this.line++;
    return true;
  }

  /** Passes a UTF-8 byte-order mark if one is next. Joining files leaves them in the middle too. */
  skipByteOrderMark(): boolean {
    if (!this.accept(0xef)) return false;
    const first = this.position - 1;
    if (this.accept(0xbb) && this.accept(0xbf)) return true;
    this.seek(first);
    return false;
  }

  /** Passes up to `most` bytes of the line, but not its end, and says how many. */
  restOfLine(into?: Growing<Uint8Array>, most = Infinity): number {
    let count = 0;
    while (count < most && this.peek() !== END) {
      const { bytes, at } = this;
      const limit = Math.min(bytes.length, at + most - count) | 0;
      let end = at;
      while (end < limit && bytes[end] !== LF && bytes[end] !== CR) end++;
      into?.append(bytes, at, end);
      count += end - at;
      this.at = end;
      if (end < limit) break;
    }
    return count;
  }

  /** Passes a run of up to `most` residues, and says how many. It also stops at the end of a chunk. */
  skipResidues(most: number): number {
    const { bytes, words, at } = this;
    const limit = Math.min(bytes.length, at + most);
    let end = at;
    while (end + 4 <= limit && areLetters(words.getInt32(end, true))) end += 4;
    while (end < limit && isResidue[bytes[end]]) end++;
    this.at = end;
    return end - at;
  }

  /** Passes a run of quality characters, "!" to "~", and says how many. It also stops at the end of a chunk. */
  skipQualities(): number {
    this.peek();
    const { bytes, at } = this;
    let end = at;
    while (end < bytes.length && bytes[end] > SPACE && bytes[end] < 0x7f) end++;
    this.at = end;
    return end - at;
  }

  /** Copies `count` residues from among white space and comments. False if something else comes first. */
  copyResidues(into: DataView, count: number): boolean {
    for (let copied = 0; copied < count;) {
      if (this.peek() === END) return false;
      const { bytes, words } = this;
      const limit = bytes.length;
      let at = this.at;
      for (; at < limit && copied < count; at++) {
        while (at + 4 < limit && copied + 4 < count) {
          const word = words.getInt32(at, true);
          if (!areLetters(word)) break;
          into.setInt32(copied, word, true);
          at += 4;
          copied += 4;
        }
        const byte = bytes[at];
        if (isResidue[byte]) into.setUint8(copied++, byte);
        else if (byte !== LF && byte !== CR && byte !== SPACE && byte !== TAB) break;
      }
      this.at = at;
      if (at === limit || copied === count) continue;
      if (bytes[at] !== SEMICOLON) return false;
      this.restOfLine();
    }
    return true;
  }

  private refill(): boolean {
    const { position } = this;
    if (position >= this.content.size) return false;
    this.onChunk?.(position);
    const { bytes, start } = chunkAt(this.content, position, this.scratch);
    // Always a plain Uint8Array, so that the loops above see one kind of object.
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.start = start;
    this.at = (position - start) | 0;
    return true;
  }
}
