import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

// Any port is accepted, because an SSH tunnel may end on another. A foreign name is how DNS rebinding shows itself.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;

/** What follows the token in the request's address, or undefined if the request is not from the user's own window. */
export function addressOf(
  { url = '', headers: { host = '', origin } }: IncomingMessage,
  token: string,
): string | undefined {
  if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) return undefined;
  const [, given = '', address] = /^\/([^/?]*)([^?]*)/.exec(url) ?? [];
  const [expected, actual] = [Buffer.from(token), Buffer.from(given)];
  return expected.length === actual.length && timingSafeEqual(expected, actual) ? address : undefined;
}
