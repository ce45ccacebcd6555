import type { CallOptions } from '../../../../app/document/protocol/client.ts';
import { Cancelled } from '../../../../app/runtime/errors.ts';
import type { Embedding } from '../../../../app/steps/map/embed.ts';
import type { FromWorker, ToWorker } from './messages.ts';

/** The GPU could not finish. The message completes "The GPU could not make the map: …". */
export class GpuFailure extends Error {}

/** Maps features in a web worker of their own. The pages are moved there, not copied. */
export async function embedOnGpu(features: ToWorker, { signal, onProgress }: CallOptions): Promise<Embedding> {
  if (signal?.aborted) throw new Cancelled();
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(new Cancelled()));
      worker.addEventListener('error', (event) => {
        event.preventDefault();
        reject(new GpuFailure('its worker stopped'));
      });
      worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => {
        if (data.type === 'progress') onProgress?.(data.progress);
        else if (data.type === 'done') resolve(data.embedding);
        else reject(new GpuFailure(data.cause));
      });
      worker.postMessage(
        features,
        features.pages.map(({ buffer }) => buffer as ArrayBuffer),
      );
    });
  } finally {
    worker.terminate();
  }
}
