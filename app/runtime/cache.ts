import { readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import envPaths from 'env-paths';
import { writeAtomically } from './files/atomic.ts';
import { sha256 } from './hash.ts';

const DEFAULT_LIMIT = 4 * 2 ** 30;
const CHECKSUM_LENGTH = 64;

/** Measuring the cache looks at every entry, so after a thread's first write it waits for this share of the limit. */
const SLACK = 1 / 256;
const writtenSinceCheck = new Map<string | undefined, number>();

export function defaultCacheFolder(): string {
  return process.env.ALIQUOT_CACHE || envPaths('aliquot', { suffix: '' }).cache;
}

/**
 * Costly results on disk. A key says everything that its value depends on: a name, a version to raise when the
 * computation changes, the checksum of the content, and the settings. A cache only saves time, so a damaged entry is
 * computed again and a failed write is no failure.
 */
export class Cache {
  constructor(
    /** Undefined turns the cache off. */
    readonly folder: string | undefined,
    readonly limit = Number(process.env.ALIQUOT_CACHE_LIMIT_MB) * 2 ** 20 || DEFAULT_LIMIT,
    private readonly notify: (notice: string) => void = () => undefined,
  ) {}

  async remember<T>(key: unknown[], compute: () => Promise<T>): Promise<T> {
    const found = await this.read<T>(key);
    if (found !== undefined) return found;
    const value = await compute();
    await this.write(key, value);
    return value;
  }

  async read<T>(key: unknown[]): Promise<T | undefined> {
    const path = this.entry(key);
    const bytes = path && (await readFile(path).catch(() => undefined));
    if (!path || !bytes) return undefined;
    const body = bytes.subarray(CHECKSUM_LENGTH);
    if (bytes.toString('latin1', 0, CHECKSUM_LENGTH) !== sha256(body)) {
      this.notify('A cached result was damaged, so it is being computed again.');
      return undefined;
    }
    await utimes(path, new Date(), new Date()).catch(() => undefined);
    return deserialize(body) as T;
  }

  /** `value` is plain data: objects, arrays, maps, strings and typed arrays. */
  async write(key: unknown[], value: unknown): Promise<void> {
    const path = this.entry(key);
    if (!path) return;
    try {
      const body = serialize(value);
      if (body.length > this.limit) return;
      await writeAtomically(path, [sha256(body), body]);
      const unchecked = (writtenSinceCheck.get(this.folder) ?? Infinity) + body.length;
      const isDue = unchecked > this.limit * SLACK;
      writtenSinceCheck.set(this.folder, isDue ? 0 : unchecked);
      if (isDue) await this.shrinkTo(this.limit);
    } catch {
      this.notify(`The cache in ${this.folder} cannot be written. Set ALIQUOT_CACHE to another folder.`);
    }
  }

  async size(): Promise<number> {
    return (await this.entries()).reduce((sum, { size }) => sum + size, 0);
  }

  /** Removes the entries that were used longest ago. */
  async shrinkTo(bytes: number): Promise<void> {
    let kept = 0;
    for (const { path, size } of (await this.entries()).sort((a, b) => b.used - a.used)) {
      kept += size;
      if (kept > bytes || bytes === 0) await rm(path, { force: true });
    }
  }

  private entry(key: unknown[]): string | undefined {
    // V8's serialisation is read only by the same or a later engine, and Node and Electron share this folder.
    return this.folder && join(this.folder, 'results', sha256(JSON.stringify([process.versions.v8, key])));
  }

  private async entries(): Promise<{ path: string; size: number; used: number }[]> {
    if (!this.folder) return [];
    const folder = join(this.folder, 'results');
    const found = [];
    for (const name of await readdir(folder).catch(() => [])) {
      const path = join(folder, name);
      const stats = await stat(path).catch(() => undefined);
      if (stats) found.push({ path, size: stats.size, used: stats.mtimeMs });
    }
    return found;
  }
}
