import { UMAP } from 'umap-js';
import { seededRandom } from '../../runtime/random.ts';
import type { Neighbourhoods } from './nearest.ts';
import type { Report } from './steps.ts';

const EPOCHS = 200;
/** UMAP's step sizes suit a picture that starts this far across, each way from the centre. */
const REACH = 10;
/** umap-js goes through all distances again for each point that has only copies of itself as neighbours. */
const LEAST_DISTANCE = 1e-9;

/** A UMAP layout, as x, y, x, y. Starting from `start` and not at random keeps far groups in a meaningful order. */
export function layOut({ indices, distances }: Neighbourhoods, start: Float32Array, report: Report): Float32Array {
  const random = seededRandom(0);
  const umap = new UMAP({ nNeighbors: indices[0].length, nEpochs: EPOCHS, minDist: 0.3, random });
  const apart = distances.map((row) => row.map((distance, i) => (i === 0 ? 0 : Math.max(distance, LEAST_DISTANCE))));
  umap.setPrecomputedKNN(indices, apart);
  report('Laying out the map', 0, EPOCHS);
  // Given the neighbours, it needs of the points only their number.
  umap.initializeFit(indices.map(() => []));

  const scale = REACH / (start.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1);
  umap.getEmbedding().forEach((point, i) => {
    for (const axis of [0, 1]) point[axis] = start[2 * i + axis] * scale + (random() - 0.5) / 100;
  });
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    report('Laying out the map', epoch, EPOCHS);
    umap.step();
  }
  return Float32Array.from(umap.getEmbedding().flat());
}
