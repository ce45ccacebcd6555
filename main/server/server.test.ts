import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { Client, type HostEvent } from '../../app/document/protocol/client.ts';
import { MAX_MESSAGE_BYTES } from '../../app/document/protocol/messages.ts';
import { recipeSchema } from '../../app/recipe/schema.ts';
import { type Server, startServer } from './server.ts';

const folder = mkdtempSync(join(tmpdir(), 'serve-'));
const root = join(folder, 'root');
const [inside, outside, named] = [join(root, 'in.fa'), join(folder, 'root-not.fa'), join(folder, 'named.fa')];
let server: Server;
let url: URL;

beforeAll(async () => {
  mkdirSync(root);
  for (const path of [inside, outside, named]) writeFileSync(path, '>a\nACGT\n>b\nGGCC\n');
  symlinkSync(outside, join(root, 'link.fa'));
  symlinkSync(folder, join(root, 'up'));
  symlinkSync(join(folder, 'not-yet'), join(root, 'dangling'));
  server = await startServer({ port: 0, root, files: [named], threads: 1, cacheFolder: undefined });
  url = new URL(server.url);
});

afterAll(async () => {
  await server.close();
  rmSync(folder, { recursive: true });
});

async function request(path: string, headers = {}): Promise<IncomingMessage> {
  const [response] = await once(get({ host: url.hostname, port: url.port, path, headers }), 'response');
  return response.resume();
}

async function connect(path = `${url.pathname}socket`, headers = {}) {
  const socket = new WebSocket(`ws://${url.host}${path}`, { headers });
  const events: HostEvent[] = [];
  const client = new Client(
    (message) => socket.send(message),
    (event) => events.push(event),
  );
  socket.on('message', (bytes: Buffer) => client.receive(bytes));
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  const about = (path: string, source = {}) => ({
    document: 'd',
    recipe: recipeSchema.parse({ source: { path, ...source } }),
  });
  return { socket, client, events, about };
}

test('the page is served on the loopback interface, under a strict policy', async () => {
  const { statusCode, headers } = await request(url.pathname);
  expect([url.hostname, statusCode]).toEqual(['127.0.0.1', 200]);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/);
  expect((await request(url.pathname, { Host: 'localhost:9000' })).statusCode).toBe(200);
  expect((await request(`${url.pathname}../../package.json`)).statusCode).toBe(404);
});

test('an invitation leads to the window once', async () => {
  const { pathname } = new URL(server.invite());
  expect(url.pathname).not.toContain(pathname);
  expect((await request(`${pathname}/index.html`)).statusCode).toBe(403);
  expect((await request(pathname)).headers.location).toBe(url.pathname);
  expect((await request(pathname)).statusCode).toBe(403);
});

describe('a request is refused', () => {
  test.each([
    ['with no token', () => '/', {}],
    ['with a wrong token', () => url.pathname.replace(/\w/g, '0'), {}],
    ['with a foreign Host', () => url.pathname, { Host: 'other.example' }],
    ['with a Host that only starts as ours', () => url.pathname, { Host: 'localhost.example' }],
    ['with a foreign Origin', () => url.pathname, { Origin: 'http://other.example' }],
    ['from another local port', () => url.pathname, { Origin: 'http://127.0.0.1:1' }],
  ])('%s', async (_, path, headers) => {
    expect((await request(path(), headers)).statusCode).toBe(403);
    await expect(connect(`${path()}socket`, headers)).rejects.toThrow('403');
  });
});

test('only files under the root, and those named at the start, can be read or written', async () => {
  const { client, about } = await connect();
  for (const path of [inside, 'in.fa', named]) {
    expect(await client.query(about(path), 'dataset.describe', {})).toMatchObject({ length: 2 });
  }
  for (const path of [outside, `${root}/../root-not.fa`, join(root, 'link.fa'), join(root, 'up/root-not.fa')]) {
    await expect(client.query(about(path), 'dataset.describe', {})).rejects.toThrow('is outside');
    await expect(client.query(about(inside, { sideTable: path }), 'dataset.describe', {})).rejects.toThrow(
      'is outside',
    );
  }
  for (const out of [join(folder, 'bundle'), join(root, 'up/new/bundle'), join(root, 'dangling')]) {
    await expect(client.query(about(inside), 'bundle.export', { out })).rejects.toThrow('is outside');
  }
});

test('a message that is not valid is refused, and the connection goes on', async () => {
  const { socket, client, events, about } = await connect();
  socket.send('{"type":"query"}');
  await expect(client.query(about(inside), 'constructor' as never, {} as never)).rejects.toThrow('no request named');
  await expect(client.query(about(inside), 'dataset.ids', { records: [-1] })).rejects.toThrow('not valid at records.0');
  await expect(client.query(about(inside), 'dataset.ids', { records: [2] })).rejects.toThrow('no record 2');
  expect(await client.query(about(inside), 'dataset.ids', { records: [1] })).toEqual(['b']);
  expect(events.map(({ type }) => type)).toEqual(['hello', 'notice']);
});

test('an oversized message ends its own connection alone', async () => {
  const { socket } = await connect();
  socket.on('error', () => undefined).send(' '.repeat(MAX_MESSAGE_BYTES + 1));
  expect((await once(socket, 'close'))[0]).toBe(1009);
  expect((await request(url.pathname)).statusCode).toBe(200);
});

test('a port in use is named', async () => {
  const settings = { port: Number(url.port), root, files: [], threads: 1, cacheFolder: undefined };
  await expect(startServer(settings)).rejects.toThrow(`Port ${url.port} is in use.`);
});
