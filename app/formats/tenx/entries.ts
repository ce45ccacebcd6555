import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inTemporaryFolder } from '../../runtime/files/temporary.ts';
import type { Job } from '../../runtime/job.ts';
import { offsetsArray } from '../anndata/elements.ts';
import { spilled } from '../anndata/matrix/place.ts';
import { transpose } from '../anndata/matrix/transpose.ts';
import { BLOCK_VALUES } from '../hdf5/slices.ts';
import type { H5Array } from '../hdf5/tree.ts';
import type { TenxMatrix } from './annData.ts';

export const PURPOSE = 'hold a copy of the matrix';

const PARTS = ['cells', 'genes', 'values'] as const;

/** Collects a matrix's entries, in any order, in files of a temporary folder. */
export class Entries {
  private readonly cells = new Int32Array(BLOCK_VALUES);
  private readonly genes = new Int32Array(BLOCK_VALUES);
  private readonly values = new Float32Array(BLOCK_VALUES);
  /** For each cell, after a first 0, how many entries it has. */
  private readonly counts: Float64Array;
  private held = 0;
  private lastCell = 0;
  private byCell = true;

  constructor(
    private readonly folder: string,
    private readonly height: number,
  ) {
    this.counts = new Float64Array(height + 1);
  }

  add(cell: number, gene: number, value: number): void {
    this.cells[this.held] = cell;
    this.genes[this.held] = gene;
    this.values[this.held] = value;
    this.counts[cell + 1]++;
    if (cell < this.lastCell) this.byCell = false;
    this.lastCell = cell;
    if (++this.held === BLOCK_VALUES) this.flush();
  }

  /** As CSR, which is read from the folder on demand. */
  finish(job: Job): TenxMatrix['counts'] {
    this.flush();
    const { counts: offsets, height } = this;
    for (let cell = 0; cell < height; cell++) offsets[cell + 1] += offsets[cell];
    const count = offsets[height];
    const sorted = (part: string, type: 'int32' | 'float32'): H5Array => {
      const file = join(this.folder, part);
      if (this.byCell) return spilled(file, type, 0, count);
      // To transpose a matrix of one column is to sort its values by row. A gene's bits pass through as a float's.
      const [data, indices] = [
        spilled(file, 'float32', 0, count),
        spilled(join(this.folder, 'cells'), 'int32', 0, count),
      ];
      const indptr = offsetsArray([0, count]);
      transpose({ layout: 'csc', path: file, height, width: 1, data, indices, indptr }, `${file}-sorted`, job);
      rmSync(file);
      return spilled(`${file}-sorted`, type, count, count);
    };
    const arrays = { data: sorted('values', 'float32'), indices: sorted('genes', 'int32') };
    rmSync(join(this.folder, 'cells'));
    return { ...arrays, indptr: offsetsArray(offsets) };
  }

  private flush(): void {
    for (const part of PARTS) {
      inTemporaryFolder(PURPOSE, () =>
        appendFileSync(join(this.folder, part), new Uint8Array(this[part].buffer, 0, 4 * this.held)),
      );
    }
    this.held = 0;
  }
}
