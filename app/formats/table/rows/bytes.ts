import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { errorCode, InputError, isCompressionFault } from '../../../runtime/errors.ts';
import { formatBytes } from '../../../runtime/wording.ts';

/** Just under the longest string that the engine holds. */
const LARGEST = 500e6;

/** What `size` packed bytes may unpack to. Real tables shrink to a twentieth or so, never to a two-hundredth. */
export function unpackedLimit(size: number): number {
  return Math.min(LARGEST, Math.max(50e6, 200 * size));
}

export function tooLarge(name: string, limit: number): InputError {
  return new InputError(
    `${name} holds over ${formatBytes(limit)} of text, more than can be read from a file of its size.`,
    limit < LARGEST
      ? 'If it really is that large, unpack it to CSV first.'
      : 'Remove the columns that you do not need.',
  );
}

/** A whole file that is read as one text, unpacked if it is gzipped. */
export async function readBytes(path: string): Promise<Buffer> {
  const name = basename(path);
  if ((await stat(path)).size > LARGEST) throw tooLarge(name, LARGEST);
  const bytes = await readFile(path);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const limit = unpackedLimit(bytes.length);
  return promisify(gunzip)(bytes, { maxOutputLength: limit }).catch((error: unknown) => {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(name, limit);
    if (!isCompressionFault(error)) throw error;
    const fault = errorCode(error) === 'Z_BUF_ERROR' ? 'is cut short' : 'is damaged';
    throw new InputError(`${name} ${fault}: its compressed data cannot be unpacked.`, 'Copy or download it again.');
  });
}
