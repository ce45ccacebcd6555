import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import { type Probe, PROBE_BYTES } from '../dataset/kind.ts';
import { InputError } from '../runtime/errors.ts';

export async function probeFile(path: string): Promise<Probe> {
  const name = basename(path);
  const stats = await stat(path);
  if (stats.isDirectory()) throw new InputError(`${name} is a folder.`, 'Choose a file in it.');
  if (!stats.isFile()) throw new InputError(`${name} is a pipe or a device.`, 'Save its content to a file first.');

  const file = await open(path);
  const { buffer, bytesRead } = await file
    .read(Buffer.alloc(PROBE_BYTES), 0, PROBE_BYTES, 0)
    .finally(() => file.close());
  const start = buffer.subarray(0, bytesRead);
  const gzipped = start[0] === 0x1f && start[1] === 0x8b;
  const head = gzipped ? inflateStart(start, name) : start;
  if (head.length === 0) {
    const problem = gzipped ? 'holds nothing once it is unpacked, or is cut short' : 'is empty';
    throw new InputError(`${name} ${problem}.`, 'Check that it was copied or downloaded whole.');
  }
  return { path, head, gzipped };
}

function inflateStart(start: Uint8Array, name: string): Uint8Array {
  try {
    return gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, PROBE_BYTES);
  } catch {
    throw new InputError(`${name} is compressed, and its compressed data is damaged.`, 'Copy or download it again.');
  }
}
