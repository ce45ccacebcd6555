import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, messageOf } from '../runtime/errors.ts';
import type { Job } from '../runtime/job.ts';

const PAUSES_MS = [500, 1500];
const SILENCE_MS = 30_000;
const LARGEST = 100e6;

/** A failure that another try would only repeat. */
class Refusal extends Error {}

async function tryOnce(url: URL, stage: string, job: Job): Promise<Buffer> {
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error('the server stopped answering'));
  const silence = setTimeout(stop, SILENCE_MS);
  job.signal.addEventListener('abort', stop);
  try {
    const { ok, status, headers, body } = await fetch(url, { signal: controller.signal });
    if (!ok || !body) throw new (status >= 500 || status === 429 ? Error : Refusal)(`the server answered ${status}`);
    const total = Number(headers.get('content-length'));
    const chunks: Uint8Array[] = [];
    let size = 0;
    const reader = body.getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      silence.refresh();
      chunks.push(next.value);
      size += next.value.length;
      if (size > LARGEST) throw new Refusal('the server sends far more than the file holds');
      job.progress(stage, size, total);
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(silence);
    job.signal.removeEventListener('abort', stop);
    controller.abort();
  }
}

/** The body at `url`, after up to three tries. A failure's message is a clause: "the server answered 404". */
export async function download(url: URL, stage: string, job: Job): Promise<Buffer> {
  for (let attempt = 0; ; attempt++) {
    job.progress(stage, 0, 0);
    try {
      return await tryOnce(url, stage, job);
    } catch (error) {
      job.check();
      if (error instanceof Refusal || attempt === PAUSES_MS.length) {
        const cause = error instanceof TypeError ? error.cause : undefined;
        throw cause ? new Error(`the connection failed: ${errorCode(cause) ?? messageOf(cause)}`) : error;
      }
      await sleep(PAUSES_MS[attempt]);
    }
  }
}
