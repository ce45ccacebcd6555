// A source that is a folder, such as a Zarr store, is checksummed and watched as the files that it holds.
import { readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.ts';

export interface HeldFile {
  path: string;
  /** From the folder, with "/" on every system. */
  name: string;
  stats: Stats;
}

/** What a desktop leaves in the folders that it shows. Other hidden files count, since Zarr 2 keeps its metadata in them. */
const LITTER = /^(\.DS_Store|\._.*|Thumbs\.db|desktop\.ini)$/;
/** Links can make a circle. */
const DEEPEST = 32;

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** A file itself, or every file below a folder, in an order that does not depend on the machine. */
export function filesAt(path: string, within: string[] = []): HeldFile[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.isFile() ? [{ path, name: within.join('/'), stats }] : [];
  if (within.length > DEEPEST) throw new InputError(`${path} lies over ${DEEPEST} folders deep.`, 'Check its links.');
  return readdirSync(path)
    .filter((name) => !LITTER.test(name))
    .sort()
    .flatMap((name) => filesAt(join(path, name), [...within, name]));
}

/** Of a file, or of all in a folder. */
export function bytesAt(path: string): number {
  return filesAt(path).reduce((sum, { stats }) => sum + stats.size, 0);
}
