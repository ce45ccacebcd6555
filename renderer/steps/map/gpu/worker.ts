// Makes one map on the WebGL backend, and is then ended, which frees all that it held on the GPU.
import { setWebGLContext } from '@tensorflow/tfjs-backend-webgl';
import * as tf from '@tensorflow/tfjs-core';
import { messageOf } from '../../../../app/runtime/errors.ts';
import { embed } from '../../../../app/steps/map/embed.ts';
import { tensorContext } from './context.ts';
import type { FromWorker, ToWorker } from './messages.ts';

const LOST = 'its WebGL context was lost';

const send = (message: FromWorker): void => postMessage(message);

function joined(pages: Float32Array[]): Float32Array {
  const values = new Float32Array(pages.reduce((sum, { length }) => sum + length, 0));
  pages.forEach((page, i) => values.set(page, i * pages[0].length));
  return values;
}

async function work(gl: WebGL2RenderingContext, { pages, dimensions }: ToWorker): Promise<FromWorker> {
  // tfjs may wait for ever on a lost context, or read zeros from it.
  gl.canvas.addEventListener('webglcontextlost', () => send({ type: 'failed', cause: LOST }));
  try {
    setWebGLContext(2, gl);
    tf.enableProdMode();
    if (!(await tf.setBackend('webgl'))) return { type: 'failed', cause: 'its WebGL backend did not start' };
    const embedding = await embed({ values: joined(pages), dimensions }, (stage, done, total) => {
      if (gl.isContextLost()) throw new Error(LOST);
      send({ type: 'progress', progress: { stage, done, total } });
    });
    return { type: 'done', embedding };
  } catch (error) {
    return { type: 'failed', cause: gl.isContextLost() ? LOST : messageOf(error) };
  }
}

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  const gl = tensorContext();
  if (gl) void work(gl, data).then(send);
  else send({ type: 'failed', cause: 'it gave no WebGL context' });
});
