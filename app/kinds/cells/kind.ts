import { basename } from 'node:path';
import type { Kind } from '../../dataset/kind.ts';
import { SIGNATURE } from '../../formats/hdf5/messages.ts';
import { InputError } from '../../runtime/errors.ts';
import { type CellDataset, openCells } from './dataset.ts';
import { cellEncoder } from './encoder.ts';
import { embeddingWarnings } from './encoding/embeddings.ts';
import { cellFeatures } from './features.ts';
import { saveSplits, saveWithSplit } from './native.ts';
import { cellSimilarity } from './similarity.ts';

/** HDF5 starts at the start of the file or, after a user block, at a power of two from 512. */
function isHdf5(head: Uint8Array): boolean {
  for (let at = 0; at < head.length; at = Math.max(512, 2 * at)) {
    if (SIGNATURE.equals(head.subarray(at, at + SIGNATURE.length))) return true;
  }
  return false;
}

export const cells: Kind<CellDataset> = {
  name: 'cells',
  detect: ({ head }) => isHdf5(head),
  async open({ path, head, gzipped }, source, job) {
    const name = basename(path);
    if (!isHdf5(head)) throw new InputError(`${name} is not an h5ad file.`, "Write one with anndata's write_h5ad.");
    if (gzipped)
      throw new InputError(`${name} is gzipped, and h5ad cannot be read in slices that way.`, 'Unpack it with gunzip.');
    return openCells(path, source, job);
  },
  similarity: cellSimilarity,
  encoder: cellEncoder,
  writeNative: saveSplits,
  nativeWarnings: ({ dataset }) =>
    embeddingWarnings(
      dataset.obsm.map(({ name }) => name),
      'Fit embeddings again on train alone.',
    ),
  writeH5ad: saveWithSplit,
  features: cellFeatures,
};
