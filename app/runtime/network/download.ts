import type { Agent, IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, messageOf } from '../errors.ts';
import type { Job } from '../job.ts';
import { proxyFor } from './proxy.ts';

const PAUSES_MS = [500, 1500];
const SILENCE_MS = 30_000;
const LARGEST = 100e6;
const MOST_REDIRECTS = 10;

/** A failure that another try would only repeat. */
class Refusal extends Error {}

async function agentFor(url: URL, proxy: URL, signal: AbortSignal): Promise<Agent> {
  return url.protocol === 'https:'
    ? new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, { signal })
    : new (await import('http-proxy-agent')).HttpProxyAgent(proxy, { signal });
}

/** The answer at the end of any redirects. Node's `fetch` takes no proxy, and fails under `ulimit -v`. */
async function respond(url: URL, signal: AbortSignal, redirects = 0): Promise<IncomingMessage> {
  const proxy = proxyFor(url);
  const through = proxy ? ` through the proxy ${proxy.host}` : '';
  const agent = proxy && (await agentFor(url, proxy, signal));
  const { get } = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    get(url, { agent, signal, headers: { 'User-Agent': 'aliquot' } }, resolve).on('error', (error) =>
      reject(new Error(`the connection${through} failed: ${errorCode(error) ?? error.message}`)),
    );
  });
  const { statusCode: status = 0, headers } = response;
  if (status === 200) return response;
  response.destroy();
  if (status >= 300 && status < 400 && headers.location && redirects < MOST_REDIRECTS) {
    return respond(new URL(headers.location, url), signal, redirects + 1);
  }
  if (proxy && status === 407) throw new Refusal(`the proxy ${proxy.host} wants a name and password that it knows`);
  throw new (status >= 500 || status === 429 ? Error : Refusal)(`the server answered ${status}${through}`);
}

async function tryOnce(url: URL, stage: string, job: Job): Promise<Buffer> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const silence = setTimeout(stop, SILENCE_MS);
  job.signal.addEventListener('abort', stop);
  try {
    const response = await respond(url, controller.signal);
    const total = Number(response.headers['content-length'] ?? 0);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      silence.refresh();
      chunks.push(chunk);
      size += chunk.length;
      if (size > LARGEST) throw new Refusal('the server sends far more than the file holds');
      job.progress(stage, size, total);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (controller.signal.aborted) throw new Error('the server stopped answering', { cause: error });
    throw errorCode(error) === 'ECONNRESET' ? new Error(`the connection failed: ${messageOf(error)}`) : error;
  } finally {
    clearTimeout(silence);
    job.signal.removeEventListener('abort', stop);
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
      if (error instanceof Refusal || attempt === PAUSES_MS.length) throw error;
      await sleep(PAUSES_MS[attempt]);
    }
  }
}
