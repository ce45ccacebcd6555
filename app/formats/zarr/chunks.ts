// Finds and unpacks the chunks of an array.
import { formatCount } from '../../runtime/wording.ts';
import { Damaged, type H5Array, Malformed, product, Unreadable } from '../hdf5/tree.ts';
import { decoderOf } from './codecs.ts';
import { TEXT, textsOf } from './element.ts';
import type { Layout, Sharding } from './metadata.ts';
import { checkChunkSize, type Span, type Store } from './store.ts';

const MOST_CHUNKS = 20_000_000;
const ABSENT = 2n ** 64n - 1n;
const INDEX_ENTRY_BYTES = 16;

/** Elements end to end. */
export type Chunk = Buffer | string[];

export interface Chunks extends Required<Pick<H5Array, 'gaps'>> {
  /** How many lie side by side in a row. */
  across: number;
  /** The chunk at a place in the grid, or undefined if it is not stored. */
  read(place: number[]): Chunk | undefined;
}

/** Undefined if a shard does not hold the chunk. */
type Locate = (place: number[]) => { key: string; span?: Span } | undefined;

function checkGrid(path: string, { shape, chunk, order, sharding }: Layout): void {
  const fits = (lengths: number[]) =>
    lengths.length === shape.length && (product(shape) === 0 || lengths.every((length) => length > 0));
  const divides = (outer: number[]) => fits(outer) && outer.every((length, axis) => !(length % chunk[axis] > 0));
  const permutes = order.length === shape.length && shape.every((_, axis) => order.includes(axis));
  if (fits(chunk) && permutes && (!sharding || divides(sharding.shape))) return;
  throw new Malformed(`the chunks of ${path} do not fit its shape`);
}

function inShards(store: Store, prefix: string, path: string, layout: Layout, sharding: Sharding): Locate {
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
    if (!index || index.readBigUInt64LE(entry) === ABSENT) return undefined;
    const span = { start: Number(index.readBigUInt64LE(entry)), length: Number(index.readBigUInt64LE(entry + 8)) };
    return { key, span };
  };
}

export function chunksOf(store: Store, prefix: string, path: string, layout: Layout): Chunks {
  const { shape, element, sharding } = layout;
  const length = product(layout.chunk) * element.bytes;
  checkGrid(path, layout);
  checkChunkSize(path, length);
  const counts = shape.map((size, axis) => size && Math.ceil(size / layout.chunk[axis]));
  if (product(counts) > MOST_CHUNKS) {
    throw new Unreadable(`${path} has over ${formatCount(MOST_CHUNKS)} chunks`, 'Write it again with larger ones.');
  }
  const decode = decoderOf(path, layout.codecs);
  const whole: Locate = (place) => ({ key: prefix + layout.keyOf(place) });
  const locate = sharding ? inShards(store, prefix, path, layout, sharding) : whole;
  return {
    across: product(counts.slice(1)),
    read(place) {
      const found = locate(place);
      const bytes = found && store.read(found.key, found.span);
      if (!bytes) return undefined;
      const { key } = found;
      const chunk = element === TEXT ? textsOf(key, decode(key, bytes)) : decode(key, bytes);
      if (chunk.length !== length) throw new Damaged(`${key} is not the size of a chunk`);
      return chunk;
    },
    *gaps() {
      for (let i = 0, all = product(counts); i < all; i++) {
        const place = counts.map((count, axis) => Math.floor(i / product(counts.slice(axis + 1))) % count);
        const found = locate(place);
        if (found && (found.span || store.has(found.key))) continue;
        yield { start: place[0] * layout.chunk[0], end: Math.min(shape[0], (place[0] + 1) * layout.chunk[0]) };
      }
    },
  };
}
