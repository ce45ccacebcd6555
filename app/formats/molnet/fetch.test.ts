import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { Cancelled } from '../../runtime/errors.ts';
import { inlineMachine, Job, type Progress } from '../../runtime/job.ts';
import { entryNamed, fetchSet, rowWarnings } from './fetch.ts';

const freesolv = entryNamed('freesolv');
const table = (rows: number) => `iupac,smiles,expt\n${'ethanol,CCO,-5.0\n'.repeat(rows)}`;
const whole = (response: ServerResponse) => response.end(table(642));

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
});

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
  return { server, requests, folder, settings: { folder, mirror, download: true } };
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

test('a redirect is followed', async () => {
  const { requests, settings } = await mirrorOf(
    (response) => response.writeHead(302, { Location: '/moved' }).end(),
    whole,
  );
  expect(readFileSync(await fetchSet(freesolv, settings, new Job()), 'utf8')).toBe(table(642));
  expect(requests).toEqual(['/sets/SAMPL.csv', '/moved']);
});

test('a download goes through the proxy, unless NO_PROXY exempts the mirror', async () => {
  const [proxy, mirror] = [await mirrorOf(whole), await mirrorOf(whole)];
  vi.stubEnv('HTTP_PROXY', new URL(proxy.settings.mirror).origin);
  rmSync(await fetchSet(freesolv, mirror.settings, new Job()));
  expect([proxy.requests, mirror.requests]).toEqual([[`${mirror.settings.mirror}/SAMPL.csv`], []]);
  vi.stubEnv('NO_PROXY', 'localhost,127.0.0.1');
  await fetchSet(freesolv, mirror.settings, new Job());
  expect([proxy.requests.length, mirror.requests.length]).toEqual([1, 1]);
});

test('an https mirror is asked for through a tunnel, and a refusal names the proxy but not its password', async () => {
  const [proxy, mirror] = [await mirrorOf(whole), await mirrorOf(whole)];
  const [proxyHost, mirrorHost] = [proxy, mirror].map(({ settings }) => new URL(settings.mirror).host);
  const tunnels: unknown[] = [];
  proxy.server.on('connect', ({ url, headers }, socket) => {
    tunnels.push([url, headers['proxy-authorization']]);
    socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });
  vi.stubEnv('HTTPS_PROXY', `http://me:secret@${proxyHost}`);
  const settings = { ...mirror.settings, mirror: `https://${mirrorHost}` };
  const { message } = await fetchSet(freesolv, settings, new Job()).catch((error) => error);
  expect(tunnels).toEqual([[mirrorHost, `Basic ${btoa('me:secret')}`]]);
  expect(message).toContain(`the proxy ${proxyHost} wants a name and password`);
  expect(message).not.toContain('secret');
});

test('either public ClinTox passes without a word, and a file that was cut short does not', () => {
  const warnings = (name: string, rows: number) => rowWarnings(entryNamed(name), rows, 'set.csv');
  expect([warnings('clintox', 1484), warnings('clintox', 1491), warnings('hiv', 41_127)]).toEqual([[], [], []]);
  expect(warnings('clintox', 1483)[0]).toContain('set.csv has 1,483 rows, and the catalogue lists 1,491 or 1,484.');
  expect(warnings('hiv', 41_126)).toHaveLength(1);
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
