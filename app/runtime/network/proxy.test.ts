import { expect, test } from 'vitest';
import { proxyFor } from './proxy.ts';

const proxyOf = (address: string, env: NodeJS.ProcessEnv) => proxyFor(new URL(address), env)?.host;

test('each scheme has its variable, in either case, and ALL_PROXY serves both', () => {
  expect(proxyOf('https://a.example', { HTTPS_PROXY: 'http://p:1', HTTP_PROXY: 'http://q:2' })).toBe('p:1');
  expect(proxyOf('https://a.example', { HTTPS_PROXY: 'http://p:1', https_proxy: 'q:2' })).toBe('q:2');
  expect(proxyOf('http://a.example', { HTTPS_PROXY: 'http://p:1', http_proxy: '' })).toBeUndefined();
  expect(proxyOf('http://a.example', { ALL_PROXY: 'http://p:1' })).toBe('p:1');
  expect(() => proxyOf('https://a.example', { all_proxy: 'socks5://me:secret@p:1' })).toThrow(
    /^all_proxy is not the address of an HTTP or HTTPS proxy$/,
  );
});

test.each([
  ['*', 'data.lab.example', true],
  ['other, LAB.example', 'data.lab.example', true],
  ['.lab.example', 'lab.example', true],
  ['*.lab.example', 'data.lab.example', true],
  ['lab.example', 'collab.example', false],
  ['lab.example:443', 'lab.example', true],
  ['lab.example:8443', 'lab.example', false],
  ['10.0.0.0/8', '10.1.2.3', true],
  ['10.0.0.0/8,10.0.0.0/99', '11.1.2.3', false],
  ['2.3', '10.1.2.3', false],
  ['::1', '[::1]:8443', true],
])('NO_PROXY=%s exempts %s: %s', (NO_PROXY, host, exempt) => {
  expect(proxyOf(`https://${host}`, { HTTPS_PROXY: 'p:1', NO_PROXY })).toBe(exempt ? undefined : 'p:1');
});
