import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Cancelled } from '../runtime/errors.ts';
import { inlineMachine, Job, type Progress } from '../runtime/job.ts';
import { entryNamed, fetchSet } from './fetch.ts';

const freesolv = entryNamed('freesolv');
const table = (rows: number) => `iupac,smiles,expt\n${'ethanol,CCO,-5.0\n'.repeat(rows)}`;
const whole = (response: ServerResponse) => response.end(table(642));

/** A mirror on the loopback interface that gives the answers in turn, and the last for ever. */
async function mirrorOf(...answers: ((response: ServerResponse) => unknown)[]) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    answers[Math.min(requests.length, answers.length) - 1](response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const folder = mkdtempSync(join(tmpdir(), 'molnet-'));
  onTestFinished(() => {
    server.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  });
  const mirror = `http://127.0.0.1:${(server.address() as AddressInfo).port}/sets`;
  return { requests, folder, settings: { folder, mirror, download: true } };
}

test('a set is downloaded once, with progress', async () => {
  const { requests, settings } = await mirrorOf(whole);
  const seen: Progress[] = [];
  const job = new Job(inlineMachine(), (progress) => seen.push(progress));
  await fetchSet(freesolv, settings, job);
  expect(readFileSync(await fetchSet(freesolv, settings, job), 'utf8')).toBe(table(642));
  expect(requests).toEqual(['/sets/SAMPL.csv']);
  expect(seen).toContainEqual({ stage: 'Downloading SAMPL.csv', done: table(642).length, total: table(642).length });
});

test('a busy server and a broken connection are tried again', async () => {
  const { requests, settings } = await mirrorOf(
    (response) => response.writeHead(503).end(),
    (response) => response.writeHead(200, { 'Content-Length': 9999 }).write('iupac', () => response.destroy()),
    whole,
  );
  expect(readFileSync(await fetchSet(freesolv, settings, new Job()), 'utf8')).toBe(table(642));
  expect(requests).toHaveLength(3);
});

test.each<[string, (response: ServerResponse) => unknown]>([
  ['the server answered 404', (response) => response.writeHead(404).end()],
  ['has no column "smiles"', (response) => response.end('<html>Sign in</html>')],
  ['has 300 rows, not 642', (response) => response.end(table(300))],
  ['damaged or cut short', (response) => response.end(table(642).slice(0, -8))],
])('"%s" says where to put the file, and leaves nothing', async (cause, answer) => {
  const { folder, settings } = await mirrorOf(answer);
  const { message } = await fetchSet(freesolv, settings, new Job()).catch((error) => error);
  expect(message).toContain(cause);
  expect(message).toContain(`put it at ${join(folder, 'SAMPL.csv')}`);
  expect(readdirSync(folder)).toEqual([]);
});

test('with downloads off the server is not asked', async () => {
  const { requests, settings } = await mirrorOf(whole);
  await expect(fetchSet(freesolv, { ...settings, download: false }, new Job())).rejects.toThrow('downloads are off');
  expect(requests).toEqual([]);
});

test('a stalled download can be cancelled', async () => {
  const job = new Job();
  const { settings } = await mirrorOf(() => job.cancel());
  await expect(fetchSet(freesolv, settings, job)).rejects.toThrow(Cancelled);
});

test('an unknown name lists the known ones', () => {
  expect(() => entryNamed('qm9')).toThrow(/bbbp, tox21.* and lipophilicity/);
});
