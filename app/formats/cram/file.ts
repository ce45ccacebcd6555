import type { CramFile } from '@gmod/cram';
import type { GenericFilehandle } from 'generic-filehandle2';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { requireWebAssembly } from '../../runtime/addressSpace.ts';
import { Cancelled, InputError, messageOf } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';

export type Container = ReturnType<CramFile['getContainerAtPosition']>;
export type Slice = ReturnType<Container['getSlice']>;
export type Scheme = NonNullable<Awaited<ReturnType<Container['getCompressionScheme']>>>;

/** @gmod/cram asks for the most that a header can take, which near the end of a file is more than there is. */
const MOST_OVERREAD = 4096;

/**
 * @gmod/cram parses a header's lists for as long as their stated lengths say, past the end of its bytes, and a wrong
 * length then ends the process. CRAM 2.1 has no checksum to stop that.
 */
function withBoundedHeaders(cram: CramFile): CramFile {
  const readBlock = cram.readBlock.bind(cram);
  const get = (bytes: Uint8Array, key: string | symbol): unknown => {
    if (typeof key === 'string' && Number(key) >= bytes.length) throw new Error('a header runs past its block');
    const value: unknown = Reflect.get(bytes, key);
    return typeof value === 'function' ? value.bind(bytes) : value;
  };
  // Blocks of data are read by another method.
  cram.readBlock = async (position) => {
    const block = await readBlock(position);
    return { ...block, content: new Proxy(block.content, { get }) };
  };
  return cram;
}

function isSystemFailure(error: unknown): boolean {
  return error instanceof Error && ('syscall' in error || /out of memory/i.test(error.message));
}

function causeOf(error: unknown): string {
  return messageOf(error).split(/[:.] /)[0];
}

/**
 * What shows that a container is damaged, if anything does: a wrong checksum, or blocks that do not fit in the file.
 * Nothing is unpacked, so no codec can be the cause. Position 0 stands for the file's header.
 */
async function damageIn(cram: CramFile, position: number, size: number): Promise<string | undefined> {
  cram._uncompress = async (_, packed) => packed;
  try {
    const container = position === 0 ? await cram.getContainerById(1) : cram.getContainerAtPosition(position);
    if (!container || position === 0) return undefined;
    const { _endPosition: start, length } = await container.getHeader();
    if (start + length > size) return 'the file ends inside it';
    for (let at = start; at < start + length;) {
      const { _endPosition: end } = await cram.readBlock(at);
      if (end <= at) return 'a block has a negative size';
      at = end;
    }
    return undefined;
  } catch (error) {
    if (isSystemFailure(error)) throw error;
    return messageOf(error).startsWith('crc mismatch') ? 'a checksum is wrong' : 'its blocks cannot be told apart';
  }
}

/**
 * Lends @gmod/cram a file that holds no reference: that library fetches nothing, and the bases are restored here.
 * A failure is put down to the container at `place()` only if that shows damage.
 */
export async function withCram<T>(
  path: string,
  name: string,
  place: () => number,
  work: (cram: CramFile, size: number) => Promise<T>,
): Promise<T> {
  requireWebAssembly();
  const { CramFile } = await import('@gmod/cram');
  const descriptor = openSync(path, 'r');
  const { size } = fstatSync(descriptor);
  const read = async (length: number, position: number): Promise<Uint8Array> => {
    if (position + length > size + MOST_OVERREAD) throw new Error('it runs past the end of the file');
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - position)));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position));
  };
  const open = (): CramFile => new CramFile({ filehandle: { read } as GenericFilehandle, validateChecksums: true });
  try {
    return await work(withBoundedHeaders(open()), size);
  } catch (error) {
    if (error instanceof InputError || error instanceof Cancelled || isSystemFailure(error)) throw error;
    const container = `the container at byte ${formatCount(place())}`;
    const damage = await damageIn(open(), place(), size);
    if (damage) {
      throw new InputError(`${name} is truncated or damaged in ${container}: ${damage}.`, 'Copy or download it again.');
    }
    throw new InputError(
      `Aliquot could not decode ${container} of ${name} (${causeOf(error)}).`,
      'The file may be sound: convert it with samtools view -b, which will tell.',
    );
  } finally {
    closeSync(descriptor);
  }
}
