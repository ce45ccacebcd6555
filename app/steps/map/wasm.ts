import { defineTask } from '../../runtime/task.ts';
import type { Points } from './steps.ts';

export async function startWasmBackend(): Promise<void> {
  const tf = await import('@tensorflow/tfjs-core');
  await import('@tensorflow/tfjs-backend-wasm');
  tf.enableProdMode();
  if (!(await tf.setBackend('wasm'))) throw new Error('The WebAssembly backend of TensorFlow.js did not start.');
}

/** The map that the window draws on the GPU, for where there is none. */
export const embedOnWasm = defineTask('map.embed', async (points: Points, job) => {
  await startWasmBackend();
  const { embed } = await import('./embed.ts');
  return embed(points, (stage, done, total) => job.progress(stage, done, total));
});
