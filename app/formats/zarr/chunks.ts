// Finds and unpacks the chunks of an array.
import { Damaged, Malformed, product } from '../hdf5/tree.ts';
import { decoderOf } from './codecs.ts';
import { TEXT, textsOf } from './element.ts';
import type { Layout, Sharding } from './metadata.ts';
import { checkChunkSize, type Store } from './store.ts';

const ABSENT = 2n ** 64n - 1n;
const INDEX_ENTRY_BYTES = 16;

/** Elements end to end. */
export type Chunk = Buffer | string[];

type Fetch = (place: number[]) => { key: string; bytes?: Buffer };

function checkGrid(path: string, { shape, chunk, order, sharding }: Layout): void {
  const fits = (lengths: number[]) =>
    lengths.length === shape.length && (product(shape) === 0 || lengths.every((length) => length > 0));
  const divides = (outer: number[]) => fits(outer) && outer.every((length, axis) => !(length % chunk[axis] > 0));
  const permutes = order.length === shape.length && shape.every((_, axis) => order.includes(axis));
  if (fits(chunk) && permutes && (!sharding || divides(sharding.shape))) return;
  throw new Malformed(`the chunks of ${path} do not fit its shape`);
}

function fromShards(store: Store, prefix: string, path: string, layout: Layout, sharding: Sharding): Fetch {
  const counts = sharding.shape.map((length, axis) => length / layout.chunk[axis]);
  const decodeIndex = decoderOf(path, sharding.indexCodecs);
  // An index has a fixed size, so its only codecs are checksums.
  const entryBytes = INDEX_ENTRY_BYTES * product(counts);
  const length = entryBytes + 4 * sharding.indexCodecs.length;
  let last: { key: string; index?: Buffer } | undefined;
  return (place) => {
    const key = prefix + layout.keyOf(place.map((at, axis) => Math.floor(at / counts[axis])));
    if (last?.key !== key) {
      const stored = store.read(key, { start: sharding.indexFirst ? 0 : -length, length });
      last = { key, index: stored && decodeIndex(key, stored) };
    }
    const { index } = last;
    const entry = INDEX_ENTRY_BYTES * place.reduce((sum, at, axis) => sum * counts[axis] + (at % counts[axis]), 0);
    if (!index || index.readBigUInt64LE(entry) === ABSENT) return { key };
    const span = { start: Number(index.readBigUInt64LE(entry)), length: Number(index.readBigUInt64LE(entry + 8)) };
    return { key, bytes: store.read(key, span) };
  };
}

/** Gives the chunk at a place in the grid, or undefined if it is not stored. */
export function chunkReader(
  store: Store,
  prefix: string,
  path: string,
  layout: Layout,
): (place: number[]) => Chunk | undefined {
  const { element, sharding } = layout;
  const length = product(layout.chunk) * element.bytes;
  checkGrid(path, layout);
  checkChunkSize(path, length);
  const decode = decoderOf(path, layout.codecs);
  const whole: Fetch = (place) => {
    const key = prefix + layout.keyOf(place);
    return { key, bytes: store.read(key) };
  };
  const fetch = sharding ? fromShards(store, prefix, path, layout, sharding) : whole;
  return (place) => {
    const { key, bytes } = fetch(place);
    if (!bytes) return undefined;
    const chunk = element === TEXT ? textsOf(key, decode(key, bytes)) : decode(key, bytes);
    if (chunk.length !== length) throw new Damaged(`${key} is not the size of a chunk`);
    return chunk;
  };
}
