import type { Chunk } from './chunks.ts';
import { MOST_CHUNK_BYTES } from './store.ts';

const SPARE_BYTES = 2 ** 24;
/** About what the engine takes for a short string. */
const TEXT_BYTES = 48;

const bytesOf = (chunk: Chunk) => chunk.length * (Array.isArray(chunk) ? TEXT_BYTES : 1);

/** The chunks of a store that were unpacked last. Rows are asked for a few at a time, and a chunk holds many. */
export class RecentChunks {
  private readonly chunks = new Map<string, Chunk>();
  private bytes = 0;

  /** `across` is how many such chunks lie side by side in a row. */
  get(name: string, across: number, unpack: () => Chunk | undefined): Chunk | undefined {
    const known = this.chunks.get(name);
    if (known) this.forget(name, known);
    const chunk = known ?? unpack();
    if (!chunk) return undefined;
    // One more than a row needs, since a sparse matrix is read from two arrays in turn.
    const room = SPARE_BYTES + (across + 1) * bytesOf(chunk);
    // Of a row that is too wide the first chunks stay. Dropping the oldest would lose each just before its turn.
    if (room > MOST_CHUNK_BYTES && this.bytes + bytesOf(chunk) > MOST_CHUNK_BYTES) return chunk;
    this.chunks.set(name, chunk);
    this.bytes += bytesOf(chunk);
    for (const [oldest, old] of this.chunks) {
      if (this.bytes <= room) break;
      this.forget(oldest, old);
    }
    return chunk;
  }

  private forget(name: string, chunk: Chunk): void {
    this.chunks.delete(name);
    this.bytes -= bytesOf(chunk);
  }
}
