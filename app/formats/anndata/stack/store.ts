import { join } from 'node:path';
import { InputError } from '../../../runtime/errors.ts';
import { inTemporaryFolder, type Temporary, temporaryFolder } from '../../../runtime/files/temporary.ts';
import type { Job } from '../../../runtime/job.ts';
import { Stages } from '../../../runtime/stages.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import { formatBytes } from '../../../runtime/wording.ts';
import { BLOCK_VALUES, dealRanges } from '../../hdf5/slices.ts';
import { type H5Array, type Numbers, rowWidth } from '../../hdf5/tree.ts';
import { readH5ad } from '../file.ts';
import { readOffsets, type SparseMatrix } from '../matrix/matrix.ts';
import { matrixAt, type Place } from '../matrix/place.ts';
import { transpose } from '../matrix/transpose.ts';
import type { Origin } from '../origin.ts';
import type { Stacked } from './matrices.ts';
import { fileOf, type StackReader } from './reader.ts';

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
        `The values of ${matrix.path} in ${origin.name} take ${formatBytes(bytes)}, and at most 2 GB can be loaded.`,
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
  matrix: Stacked;
  /** How many values a row stores in its file. */
  valuesIn: (row: number) => number;
}

/** Knows where each matrix of a stack can be read by rows, and owns the copies that this needs. */
export class MatrixStore {
  private readonly stages = new Stages();
  private readonly loaded = new Map<string, Stacked>();
  private folder?: Temporary;
  private spills = 0;

  constructor(private readonly reader: StackReader) {}

  /** Where the matrix is read without preparation: in memory if it was loaded, and else in its files. */
  asStored(matrix: Stacked): Stacked {
    return this.loaded.get(matrix.keys.join('/')) ?? matrix;
  }

  async byRows(wanted: Stacked, job: Job): Promise<Stacked> {
    const matrix = this.asStored(wanted);
    const { keys } = matrix;
    const files = [...matrix.pieces.keys()].filter((file) => matrix.pieces[file].layout === 'csc');
    if (files.length === 0) return matrix;
    return this.stages.get(keys.join('/'), null, job, async (own) => {
      const { path } = (this.folder ??= temporaryFolder(PURPOSE));
      const { origins } = this.reader.stack;
      const calls = files.map((file) =>
        spill({ origin: origins[file], keys, file: join(path, String(this.spills++)) }),
      );
      return moved(matrix, files, await own.all(calls));
    });
  }

  async measured(wanted: Stacked, job: Job): Promise<RowMatrix> {
    const matrix = await this.byRows(wanted, job);
    const { stack } = this.reader;
    const measures = matrix.pieces.map(({ place, layout, columns, offsets: known }, file) => {
      if (layout === 'dense') return () => Math.max(columns?.length ?? 0, matrix.width);
      const offsets = known ?? this.reader.read(file, (root) => readOffsets(matrixAt(root, place) as SparseMatrix));
      const start = stack.starts[file];
      return (row: number) => offsets[row - start + 1] - offsets[row - start];
    });
    return { matrix, valuesIn: (row) => measures[fileOf(stack, row)](row) };
  }

  async load(wanted: Stacked, job: Job): Promise<void> {
    const matrix = await this.byRows(wanted, job);
    const places = await job.all(
      matrix.pieces.map(({ place }, file) => load({ origin: this.reader.stack.origins[file], place })),
    );
    this.loaded.set(matrix.keys.join('/'), moved(matrix, [...places.keys()], places));
  }

  async close(): Promise<void> {
    await this.folder?.remove();
  }
}

/** The matrix with the pieces of some files in other places. */
function moved(matrix: Stacked, files: number[], places: Place[]): Stacked {
  const pieces = [...matrix.pieces];
  places.forEach((place, i) => {
    const sparse = 'indptr' in place && ({ layout: 'csr', offsets: place.indptr } as const);
    pieces[files[i]] = { ...pieces[files[i]], place, ...sparse };
  });
  return { ...matrix, pieces };
}
