import * as tf from '@tensorflow/tfjs-core';
import { seededRandom } from '../../runtime/random.ts';
import { orthonormalRows, symmetricEigen } from './eigen.ts';
import { countOf, evaluate, type Points, type Report, tensorOf } from './steps.ts';

export interface Components extends Points {
  /** Each component's share of the variance. */
  explained: number[];
}

/** Further directions that are carried along, so that the last wanted ones converge too. */
const SPARE = 10;
const ITERATIONS = 7;

/** A copy with each dimension's mean taken away, scaled so that its squares sum to 1 and no backend overflows. */
function standardised(points: Points): { values: Float32Array; norm: number } {
  const { values, dimensions } = points;
  const means = new Float64Array(dimensions);
  for (let i = 0; i < values.length; i++) means[i % dimensions] += values[i];
  means.forEach((sum, j) => (means[j] = sum / countOf(points)));
  const centred = new Float32Array(values.length);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (centred[i] = values[i] - means[i % dimensions]) ** 2;
  if (!Number.isFinite(squares)) throw new Error('A feature is not a finite number.');
  const norm = Math.sqrt(squares) || 1;
  for (let i = 0; i < values.length; i++) centred[i] /= norm;
  return { values: centred, norm };
}

/** A component's sign is arbitrary. Making its largest score positive gives every backend the same picture. */
function orient({ values, dimensions }: Points): void {
  for (let j = 0; j < dimensions; j++) {
    let largest = 0;
    for (let i = j; i < values.length; i += dimensions)
      if (Math.abs(values[i]) > Math.abs(largest)) largest = values[i];
    if (largest < 0) for (let i = j; i < values.length; i += dimensions) values[i] = -values[i];
  }
}

/** The scores of the first `count` principal components, by subspace iteration (Halko, Martinsson and Tropp 2011). */
export async function principalComponents(points: Points, count: number, report: Report): Promise<Components> {
  const { dimensions } = points;
  const { values, norm } = standardised(points);
  const width = count + SPARE;
  const random = seededRandom(0);
  const data = tensorOf(values, dimensions);
  // Only small matrices are transposed, and never by matMul itself, which WebAssembly then does without SIMD.
  const project = (directions: Float32Array) => tf.matMul(data, tf.transpose(tensorOf(directions, dimensions)));
  try {
    let basis: Float32Array = Float32Array.from({ length: width * dimensions }, () => random() - 0.5);
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      report('Finding principal components', iteration, ITERATIONS);
      basis = orthonormalRows(await evaluate(() => tf.matMul(tf.transpose(project(basis)), data)), dimensions);
    }
    const projected = await evaluate(() => project(basis));
    const gram = await evaluate(() => {
      const scores = tensorOf(projected, width);
      return tf.matMul(tf.transpose(scores), scores);
    });
    const rows = Array.from({ length: width }, (_, i) => [...gram.subarray(i * width, (i + 1) * width)]);
    const axes = symmetricEigen(rows).slice(0, count);
    const rotation = axes.map(({ vector }) => vector.map((value) => value * norm));
    const scores = await evaluate(() => tf.matMul(tensorOf(projected, width), tf.transpose(tf.tensor2d(rotation))));
    const components = { values: scores, dimensions: count, explained: axes.map(({ value }) => Math.max(0, value)) };
    orient(components);
    return components;
  } finally {
    data.dispose();
  }
}
