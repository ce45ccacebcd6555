// One machine's share of a neighbour search, on a shared disk: blocks of pairs, each after its length and checksum.
import { open } from 'node:fs/promises';
import type { Pairs } from '../../../dataset/similarity.ts';
import { bytesOf } from '../../../formats/safetensors/file.ts';
import { InputError } from '../../../runtime/errors.ts';
import { writeAtomically } from '../../../runtime/files/atomic.ts';
import { sha256 } from '../../../runtime/hash.ts';

const HEADER_BYTES = 4 + 64;
const PAIR_BYTES = 12;

function frame({ first, second, similarity }: Pairs): Uint8Array[] {
  const body = [first, second, similarity].map(bytesOf);
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(sha256(...body), header.writeUInt32LE(first.length), 'latin1');
  return [header, ...body];
}

export function writeShare(path: string, blocks: AsyncIterable<Pairs>): Promise<void> {
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for await (const block of blocks) if (block.first.length > 0) yield* frame(block);
    // An empty block ends the file, so that one cut between two blocks is noticed.
    yield* frame({ first: new Uint32Array(), second: new Uint32Array(), similarity: new Float32Array() });
  }
  return writeAtomically(path, pieces());
}

export async function* readShare(path: string): AsyncGenerator<Pairs> {
  const file = await open(path);
  try {
    let left = (await file.stat()).size;
    const damaged = (): Error => new InputError(`${path} is damaged.`, 'Run its search task again.');
    const next = async (length: number): Promise<Buffer> => {
      if ((left -= length) < 0) throw damaged();
      return (await file.read(Buffer.alloc(length), 0, length, null)).buffer;
    };
    for (;;) {
      const header = await next(HEADER_BYTES);
      const count = header.readUInt32LE();
      const body = await next(count * PAIR_BYTES);
      if (sha256(body) !== header.toString('latin1', 4)) throw damaged();
      if (count === 0) return;
      const part = (i: number) => [body.buffer, body.byteOffset + 4 * count * i, count] as const;
      yield {
        first: new Uint32Array(...part(0)),
        second: new Uint32Array(...part(1)),
        similarity: new Float32Array(...part(2)),
      };
    }
  } finally {
    await file.close();
  }
}
