const BITS = 17;
const LAST_ENTRY = (1 << BITS) - 1;
/** An entry is a text's length in bytes, and then its words. */
const ENTRY_WORDS = 6;

/**
 * The short texts that were decoded last. Files repeat each other's genes, and to give the same string again spares
 * making, comparing and collecting it. They repeat the order too, so the entry after the last one is tried first.
 */
export class RecentTexts {
  private readonly entries = new Uint32Array(ENTRY_WORDS << BITS);
  private readonly texts = new Array<string>(1 << BITS).fill('');
  private readonly byHash = new Int32Array(1 << BITS);
  private last = 0;
  private added = 0;

  /** The text of `length` bytes from the word `start`. `words` is a view of `bytes`. */
  decode(bytes: Buffer, words: Uint32Array, start: number, length: number): string {
    const count = (length + 3) >>> 2;
    if (count >= ENTRY_WORDS) return bytes.toString('utf8', 4 * start, 4 * start + length);
    let entry = (this.last + 1) & LAST_ENTRY;
    if (!this.holds(entry, words, start, length)) {
      let hash = 0;
      for (let i = 0; i < count; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[start + i], 0x9e3779b1);
      entry = this.byHash[(hash >>>= 32 - BITS)];
      if (!this.holds(entry, words, start, length)) {
        entry = this.byHash[hash] = this.added++ & LAST_ENTRY;
        this.entries[ENTRY_WORDS * entry] = length;
        for (let i = 0; i < count; i++) this.entries[ENTRY_WORDS * entry + 1 + i] = words[start + i];
        this.texts[entry] = bytes.toString('utf8', 4 * start, 4 * start + length);
      }
    }
    return this.texts[(this.last = entry)];
  }

  private holds(entry: number, words: Uint32Array, start: number, length: number): boolean {
    const at = ENTRY_WORDS * entry;
    if (this.entries[at] !== length) return false;
    for (let i = 0; 4 * i < length; i++) if (this.entries[at + 1 + i] !== words[start + i]) return false;
    return true;
  }
}
