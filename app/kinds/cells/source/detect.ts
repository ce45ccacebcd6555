import { basename } from 'node:path';
import type { Probe } from '../../../dataset/probe.ts';
import { SIGNATURE } from '../../../formats/hdf5/messages.ts';
import { InputError } from '../../../runtime/errors.ts';

/** HDF5 starts at the start of the file or, after a user block, at a power of two from 512. */
export function isHdf5({ head }: Probe): boolean {
  for (let at = 0; at < head.length; at = Math.max(512, 2 * at)) {
    if (SIGNATURE.equals(head.subarray(at, at + SIGNATURE.length))) return true;
  }
  return false;
}

export function checkIsH5ad(probe: Probe): void {
  const name = basename(probe.path);
  if (!isHdf5(probe)) throw new InputError(`${name} is not an h5ad file.`, "Write one with anndata's write_h5ad.");
  if (probe.gzipped)
    throw new InputError(`${name} is gzipped, and h5ad cannot be read in slices that way.`, 'Unpack it with gunzip.');
}
