import { ascending, blocksOf, lowerBound } from '../../../formats/anndata/matrix/rows.ts';
import { denseRows, type Stacked } from '../../../formats/anndata/stack/matrices.ts';
import { readStack, type Stack } from '../../../formats/anndata/stack/reader.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import type { CellDataset } from '../dataset.ts';
import type { MatrixInfo } from '../source/contents.ts';

interface Closest {
  target: Int32Array;
  squared: Float64Array;
}

/**
 * For each query the nearest of `points` (the first among equals), or -1. The search spreads out from the query along
 * the first axis, and stops where that axis alone is too far: in a PCA it is the one that separates most.
 */
export function closest(queries: Float32Array, points: Float32Array, width: number): Closest {
  const order = Int32Array.from({ length: points.length / width }, (_, point) => point)
    .filter((point) => Number.isFinite(points[point * width]))
    .sort((a, b) => points[a * width] - points[b * width]);
  const sorted = new Float32Array(order.length * width);
  order.forEach((point, i) => sorted.set(points.subarray(point * width, (point + 1) * width), i * width));
  const firstAxis = Float32Array.from(order, (point) => points[point * width]);

  const target = new Int32Array(queries.length / width).fill(-1);
  const squared = new Float64Array(target.length);
  for (let query = 0; query < target.length; query++) {
    const origin = query * width;
    const middle = lowerBound(firstAxis, queries[origin]);
    let best = Infinity;
    for (const step of [1, -1]) {
      for (let i = step > 0 ? middle : middle - 1; i >= 0 && i < order.length; i += step) {
        let sum = (firstAxis[i] - queries[origin]) ** 2;
        if (!(sum <= best)) break;
        for (let axis = 1; axis < width && sum <= best; axis++) {
          const gap = sorted[i * width + axis] - queries[origin + axis];
          sum += gap * gap;
        }
        if (sum < best || (sum === best && order[i] < target[query])) [best, target[query]] = [sum, order[i]];
      }
    }
    squared[query] = best;
  }
  return { target, squared };
}

const searchBlock = defineTask(
  'cells.nearest',
  (input: { stack: Stack; matrix: Stacked; queries: Float32Array; rows: Uint32Array }) =>
    readStack(input.stack, (reader): Closest => {
      const { matrix } = input;
      const { target, squared } = closest(input.queries, denseRows(reader, matrix, input.rows), matrix.width);
      return { target: target.map((point) => input.rows[point] ?? -1), squared };
    }),
);

/** Exact Euclidean nearest neighbours in an embedding, which is read a block at a time. */
export async function nearestCells(
  { stack, reader, matrices }: CellDataset,
  space: MatrixInfo,
  queries: Uint32Array,
  targets: Uint32Array,
  job: Job,
): Promise<{ target: Int32Array; distance: Float32Array }> {
  const matrix = await matrices.byRows(space, job);
  const { sorted, places } = ascending(queries);
  const points = shared(denseRows(reader, matrix, sorted));
  const blocks = blocksOf(targets.slice().sort(), () => matrix.width, 2 ** 21);
  const calls = Array.from(blocks, (rows) => searchBlock({ stack, matrix, queries: points, rows }));
  const target = new Int32Array(sorted.length).fill(-1);
  const squared = new Float64Array(sorted.length).fill(Infinity);
  let done = 0;
  for await (const found of job.map(calls)) {
    found.squared.forEach((value, query) => {
      if (value < squared[query]) [squared[query], target[query]] = [value, found.target[query]];
    });
    job.progress('Measuring distances between cells', ++done, calls.length);
  }
  return {
    target: Int32Array.from(places, (place) => target[place]),
    distance: Float32Array.from(places, (place) => Math.sqrt(squared[place])),
  };
}
