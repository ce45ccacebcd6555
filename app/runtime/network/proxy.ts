// The proxy that the environment names for an address, by curl's rules.
import { BlockList, isIP } from 'node:net';

/** Whether an entry of NO_PROXY covers an address: `*`, a domain with or without a port, an IP address or a range. */
function covers(entry: string, { hostname, port, protocol }: URL): boolean {
  const host = hostname.replace(/^\[|\]$/g, '');
  const [, network, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (network) {
    const version = isIP(network);
    if (!version || version !== isIP(host) || Number(bits) > (version === 4 ? 32 : 128)) return false;
    const [range, family] = [new BlockList(), version === 4 ? 'ipv4' : 'ipv6'] as const;
    range.addSubnet(network, Number(bits), family);
    return range.check(host, family);
  }
  const domain = entry.replace(/^\*?\./, '');
  const names = [host, hostname, `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`];
  return entry === '*' || names.some((name) => name === domain || (!isIP(host) && name.endsWith(`.${domain}`)));
}

/** Throws a clause if the proxy is of no use. It never repeats the value, which may hold a password. */
export function proxyFor(url: URL, env = process.env): URL | undefined {
  const set = (name: string): string | undefined => [name, name.toUpperCase()].find((spelling) => env[spelling]);
  const variable = set(`${url.protocol.slice(0, -1)}_proxy`) ?? set('all_proxy');
  const exempt = (env.no_proxy || env.NO_PROXY || '').toLowerCase().match(/[^\s,]+/g) ?? [];
  if (!variable || exempt.some((entry) => covers(entry, url))) return undefined;
  const value = env[variable] as string;
  try {
    const proxy = new URL(value.includes('://') ? value : `http://${value}`);
    if (/^https?:$/.test(proxy.protocol)) return proxy;
  } catch {
    // Refused below, as a SOCKS proxy is.
  }
  throw new Error(`${variable} is not the address of an HTTP or HTTPS proxy`);
}
