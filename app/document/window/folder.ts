import { readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';

const MOST_ENTRIES = 50_000;

export interface FolderEntry {
  name: string;
  folder: boolean;
  bytes: number;
}

export interface Listing {
  /** It ends in a separator, so that a name can be appended. */
  path: string;
  parent?: string;
  /** Folders first. Hidden names and broken links are left out. */
  entries: FolderEntry[];
  /** How many names there were beyond those listed. */
  leftOff: number;
}

export async function listFolder(path: string): Promise<Listing> {
  const folder = resolve(path);
  const names = (await readdir(folder)).filter((name) => !name.startsWith('.'));
  names.sort(new Intl.Collator('en', { numeric: true }).compare);
  const found = await Promise.all(
    names.slice(0, MOST_ENTRIES).map(async (name) => {
      const stats = await stat(join(folder, name)).catch(() => undefined);
      return stats ? [{ name, folder: stats.isDirectory(), bytes: stats.size }] : [];
    }),
  );
  return {
    path: folder.endsWith(sep) ? folder : folder + sep,
    parent: dirname(folder) === folder ? undefined : dirname(folder),
    entries: found.flat().sort((a, b) => Number(b.folder) - Number(a.folder)),
    leftOff: Math.max(0, names.length - MOST_ENTRIES),
  };
}
