import { basename, join } from 'node:path';
import { InputError } from '../../../runtime/errors.ts';
import { inTemporaryFolder, type Temporary, temporaryFolder } from '../../../runtime/files/temporary.ts';
import type { Job } from '../../../runtime/job.ts';
import { Stages } from '../../../runtime/stages.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import { formatBytes } from '../../../runtime/wording.ts';
import { BLOCK_VALUES, dealRanges } from '../../hdf5/slices.ts';
import { type H5Array, type Numbers, rowWidth } from '../../hdf5/tree.ts';
import { type H5adFile, readH5ad } from '../file.ts';
import type { Origin } from '../origin.ts';
import { type Matrix, readOffsets, type SparseMatrix } from './matrix.ts';
import { matrixAt, type Place } from './place.ts';
import { transpose } from './transpose.ts';

/** The largest buffer that every supported runtime can share between threads. */
const MOST_BUFFER_BYTES = 2 ** 31 - 1;

const PURPOSE = 'arrange the matrix by cell';

const spill = defineTask(
  'cells.spill',
  ({ origin, keys, file }: { origin: Origin; keys: string[]; file: string }, job) =>
    readH5ad(origin, (root): Place => {
      const matrix = matrixAt(root, { held: 'source', keys }) as SparseMatrix;
      const indptr = inTemporaryFolder(PURPOSE, () => transpose(matrix, file, job));
      return { held: 'spill', keys, width: matrix.width, indptr: shared(indptr), file };
    }),
);

const load = defineTask('cells.load', ({ origin, place }: { origin: Origin; place: Place }, job) =>
  readH5ad(origin, (root): Place => {
    const matrix = matrixAt(root, place);
    const { height, width } = matrix;
    const bytes = 4 * matrix.data.shape[0] * rowWidth(matrix.data);
    if (bytes > MOST_BUFFER_BYTES) {
      throw new InputError(
        `The values of ${matrix.path} in ${basename(origin.path)} take ${formatBytes(bytes)}, and at most 2 GB can be loaded.`,
        'Leave out --in-memory.',
      );
    }
    const whole = <T extends Numbers>(array: H5Array, output: T): T => {
      const [rows, each] = [array.shape[0], rowWidth(array)];
      const step = Math.ceil(BLOCK_VALUES / Math.max(1, each));
      for (let start = 0; start < rows; start += step) {
        job.progress('Loading the matrix', start, rows);
        dealRanges(array, { starts: [start], ends: [Math.min(rows, start + step)] }, [output.subarray(start * each)]);
      }
      return output;
    };
    const { keys } = place;
    const data = whole(matrix.data, new Float32Array(new SharedArrayBuffer(bytes)));
    if (matrix.layout === 'dense') return { held: 'dense', keys, height, width, data };
    const indices = whole(matrix.indices, new Int32Array(new SharedArrayBuffer(bytes)));
    return { held: 'csr', keys, width, indptr: shared(readOffsets(matrix)), indices, data };
  }),
);

/** A matrix that can be read by rows. */
export interface RowMatrix {
  place: Place;
  /** How many values a row stores. */
  valuesIn: (row: number) => number;
}

/** Knows where each matrix of a file can be read by rows, and owns the copies that this needs. */
export class MatrixStore {
  private readonly stages = new Stages();
  private readonly loaded = new Map<string, Place>();
  private folder?: Temporary;
  private spills = 0;

  constructor(
    private readonly origin: Origin,
    private readonly file: H5adFile,
  ) {}

  /** Where the matrix is read without preparation: in memory if it was loaded, and else in the file. */
  asStored(keys: string[]): Place {
    return this.loaded.get(keys.join('/')) ?? { held: 'source', keys };
  }

  async byRows(keys: string[], job: Job): Promise<Place> {
    const place = this.asStored(keys);
    if (this.read(place, ({ layout }) => layout) !== 'csc') return place;
    return this.stages.get(keys.join('/'), null, job, (own) => {
      this.folder ??= temporaryFolder(PURPOSE);
      return own.run(spill({ origin: this.origin, keys, file: join(this.folder.path, String(this.spills++)) }));
    });
  }

  async measured(keys: string[], job: Job): Promise<RowMatrix> {
    const place = await this.byRows(keys, job);
    return this.read(place, (matrix) => {
      if (matrix.layout === 'dense') return { place, valuesIn: () => matrix.width };
      const offsets = readOffsets(matrix);
      return { place, valuesIn: (row: number) => offsets[row + 1] - offsets[row] };
    });
  }

  async load(keys: string[], job: Job): Promise<void> {
    this.loaded.set(keys.join('/'), await job.run(load({ origin: this.origin, place: await this.byRows(keys, job) })));
  }

  read<T>(place: Place, work: (matrix: Matrix) => T): T {
    return this.file.read((root) => work(matrixAt(root, place)));
  }

  async close(): Promise<void> {
    await this.folder?.remove();
  }
}
