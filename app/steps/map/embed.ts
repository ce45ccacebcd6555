import * as tf from '@tensorflow/tfjs-core';
import { layOut } from './layout.ts';
import { nearestNeighbours } from './nearest.ts';
import { principalComponents } from './pca.ts';
import { countOf, type Points, type Report } from './steps.ts';

/** Two pictures of the same points, each as x, y, x, y. */
export interface Embedding {
  umap: Float32Array;
  pca: Float32Array;
  /** The share of the variance along each axis of `pca`. */
  explained: number[];
  /** tfjs's name for the backend that did the work. */
  backend: string;
}

const COMPONENTS = 30;
const NEIGHBOURS = 15;

/** Maps three or more points on whichever backend this thread has set. */
export async function embed(points: Points, report: Report): Promise<Embedding> {
  const count = countOf(points);
  const components = await principalComponents(points, COMPONENTS, report);
  const pca = components.values.filter((_, i) => i % COMPONENTS < 2);
  const neighbourhoods = await nearestNeighbours(components, Math.min(NEIGHBOURS, count - 1), report);
  const umap = layOut(neighbourhoods, pca, report);
  return { umap, pca, explained: components.explained.slice(0, 2), backend: tf.getBackend() };
}
