import { type Alphabet, lettersOf, tokenTable } from './alphabet.ts';

/** The k-mer profile of each of some records, from which a map is drawn. Records are added one after another. */
export class KmerProfiles {
  readonly dimensions: number = 0;
  readonly description: string;
  /** A row for each record. */
  readonly values: Float32Array;
  /** Those counted so far in the present record. */
  words = 0;
  private readonly size: number;
  private readonly letters: number;
  /** For each word, as a number in the base of the alphabet, its column. */
  private readonly columns: Uint16Array;
  private row = 0;
  private word = 0;
  /** The definite letters since the last that was not. */
  private run = 0;

  constructor(
    private readonly alphabet: Alphabet,
    records: number,
  ) {
    this.size = alphabet === 'protein' ? 2 : 5;
    this.letters = lettersOf(alphabet).length;
    this.description = `${this.size}-mer profiles`;
    this.columns = new Uint16Array(this.letters ** this.size);
    // In DNA a word and its reverse complement share a column, since either strand may have been written down.
    for (let word = 0; word < this.columns.length; word++) {
      let reversed = 0;
      for (let i = 0; i < this.size; i++) reversed = 4 * reversed + 3 - ((word >> (2 * i)) & 3);
      this.columns[word] = alphabet === 'dna' && reversed < word ? this.columns[reversed] : this.dimensions++;
    }
    this.values = new Float32Array(records * this.dimensions);
  }

  /** The next ASCII residues of the present record. */
  add(residues: Uint8Array): void {
    const tokens = tokenTable(this.alphabet);
    for (const residue of residues) {
      this.run = tokens[residue] > this.letters ? 0 : this.run + 1;
      if (this.run > 0) this.word = (this.word * this.letters + tokens[residue] - 1) % this.columns.length;
      if (this.run < this.size) continue;
      this.values[this.row * this.dimensions + this.columns[this.word]]++;
      this.words++;
    }
  }

  endRecord(): void {
    const counts = this.values.subarray(this.row * this.dimensions, ++this.row * this.dimensions);
    // Square roots of shares make distance Hellinger's, which a few repeated words do not dominate.
    if (this.words > 0) counts.forEach((count, column) => (counts[column] = Math.sqrt(count / this.words)));
    this.words = this.run = 0;
  }
}
