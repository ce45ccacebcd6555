import * as tf from '@tensorflow/tfjs-core';
import { countOf, evaluate, type Points, type Report, tensorOf } from './steps.ts';

/** For each point: itself, then the others from the nearest on. */
export interface Neighbourhoods {
  indices: number[][];
  distances: number[][];
}

const BLOCK_ROWS = 512;

/** The places of the `count` highest values, leaving out `skip`. tfjs would sort each whole row as objects. */
function highest(values: Float32Array, count: number, skip: number): number[] {
  const places: number[] = [];
  let bar = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] <= bar || i === skip) continue;
    let rank = Math.min(places.length, count - 1);
    for (; rank > 0 && values[places[rank - 1]] < values[i]; rank--) places[rank] = places[rank - 1];
    places[rank] = i;
    if (places.length === count) bar = values[places[count - 1]];
  }
  return places;
}

function distance({ values, dimensions }: Points, a: number, b: number): number {
  let sum = 0;
  for (let j = 0; j < dimensions; j++) sum += (values[a * dimensions + j] - values[b * dimensions + j]) ** 2;
  return Math.sqrt(sum);
}

/** The exact `count` nearest of every point, itself included, by Euclidean distance. */
export async function nearestNeighbours(points: Points, count: number, report: Report): Promise<Neighbourhoods> {
  const { values, dimensions } = points;
  const total = countOf(points);
  const targets = tf.tidy(() => tf.transpose(tensorOf(values, dimensions)));
  // The nearest b to a has the highest a·b − |b|²/2.
  const halfSquares = tf.tidy(() => tf.mul(tf.sum(tf.square(targets), 0), 0.5));
  try {
    const indices = [];
    for (let start = 0; start < total; start += BLOCK_ROWS) {
      report('Finding nearest neighbours', start, total);
      const block = values.slice(start * dimensions, (start + BLOCK_ROWS) * dimensions);
      const closeness = await evaluate(() => tf.sub(tf.matMul(tensorOf(block, dimensions), targets), halfSquares));
      for (let i = 0; i * total < closeness.length; i++) {
        indices.push([start + i, ...highest(closeness.subarray(i * total, (i + 1) * total), count - 1, start + i)]);
      }
    }
    return { indices, distances: indices.map((others, a) => others.map((b) => distance(points, a, b))) };
  } finally {
    tf.dispose([targets, halfSquares]);
  }
}
