import { basename } from 'node:path';
import { InputError } from '../../runtime/errors.ts';
import { type Hdf5File, openHdf5 } from '../hdf5/read.ts';
import { Damaged, find, type H5Group, Malformed, namesIn, REWRITE, Unreadable } from '../hdf5/tree.ts';
import { currentLayout } from './legacy.ts';
import type { Origin } from './origin.ts';

/** An open h5ad file. */
export class H5adFile {
  readonly format: string = 'h5ad';
  readonly warnings: string[] = [];
  /** The modality that is read, chosen or guessed, if the file has several. */
  readonly modality?: string;

  private constructor(
    private readonly path: string,
    private readonly hdf5: Hdf5File,
    private readonly root: H5Group,
  ) {}

  static async open(origin: Origin | string): Promise<H5adFile> {
    const path = typeof origin === 'string' ? origin : origin.path;
    let hdf5: Hdf5File | undefined;
    try {
      hdf5 = await openHdf5(path);
      return new H5adFile(path, hdf5, currentLayout(annDataRoot(hdf5, basename(path))));
    } catch (error) {
      hdf5?.close();
      throw explained(error, path);
    }
  }

  get bytes(): number {
    return this.hdf5.bytes;
  }

  /** `root` is in the current layout. Anything malformed that `work` meets is reported with the file's name. */
  read<T>(work: (root: H5Group) => T): T {
    try {
      return work(this.root);
    } catch (error) {
      throw explained(error, this.path);
    }
  }

  close(): void {
    this.hdf5.close();
  }
}

/** For tasks, which keep no file open between calls. */
export async function readH5ad<T>(origin: Origin | string, work: (root: H5Group) => T): Promise<T> {
  const file = await H5adFile.open(origin);
  try {
    return file.read(work);
  } finally {
    file.close();
  }
}

function explained(error: unknown, path: string): unknown {
  const name = basename(path);
  if (error instanceof Unreadable)
    return new InputError(`Aliquot cannot read ${name}: ${error.message}.`, error.remedy);
  if (!(error instanceof Malformed)) return error;
  const remedy = error instanceof Damaged ? 'Copy or download it again.' : REWRITE;
  return new InputError(`${name} is not a usable h5ad file: ${error.message}.`, remedy);
}

const otherFormats = [
  { member: 'mod', format: 'a MuData file', remedy: 'Write one modality with mdata["rna"].write_h5ad.' },
  { member: 'row_attrs', format: 'a loom file', remedy: 'Convert it with anndata.io.read_loom and write_h5ad.' },
  { member: 'matrix', format: 'a 10x Genomics matrix', remedy: 'Convert it with scanpy.read_10x_h5 and write_h5ad.' },
  { member: 'assays', format: 'an h5Seurat file', remedy: 'Convert it to h5ad with SeuratDisk.' },
];

function annDataRoot({ root }: Hdf5File, name: string): H5Group {
  const other = otherFormats.find(({ member }) => namesIn(root).includes(member));
  if (other && !find(root, 'X')) throw new InputError(`${name} is ${other.format}, not h5ad.`, other.remedy);
  if (root.node === 'group' && find(root, 'obs') && find(root, 'var')) return root;
  throw new InputError(`${name} is HDF5 but not h5ad: it lacks obs or var.`, "Write it with anndata's write_h5ad.");
}
