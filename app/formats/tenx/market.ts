// Matrix Market's coordinate format: a banner, comments, a line of sizes, then "row column value" for each entry.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errorCode, InputError, isCompressionFault } from '../../runtime/errors.ts';
import { readPart } from '../../runtime/files/input.ts';
import type { Job } from '../../runtime/job.ts';
import { counted, formatCount } from '../../runtime/wording.ts';

export const BANNER = /^\s*%%?MatrixMarket\s/i;

const READABLE = /^matrix coordinate (integer|unsigned-integer|real|double|pattern) general$/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const PIECE_BYTES = 2 ** 20;
const NEWLINE = 0x0a;
const SPACE = 0x20;
const PERCENT = 0x25;
const ZERO = 0x30;
const REWRITE = 'Write it again with scipy.io.mmwrite, from a sparse matrix.';

/** Is told the matrix's size, and returns what takes its entries. Rows and columns count from 0. */
export type Receiver = (rows: number, columns: number) => (row: number, column: number, value: number) => void;

const isPlace = (number: number, last: number) => Number.isInteger(number) && number >= 1 && number <= last;

class Parser {
  private line = 0;
  private entries = 0;
  /** How many numbers an entry has, once the banner is read. */
  private width = 0;
  private size?: { rows: number; columns: number; entries: number; take: ReturnType<Receiver> };

  constructor(
    private readonly name: string,
    private readonly receive: Receiver,
  ) {}

  /** `text` is whole lines. */
  parse(text: Buffer): void {
    const numbers = new Float64Array(3);
    for (let at = 0; at < text.length; at++) {
      this.line++;
      if (this.width === 0 || text[at] === PERCENT) {
        const start = at;
        at = text.indexOf(NEWLINE, at);
        if (this.width === 0) this.readBanner(text.toString('utf8', start, at));
        continue;
      }
      let count = 0;
      for (let byte = text[at]; byte !== NEWLINE;) {
        if (byte <= SPACE) {
          byte = text[++at];
          continue;
        }
        const start = at;
        let value = 0;
        for (; byte >= ZERO && byte <= ZERO + 9; byte = text[++at]) value = 10 * value + (byte - ZERO);
        if (byte > SPACE) {
          while (byte > SPACE) byte = text[++at];
          value = this.numberOf(text.toString('latin1', start, at));
        }
        numbers[count++] = value;
      }
      if (count > 0) this.readNumbers(numbers, count);
    }
  }

  finish(): void {
    if (this.entries === this.size?.entries) return;
    const problem = this.size
      ? `has ${counted(this.entries, 'entry', 'entries')}, and states ${formatCount(this.size.entries)}`
      : 'ends before it states its size';
    throw new InputError(`${this.name} ${problem}.`, 'Check that it was copied or downloaded whole.');
  }

  private refuse(problem: string): never {
    throw new InputError(`Line ${formatCount(this.line)} of ${this.name} ${problem}.`, REWRITE);
  }

  private readBanner(line: string): void {
    if (!line.trim()) return;
    if (!BANNER.test(line)) this.refuse('does not begin with %%MatrixMarket');
    const form = line.replace(BANNER, '').trim().toLowerCase().replace(/\s+/g, ' ');
    if (!READABLE.test(form)) {
      this.refuse(`says "${form.slice(0, 60)}", and only a general coordinate matrix of real numbers is read`);
    }
    this.width = form.includes('pattern') ? 2 : 3;
  }

  private numberOf(word: string): number {
    return NUMBER.test(word) ? Number(word) : this.refuse(`has ${JSON.stringify(word.slice(0, 20))} for a number`);
  }

  private readNumbers(numbers: Float64Array, count: number): void {
    const { size } = this;
    const expected = size ? this.width : 3;
    if (count !== expected) this.refuse(`has ${counted(count, 'number')}, not ${expected}`);
    const row = numbers[0];
    const column = numbers[1];
    if (!size) {
      if (!numbers.every((number) => Number.isSafeInteger(number) && number >= 0)) this.refuse('is not a size');
      this.size = { rows: row, columns: column, entries: numbers[2], take: this.receive(row, column) };
      return;
    }
    if (!isPlace(row, size.rows) || !isPlace(column, size.columns)) {
      this.refuse(`names row ${row} and column ${column}, which count from 1 to ${size.rows} and ${size.columns}`);
    }
    this.entries++;
    size.take(row - 1, column - 1, count === 2 ? 1 : numbers[2]);
  }
}

export async function readMarket(path: string, receive: Receiver, job: Job): Promise<void> {
  const name = basename(path);
  const [{ size }, start] = await Promise.all([stat(path), readPart(path, 0, 2)]);
  const file = createReadStream(path, { highWaterMark: PIECE_BYTES });
  const gzipped = start[0] === 0x1f && start[1] === 0x8b;
  // A failure of either stream is thrown by the loop that reads the last.
  const pieces = gzipped ? pipeline(file, createGunzip({ chunkSize: PIECE_BYTES }), () => undefined) : file;
  const parser = new Parser(name, receive);
  let rest = Buffer.alloc(0);
  try {
    for await (const piece of pieces as AsyncIterable<Buffer>) {
      job.progress('Reading the matrix', file.bytesRead, size);
      const text = Buffer.concat([rest, piece]);
      const end = text.lastIndexOf(NEWLINE) + 1;
      parser.parse(text.subarray(0, end));
      rest = text.subarray(end);
      if (rest.length > PIECE_BYTES) throw new InputError(`${name} has a line of over a megabyte.`, REWRITE);
    }
  } catch (error) {
    if (!isCompressionFault(error)) throw error;
    const fault = errorCode(error) === 'Z_BUF_ERROR' ? 'is cut short' : 'is damaged';
    throw new InputError(`${name} ${fault}: its compressed data cannot be unpacked.`, 'Copy or download it again.');
  }
  parser.parse(Buffer.concat([rest, Buffer.of(NEWLINE)]));
  parser.finish();
}
