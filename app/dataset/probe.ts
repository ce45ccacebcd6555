import { createReadStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream';
import { constants, createGunzip } from 'node:zlib';
import { InputError, isCompressionFault } from '../runtime/errors.ts';
import { isFolder } from '../runtime/files/folder.ts';
import { checkInput, readPart } from '../runtime/files/input.ts';

export const PROBE_BYTES = 65_536;

/** The start of a file, for telling its kind. */
export interface Probe {
  path: string;
  /** For messages and the column `file`: with as many folders as tell it from the files that are opened with it. */
  name: string;
  /** Up to PROBE_BYTES, after gzip or bgzip is undone. */
  head: Uint8Array;
  gzipped: boolean;
  /** The names in it, if it is a folder. Its head is then empty. */
  entries?: string[];
}

export async function probeSource(path: string, name = basename(path)): Promise<Probe> {
  if (!isFolder(path)) return probeFile(path, name);
  return { path, name, head: new Uint8Array(), gzipped: false, entries: (await readdir(path)).sort() };
}

export async function probeFile(path: string, name = basename(path)): Promise<Probe> {
  checkInput(path);
  const start = await readPart(path, 0, PROBE_BYTES);
  const gzipped = start[0] === 0x1f && start[1] === 0x8b;
  const head = gzipped ? await inflateStart(path) : start;
  if (head.length === 0) {
    const problem = gzipped ? 'holds nothing once it is unpacked, or is cut short' : 'is empty';
    throw new InputError(`${name} ${problem}.`, 'Check that it was copied or downloaded whole.');
  }
  return { path, name, head, gzipped };
}

/** Reads only as far as it must: a header can be longer than the probe, and a little can unpack to a lot. */
async function inflateStart(path: string): Promise<Uint8Array> {
  const gunzip = createGunzip({ finishFlush: constants.Z_SYNC_FLUSH, chunkSize: PROBE_BYTES });
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    // A failure of either stream is thrown by the loop that reads the last.
    for await (const chunk of pipeline(createReadStream(path), gunzip, () => undefined) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((length += chunk.length) >= PROBE_BYTES) break;
    }
  } catch (error) {
    if (!isCompressionFault(error)) throw error;
    const problem = `${basename(path)} is compressed, and its compressed data is damaged.`;
    throw new InputError(problem, 'Copy or download it again.');
  }
  return Buffer.concat(chunks).subarray(0, PROBE_BYTES);
}
