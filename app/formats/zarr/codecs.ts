// The codecs that turn bytes into other bytes.
import { gunzipSync, inflateSync } from 'node:zlib';
import { isBadData } from '../bgzf/file.ts';
import { Damaged, Unreadable } from '../hdf5/tree.ts';
import { crc32c } from './crc.ts';
import { decompress } from './numcodecs.ts';
import { MOST_CHUNK_BYTES } from './store.ts';

const BLOSC_HEADER_BYTES = 16;

/** Undefined if the bytes are damaged. */
type Undo = (bytes: Buffer) => Buffer | undefined;

function withZlib(inflate: typeof inflateSync): Undo {
  return (bytes) => {
    try {
      return inflate(bytes, { maxOutputLength: MOST_CHUNK_BYTES, chunkSize: 2 ** 18 });
    } catch (error) {
      if (isBadData(error)) return undefined;
      throw error;
    }
  };
}

const codecs = new Map<string, Undo>([
  ['gzip', withZlib(gunzipSync)],
  ['zlib', withZlib(inflateSync)],
  ['zstd', (bytes) => decompress('zstd', bytes)],
  ['lz4', (bytes) => decompress('lz4', bytes)],
  [
    'blosc',
    // Blosc trusts the length in its header, and would read past the end of a chunk that is cut short.
    (bytes) =>
      bytes.length >= BLOSC_HEADER_BYTES && bytes.readUInt32LE(12) <= bytes.length
        ? decompress('blosc', bytes)
        : undefined,
  ],
  [
    'crc32c',
    (bytes) => {
      const content = bytes.subarray(0, -4);
      return bytes.length >= 4 && crc32c(content) === bytes.readUInt32LE(content.length) ? content : undefined;
    },
  ],
]);

export function lacking(path: string, feature: string): Unreadable {
  const remedy = "Write it again with anndata's write_zarr or write_h5ad, as they are by default.";
  return new Unreadable(`${path} is stored with ${feature}, which it lacks`, remedy);
}

/** Undoes the codecs that were applied, in the order of `names`, to the values of the array at `path`. */
export function decoderOf(path: string, names: string[]): (key: string, bytes: Buffer) => Buffer {
  const steps = names.map((name) => {
    const undo = codecs.get(name);
    if (!undo) throw lacking(path, `the codec ${name}`);
    return { name, undo };
  });
  return (key, stored) =>
    steps.reduceRight((bytes, { name, undo }) => {
      const content = undo(bytes);
      if (!content) throw new Damaged(`${key} is damaged (${name} refuses it)`);
      return content;
    }, stored);
}
