import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ResourceLimits, Worker, WorkerOptions } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { type CallOptions, Client } from '../../app/document/protocol/client.ts';
import { preferredThreads } from '../../app/document/window/preferences.ts';
import { recipeSchema } from '../../app/recipe/schema.ts';
import { Cancelled } from '../../app/runtime/errors.ts';
import { packagePath } from '../../app/runtime/resources.ts';
import { Workspace } from './workspace.ts';

const threads = vi.hoisted(() => ({
  sessions: [] as Worker[],
  pool: [] as Worker[],
  limits: undefined as ResourceLimits | undefined,
}));

vi.mock('node:worker_threads', async (original) => {
  const real = await original<typeof import('node:worker_threads')>();
  class Watched extends real.Worker {
    constructor(path: string, options: WorkerOptions) {
      super(path, { ...options, resourceLimits: threads.limits });
      (path.endsWith('taskThread.js') ? threads.pool : threads.sessions).push(this);
    }
  }
  return { ...real, Worker: Watched };
});

const molecules = packagePath('resources/samples/synthetic-molecules.csv');

function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'workspace-'));
  const notices: string[] = [];
  threads.pool = [];
  const workspace = new Workspace({ threads: 2, cacheFolder: join(folder, 'cache') }, (bytes) => client.receive(bytes));
  const client: Client = new Client(
    (message) => workspace.receive(message),
    (event) => event.type === 'notice' && notices.push(event.message),
  );
  onTestFinished(async () => {
    threads.limits = undefined;
    vi.unstubAllEnvs();
    await workspace.close();
    rmSync(folder, { recursive: true });
  });
  const about = (path: string, split = {}) => ({
    document: 'd',
    recipe: recipeSchema.parse({ source: { path }, split }),
  });
  const length = async (path: string) => (await client.query(about(path), 'dataset.describe', {})).length;
  const preview = (split: object, options?: CallOptions) =>
    client.query(about(molecules, split), 'split.preview', {}, options);
  return { folder, notices, client, about, length, preview };
}

test('a thread that dies gives a message, and the same recipe then gives the same split', async () => {
  const { preview } = setUp();
  const before = await preview({ seed: 1 });
  const dying = preview({ method: 'scaffold' });
  void threads.sessions.at(-1)!.terminate();
  await expect(dying).rejects.toThrow(/stopped unexpectedly.*settings are intact/);
  expect(await preview({ seed: 1 })).toEqual(before);
});

test('a thread that runs out of memory says so, and the work goes on', async () => {
  const { folder, length } = setUp();
  const path = join(folder, 'large.csv');
  writeFileSync(path, `smiles,name\n${Array.from({ length: 300_000 }, (_, i) => `CCO,m${i}\n`).join('')}`);
  threads.limits = { maxOldGenerationSizeMb: 32 };
  await expect(length(path)).rejects.toThrow('ran out of memory');
  writeFileSync(path, 'smiles\nCCO\n');
  expect(await length(path)).toBe(1);
});

test('a job reports progress and can be cancelled', async () => {
  const { preview } = setUp();
  const controller = new AbortController();
  const cancelled = preview(
    { method: 'scaffold' },
    { signal: controller.signal, onProgress: () => controller.abort() },
  );
  await expect(cancelled).rejects.toThrow(Cancelled);
  expect(await preview({ method: 'scaffold' })).toMatchObject({ method: 'scaffold' });
});

test('a file that changes is read again, and one that is removed is named', async () => {
  const { folder, notices, length } = setUp();
  const path = join(folder, 'a.fa');
  writeFileSync(path, '>a\nACGT\n');
  expect(await length(path)).toBe(1);
  writeFileSync(path, '>a\nACGT\n>b\nAC\n');
  expect(await length(path)).toBe(2);
  expect(notices).toEqual(['a.fa has changed on disk, so it is being read again.']);
  rmSync(path);
  await expect(length(path)).rejects.toThrow(`${path} does not exist.`);
});

test('a damaged cache is reported and computed again', async () => {
  const { folder, notices, client, preview } = setUp();
  const before = await preview({ method: 'scaffold' });
  client.close('d');
  const entries = join(folder, 'cache/results');
  for (const name of readdirSync(entries)) writeFileSync(join(entries, name), 'damaged');
  expect(await preview({ method: 'scaffold' })).toEqual(before);
  expect(notices).toContain('A cached result was damaged, so it is being computed again.');
});

test('documents share the threads, and closing one ends its own and those that served it', async () => {
  const { client, about, length, preview } = setUp();
  const first = await preview({ method: 'scaffold' });
  const used = [threads.sessions.at(-1)!, ...threads.pool.slice(0, 1)];
  const other = { ...about(molecules, { method: 'scaffold' }), document: 'other' };
  expect(await client.query(other, 'split.preview', {})).toEqual(first);
  expect(threads.pool.length).toBeLessThanOrEqual(2);
  client.close('d');
  await vi.waitUntil(() => used.every(({ threadId }) => threadId === -1), { timeout: 60_000 });
  expect(await length(molecules)).toBeGreaterThan(0);
});

test('the number of threads is stored with the preferences', async () => {
  const { folder, client } = setUp();
  vi.stubEnv('ALIQUOT_CONFIG', folder);
  client.setThreads(1);
  await expect.poll(preferredThreads, { timeout: 60_000 }).toBe(1);
  client.setThreads(undefined);
  await expect.poll(preferredThreads, { timeout: 60_000 }).toBeUndefined();
});
