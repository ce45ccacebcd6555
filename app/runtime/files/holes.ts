// A pileup is mostly rows of zeros. Left as holes in the file, they read the same and cost neither time nor disk.
import { writeSync } from 'node:fs';

const PAGE = 4096;
/** A shorter hole saves less than the further call costs. */
const SHORTEST_HOLE = 8 * PAGE;
const ZEROS = Buffer.alloc(SHORTEST_HOLE);

function writeAll(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done, bytes.length - done, position + done);
}

/** Writes past the end of a file, passing over long runs of zeros. The last byte is always written. */
export function writeWithHoles(file: number, bytes: Uint8Array, position: number): void {
  const areZeros = (start: number, length: number): boolean =>
    start + length < bytes.length && ZEROS.compare(bytes, start, start + length, 0, length) === 0;
  let written = 0;
  for (let start = (PAGE - (position % PAGE)) % PAGE; start < bytes.length; start += PAGE) {
    if (bytes[start] !== 0 || !areZeros(start, SHORTEST_HOLE)) continue;
    writeAll(file, bytes.subarray(written, start), position + written);
    for (start += SHORTEST_HOLE; areZeros(start, PAGE);) start += PAGE;
    written = start;
  }
  writeAll(file, bytes.subarray(written), position + written);
}
