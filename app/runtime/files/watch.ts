import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../errors.ts';
import type { Job } from '../job.ts';
import { fileChecksum, knownChecksum, stampOf } from './checksum.ts';

/** A file of up to this size is checksummed at once, which takes some hundredths of a second. */
const QUICK_BYTES = 32 * 2 ** 20;

interface Sighting {
  path: string;
  stats: Stats;
  checksum?: string;
}

function differ(a: Stats, b: Stats, fields: (keyof Stats)[]): boolean {
  return fields.some((field) => a[field] !== b[field]);
}

/**
 * ctime alone moves with `chmod` and `ln`, but also with a write whose mtime was put back. The content decides. For a
 * large file with no checksum, new permissions or links are taken for the cause, and anything else for a write.
 */
async function hasChanged(seen: Sighting, job: Job): Promise<boolean> {
  const { path, stats: before } = seen;
  const now = await stat(path);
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
    const look = async (path: string): Promise<Sighting> => {
      const stats = await stat(path);
      return { path, stats, checksum: stats.size <= QUICK_BYTES ? await fileChecksum(path, job) : undefined };
    };
    const seen = (path: string) => earlier?.sightings.find((sighting) => sighting.path === path);
    return new Watch(await Promise.all(paths.map(async (path) => seen(path) ?? look(path))));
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
