import { find, type H5Group, type H5Node, Malformed, type OpenTree } from '../hdf5/tree.ts';
import { annDataOf } from '../tenx/annData.ts';
import { matrixIn } from '../tenx/hdf5.ts';
import { modalityOf } from './containers/mudata.ts';
import { blaming, treeOpener } from './containers/stored.ts';
import { currentLayout } from './legacy.ts';
import type { Origin } from './origin.ts';

/** An open source of cells. Whatever holds them, they are presented as an h5ad file in the current layout. */
export class H5adFile {
  private constructor(
    private readonly origin: Origin,
    private readonly tree: OpenTree,
    private readonly root: H5Group,
  ) {}

  /** Loads what it takes to open any of `origins` without waiting. */
  static async opener(origins: readonly Origin[]): Promise<(origin: Origin) => H5adFile> {
    const open = await treeOpener(origins);
    return (origin) =>
      blaming(origin, () => {
        const tree = open(origin);
        try {
          return new H5adFile(origin, tree, presented(tree.root, origin));
        } catch (error) {
          tree.close();
          throw error;
        }
      });
  }

  static async open(origin: Origin): Promise<H5adFile> {
    return (await H5adFile.opener([origin]))(origin);
  }

  /** For a folder this takes a look at each of its files. */
  get bytes(): number {
    return this.tree.bytes();
  }

  /** Anything malformed that `work` meets is reported with the file's name. */
  read<T>(work: (root: H5Group) => T): T {
    return blaming(this.origin, () => work(this.root));
  }

  close(): void {
    this.tree.close();
  }
}

/** For tasks, which keep no file open between calls. */
export async function readH5ad<T>(origin: Origin, work: (root: H5Group) => T): Promise<T> {
  const file = await H5adFile.open(origin);
  try {
    return file.read(work);
  } finally {
    file.close();
  }
}

function presented(root: H5Node, { part }: Origin): H5Group {
  if (root.node !== 'group') throw new Malformed('it is not a group');
  if (!part) return currentLayout(root);
  return part.layout === 'mudata' ? modalityOf(root, part.group) : annDataOf(matrixIn(find(root, part.group)));
}
