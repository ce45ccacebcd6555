// A bigWig's header and contigs (Kent et al. 2010, supplement), which @gmod/bbi reads.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { GenericFilehandle } from 'generic-filehandle2';
import type { Probe } from '../../dataset/probe.ts';
import { errorCode, InputError } from '../../runtime/errors.ts';
import type { Contig } from '../sam/region.ts';

const MAGIC = 0x888ffc26;

/** The names of three million scaffolds take less. */
const MOST_HEADER_BYTES = 2 ** 27;
const MOST_HEADER_READS = 2 ** 16;

/** The values themselves, or their sums over about `bases` bases each. Its blocks end where its index begins. */
export interface Level {
  bases: number;
  dataAt: number;
  indexAt: number;
}

/** All that a thread needs to read values. */
export interface BigWig {
  path: string;
  name: string;
  compressed: boolean;
  values: Level;
  /** The finest first. */
  zooms: Level[];
}

export function isBigWig({ head }: Probe): boolean {
  const bytes = Buffer.from(head.subarray(0, 4));
  return bytes.length === 4 && (bytes.readUInt32LE() === MAGIC || bytes.readUInt32BE() === MAGIC);
}

export function damaged(name: string, sign: string): InputError {
  return new InputError(`${name} is damaged or cut short: ${sign}.`, 'Copy or download it again.');
}

/** Up to `length` bytes. */
export type ReadAt = (position: number, length: number) => Buffer;

export function readerOf(descriptor: number): ReadAt {
  const { size } = fstatSync(descriptor);
  return (position, length) => {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
    return position < size ? bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position)) : bytes;
  };
}

/** The library follows a damaged header round in circles, so its reading is rationed. */
function rationed(readAt: ReadAt): GenericFilehandle {
  let [reads, bytes] = [0, 0];
  async function read(length: number, position: number): Promise<Buffer> {
    if (++reads > MOST_HEADER_READS || (bytes += length) > MOST_HEADER_BYTES) throw new Error('It does not end.');
    return readAt(position, length);
  }
  return { read } as unknown as GenericFilehandle;
}

/** The contigs are in the order of their numbers in the file. */
export async function openBigWig({ path, name, head, gzipped }: Probe): Promise<{ file: BigWig; contigs: Contig[] }> {
  if (gzipped) throw new InputError(`${name} is a bigWig that was packed with gzip.`, 'Unpack it.');
  if (head[0] !== (MAGIC & 0xff)) {
    throw new InputError(`${name} is a big-endian bigWig.`, 'Convert it with bigWigToBedGraph.');
  }
  const library = await import('@gmod/bbi');
  const descriptor = openSync(path, 'r');
  try {
    const readAt = readerOf(descriptor);
    const header = await new library.BigWig({ filehandle: rationed(readAt) }).getHeader().catch((error: unknown) => {
      throw errorCode(error) ? error : damaged(name, 'its header cannot be read');
    });
    const contigs = Object.values(header.refsByNumber);
    const stated = readAt(header.chromosomeTreeOffset + 16, 4).readUInt32LE();
    if (contigs.length !== stated || contigs.some(({ id, name }, i) => id !== i || header.refsByName[name] !== i)) {
      throw damaged(name, 'its list of contigs does not add up');
    }
    const values = { bases: 1, dataAt: header.unzoomedDataOffset, indexAt: header.unzoomedIndexOffset };
    const zooms = header.zoomLevels.map((level) => {
      return { bases: level.reductionLevel, dataAt: level.dataOffset, indexAt: level.indexOffset };
    });
    if ([values, ...zooms].some(({ indexAt }) => indexAt === 0 || readAt(indexAt, 1).length === 0)) {
      throw damaged(name, 'an index is missing');
    }
    return {
      file: { path, name, compressed: header.uncompressBufSize > 0, values, zooms },
      contigs: contigs.map(({ name, length }) => ({ name, length })),
    };
  } finally {
    closeSync(descriptor);
  }
}
