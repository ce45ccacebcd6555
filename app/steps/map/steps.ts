import * as tf from '@tensorflow/tfjs-core';

/** Points in a space, row-major. */
export interface Points {
  values: Float32Array;
  dimensions: number;
}

/** Hears how far a map has come. It may throw, to cancel. */
export type Report = (stage: string, done: number, total: number) => void;

export function countOf({ values, dimensions }: Points): number {
  return values.length / dimensions;
}

export function tensorOf(values: Float32Array, width: number): tf.Tensor2D {
  return tf.tensor2d(values, [values.length / width, width]);
}

/** Runs tensor operations and reads their result, leaving nothing behind on the backend. */
export async function evaluate(operations: () => tf.Tensor): Promise<Float32Array> {
  const result = tf.tidy(operations);
  try {
    return await result.data<'float32'>();
  } finally {
    result.dispose();
  }
}
