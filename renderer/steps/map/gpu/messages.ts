import type { Progress } from '../../../../app/runtime/job.ts';
import type { Embedding } from '../../../../app/steps/map/embed.ts';

/** The features to map, as the pages in which they came. All but the last are equally long. */
export interface ToWorker {
  pages: Float32Array[];
  dimensions: number;
}

export type FromWorker =
  { type: 'progress'; progress: Progress } | { type: 'done'; embedding: Embedding } | { type: 'failed'; cause: string };
