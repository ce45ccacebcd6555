// A stack is one or more files with their cells one under another. All cells are read through one.
import type { H5Group } from '../../hdf5/tree.ts';
import { H5adFile } from '../file.ts';
import { type Deal, lowerBound } from '../matrix/rows.ts';
import type { Origin } from '../origin.ts';

/** Plain data, which can be sent to a task. */
export interface Stack {
  origins: Origin[];
  /** The number of each file's first cell, and then the number of all cells. */
  starts: number[];
  /** Whether each cell's name ends in that of its file, as with `index_unique="-"` in `anndata.concat`. */
  suffixed: boolean;
}

export function fileOf({ starts }: Stack, row: number): number {
  return lowerBound(starts, row + 1) - 1;
}

/** The files that hold any of the ascending `rows`. For no rows it is the first, which gives a result its shape. */
export function filesOf({ origins, starts }: Stack, rows: Uint32Array): number[] {
  const files = [...origins.keys()].filter((file) => rows[lowerBound(rows, starts[file])] < starts[file + 1]);
  return files.length > 0 ? files : [0];
}

/** Those of the ascending `rows` that are in a file, as the file numbers them. */
export function rowsIn({ starts }: Stack, file: number, rows: Uint32Array): Uint32Array {
  const start = starts[file];
  const some = rows.subarray(lowerBound(rows, start), lowerBound(rows, starts[file + 1]));
  return start === 0 ? some : some.map((row) => row - start);
}

export function dealIn(stack: Stack, file: number, deal: Deal): Deal {
  const rows = rowsIn(stack, file, deal.rows);
  const first = lowerBound(deal.rows, stack.starts[file]);
  const lists = deal.lists.map((list) => rowsIn(stack, file, list));
  return { lists, rows, owners: deal.owners.subarray(first, first + rows.length) };
}

/** Keeps only the file that it read last open, so that no number of files or threads uses up the descriptors. */
export class StackReader {
  private current?: { file: number; open: H5adFile };

  private constructor(
    readonly stack: Stack,
    private readonly openFile: (origin: Origin) => H5adFile,
  ) {}

  static async open(stack: Stack): Promise<StackReader> {
    return new StackReader(stack, await H5adFile.opener(stack.origins));
  }

  /** `work` must not read another file, nor return anything that reads this one later. */
  read<T>(file: number, work: (root: H5Group) => T): T {
    if (this.current?.file !== file) {
      this.close();
      this.current = { file, open: this.openFile(this.stack.origins[file]) };
    }
    return this.current.open.read(work);
  }

  /** Reads each of the `filesOf` the rows. */
  each<T>(rows: Uint32Array, work: (root: H5Group, file: number) => T): T[] {
    return filesOf(this.stack, rows).map((file) => this.read(file, (root) => work(root, file)));
  }

  close(): void {
    this.current?.open.close();
    this.current = undefined;
  }
}

/** For tasks, which keep no file open between calls. */
export async function readStack<T>(stack: Stack, work: (reader: StackReader) => T): Promise<T> {
  const reader = await StackReader.open(stack);
  try {
    return work(reader);
  } finally {
    reader.close();
  }
}
