import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { CramFile } from '@gmod/cram';
import type { GenericFilehandle } from 'generic-filehandle2';
import { Cancelled, InputError, messageOf } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';

export type Container = ReturnType<CramFile['getContainerAtPosition']>;
export type Slice = ReturnType<Container['getSlice']>;

/**
 * Lends @gmod/cram a file that holds no reference: that library fetches nothing, and the bases are restored here.
 * Whatever it throws is put into words as damage near `place()`.
 */
export async function withCram<T>(
  path: string,
  name: string,
  place: () => number,
  work: (cram: CramFile, size: number) => Promise<T>,
): Promise<T> {
  const { CramFile } = await import('@gmod/cram');
  const descriptor = openSync(path, 'r');
  const { size } = fstatSync(descriptor);
  const read = async (length: number, position: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - position)));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position));
  };
  try {
    return await work(new CramFile({ filehandle: { read } as GenericFilehandle, validateChecksums: true }), size);
  } catch (error) {
    if (error instanceof InputError || error instanceof Cancelled) throw error;
    throw new InputError(
      `${name} is truncated or damaged in the container at byte ${formatCount(place())} (${messageOf(error).split(/[:.]/)[0]}).`,
      'Copy or download it again.',
    );
  } finally {
    closeSync(descriptor);
  }
}
