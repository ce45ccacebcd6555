import type { Probe } from '../../../dataset/probe.ts';
import { SIGNATURE } from '../../hdf5/messages.ts';
import { isZip } from '../../table/rows/zip.ts';
import { matricesAmong } from '../../tenx/files.ts';
import { BANNER } from '../../tenx/market.ts';
import { zipHoldsZarr } from '../../zarr/read.ts';

/** HDF5 starts at the start of the file or, after a user block, at a power of two from 512. */
function isHdf5(head: Uint8Array): boolean {
  for (let at = 0; at < head.length; at = Math.max(512, 2 * at)) {
    if (SIGNATURE.equals(head.subarray(at, at + SIGNATURE.length))) return true;
  }
  return false;
}

/** A folder with the matrices of several samples is not one source. */
export function containerOf({ path, head, gzipped, entries }: Probe): 'hdf5' | 'zarr' | 'market' | undefined {
  if (entries) {
    if (entries.includes('zarr.json') || entries.includes('.zgroup') || /\.zarr$/i.test(path)) return 'zarr';
    return matricesAmong(entries).length === 1 ? 'market' : undefined;
  }
  if (isHdf5(head)) return 'hdf5';
  if (isZip(head) && !gzipped) return /\.zarr\.zip$/i.test(path) || zipHoldsZarr(path) ? 'zarr' : undefined;
  return BANNER.test(new TextDecoder().decode(head.subarray(0, 64))) ? 'market' : undefined;
}
