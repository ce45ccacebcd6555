// Opens HDF5 and Zarr alike, and puts their faults into words.
import { InputError } from '../../../runtime/errors.ts';
import { loadLibrary } from '../../hdf5/library.ts';
import { openHdf5 } from '../../hdf5/read.ts';
import { Damaged, Malformed, type OpenTree, REWRITE, Unreadable } from '../../hdf5/tree.ts';
import { openZarr } from '../../zarr/read.ts';

export interface Stored {
  container: 'hdf5' | 'zarr';
  /** A file or, for Zarr, a folder. */
  file: string;
}

/** Loads what it takes to open any of `all` without waiting. */
export async function treeOpener(all: readonly Stored[]): Promise<(stored: Stored) => OpenTree> {
  const library = all.some(({ container }) => container === 'hdf5') && (await loadLibrary());
  return ({ container, file }) => (library && container === 'hdf5' ? openHdf5(library, file) : openZarr(file));
}

const formats = {
  h5ad: { noun: 'h5ad file', remedy: REWRITE },
  h5mu: { noun: 'MuData file', remedy: 'If mudata reads it, write it again.' },
  zarr: { noun: 'Zarr store', remedy: "If anndata reads it, write it again with anndata's write_zarr." },
  '10x-h5': { noun: '10x Genomics matrix', remedy: "If scanpy reads it, write it with anndata's write_h5ad." },
  '10x-mtx': { noun: '10x Genomics matrix', remedy: "If scanpy reads it, write it with anndata's write_h5ad." },
};

export type Format = keyof typeof formats;

/** Does `work`, and reports anything malformed that it meets with the source's name. */
export function blaming<T>({ name, format }: { name: string; format: Format }, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unreadable) {
      throw new InputError(`Aliquot cannot read ${name}: ${error.message}.`, error.remedy);
    }
    if (!(error instanceof Malformed)) throw error;
    const { noun, remedy } = formats[format];
    const problem = `${name} is not a usable ${noun}: ${error.message}.`;
    throw new InputError(problem, error instanceof Damaged ? 'Copy or download it again.' : remedy);
  }
}

/** For work that keeps nothing open. */
export async function readTree<T>(
  source: Stored & { name: string; format: Format },
  work: (root: OpenTree['root']) => T,
): Promise<T> {
  const open = await treeOpener([source]);
  return blaming(source, () => {
    const tree = open(source);
    try {
      return work(tree.root);
    } finally {
      tree.close();
    }
  });
}
