import { type Stats, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../errors.ts';
import { fewAtATime } from '../fewAtATime.ts';
import { sha256 } from '../hash.ts';
import type { Job } from '../job.ts';
import { fileChecksum, knownChecksum, stampOf } from './checksum.ts';
import { filesAt } from './folder.ts';

/** Files of up to this size in all are checksummed at once, which takes some hundredths of a second. */
const QUICK_BYTES = 32 * 2 ** 20;

interface Sighting {
  path: string;
  stats: Stats;
  checksum?: string;
  /** Of a folder: its files' names, sizes and times. */
  listing?: string;
}

function differ(a: Stats, b: Stats, fields: (keyof Stats)[]): boolean {
  return fields.some((field) => a[field] !== b[field]);
}

function listingOf(folder: string): string {
  return sha256(JSON.stringify(filesAt(folder).map(({ name, stats }) => [name, stats.size, stats.mtimeMs, stats.ino])));
}

/**
 * ctime alone moves with `chmod` and `ln`, but also with a write whose mtime was put back. The content decides. For a
 * large file with no checksum, new permissions or links are taken for the cause, and anything else for a write.
 */
async function hasChanged(seen: Sighting, job: Job): Promise<boolean> {
  const { path, stats: before } = seen;
  if (seen.listing) return seen.listing !== listingOf(path);
  // Every request asks this of every file, and waiting for each of a thousand takes ten times as long.
  const now = statSync(path);
  if (differ(before, now, ['size', 'mtimeMs', 'ino'])) return true;
  if (before.ctimeMs === now.ctimeMs) return false;
  const checksum = seen.checksum ?? knownChecksum(path, stampOf(before));
  const same = checksum
    ? checksum === (await fileChecksum(path, job))
    : differ(before, now, ['mode', 'nlink', 'uid', 'gid']);
  if (same) Object.assign(seen, { stats: now, checksum });
  return !same;
}

/** Tells whether some files still hold what they held when it was made. */
export class Watch {
  private constructor(private readonly sightings: Sighting[]) {}

  /** What `earlier` has seen is kept as it saw it. */
  static async of(paths: string[], job: Job, earlier?: Watch): Promise<Watch> {
    const seen = new Map(earlier?.sightings.map((sighting) => [sighting.path, sighting]));
    let left = QUICK_BYTES;
    const look = async (path: string): Promise<Sighting> => {
      const stats = statSync(path);
      if (stats.isDirectory()) return { path, stats, listing: listingOf(path) };
      if (stats.size > left) return { path, stats };
      left -= stats.size;
      return { path, stats, checksum: await fileChecksum(path, job) };
    };
    return new Watch(await fewAtATime(paths, async (path) => seen.get(path) ?? look(path)));
  }

  /** The name of a file that has changed, if any has. */
  async changed(job: Job): Promise<string | undefined> {
    for (const seen of this.sightings) if (await hasChanged(seen, job)) return basename(seen.path);
    return undefined;
  }

  async checkUnchanged(job: Job): Promise<void> {
    const name = await this.changed(job);
    if (name) throw new InputError(`${name} changed while it was being read.`, 'Try again when it is complete.');
  }
}
