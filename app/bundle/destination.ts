import { existsSync } from 'node:fs';
import { open, realpath, rename, rm, stat, statfs } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileStamp } from '../runtime/checksum.ts';
import { InputError } from '../runtime/errors.ts';
import { formatBytes, listed } from '../runtime/wording.ts';
import { MANIFEST, readManifest } from './manifest.ts';
import { entriesOf, extraEntries } from './verify.ts';

export type Format = 'bundle' | 'native' | 'h5ad';

export interface Destination {
  path: string;
  format: Format;
  /** Whether an earlier export may be replaced. */
  force: boolean;
  /** The files that are read, which nothing may replace, each with its stamp when the export began. */
  inputs: { path: string; stamp: string }[];
}

const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';
const NATIVE_FILE = /^(train|valid|test|fold\d+)\.(bam|fast[aq]|csv|tsv|sdf|h5ad)(\.(bai|csi|fai))?$/;

/** With links followed, so that an export lands on the disk that a link leads to. */
export function realPathOf(path: string): Promise<string> {
  return realpath(path).catch(() => resolve(path));
}

async function isHdf5(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(HDF5_SIGNATURE.length)).finally(() => file.close());
  return buffer.toString('latin1') === HDF5_SIGNATURE;
}

/** What a folder holds that no export wrote. */
async function foreignEntries(folder: string): Promise<string[]> {
  const manifest = await readManifest(folder).catch(() => undefined);
  return manifest ? extraEntries(folder, manifest) : (await entriesOf(folder)).filter((n) => !NATIVE_FILE.test(n));
}

/** Whether anything but an empty folder is there. */
export async function isTaken(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  return stats !== undefined && (!stats.isDirectory() || (await entriesOf(path)).length > 0);
}

function asidePath(path: string): string {
  return join(dirname(path), `.${basename(path)}.replaced`);
}

/** Throws unless writing there destroys nothing but, with `force`, an earlier export. */
export async function checkDestination({ path, format, force, inputs }: Destination): Promise<void> {
  // A kill between the two renames of `publish` leaves the earlier export aside.
  if (!existsSync(path) && existsSync(asidePath(path))) await rename(asidePath(path), path);
  if (!existsSync(path)) return;
  const refuse = (problem: string): never => {
    throw new InputError(`${path} ${problem}.`, `Choose a new ${format === 'h5ad' ? 'file' : 'folder'} to write.`);
  };
  for (const input of await Promise.all(inputs.map((file) => realPathOf(file.path)))) {
    if (input === path) refuse('is being read, and a source is never replaced');
    if (input.startsWith(join(path, sep))) refuse(`holds ${basename(input)}, and a source is never replaced`);
  }
  const stats = await stat(path);
  if (format === 'h5ad') {
    if (!stats.isFile() || !(await isHdf5(path))) refuse('exists and is not an h5ad file, so it is not replaced');
  } else {
    if (!stats.isDirectory()) refuse('is a file, and this export is a folder');
    if (path === (await realPathOf('.'))) refuse('is the current folder, which cannot be replaced');
    if ((await entriesOf(path)).length === 0) return;
    const foreign = await foreignEntries(path);
    if (foreign.length > 0) refuse(`holds ${listed(foreign, 3)}, which no export wrote, so it is not replaced`);
    const isBundle = existsSync(join(path, MANIFEST));
    if (!isBundle && format === 'bundle') refuse('holds files and is not a bundle, so it is not replaced');
  }
  if (!force) throw new InputError(`${path} exists already.`, 'Replace it with --force, or choose another name.');
}

/** Gives a whole export its name. An earlier one is removed only after the new one is in place. */
export async function publish(staged: string, destination: Destination): Promise<void> {
  const { path, format, inputs } = destination;
  for (const input of inputs) {
    if ((await fileStamp(input.path)) === input.stamp) continue;
    await rm(staged, { recursive: true, force: true });
    throw new InputError(`${basename(input.path)} changed while it was being read.`, 'Try again when it is complete.');
  }
  await checkDestination(destination);
  if (format === 'h5ad' || !existsSync(path)) return rename(staged, path);
  const aside = asidePath(path);
  await rm(aside, { recursive: true, force: true });
  await rename(path, aside);
  await rename(staged, path).catch(async (error: unknown) => {
    await rename(aside, path);
    throw error;
  });
  await rm(aside, { recursive: true, force: true });
}

/** The room on the disk that `path` is or would be on. Undefined where the file system does not say. */
export async function freeBytes(path: string): Promise<number | undefined> {
  if (!existsSync(path) && dirname(path) !== path) return freeBytes(dirname(path));
  const stats = await statfs(path).catch(() => undefined);
  return stats && stats.blocks > 0 ? stats.bavail * stats.bsize : undefined;
}

export async function checkRoom(path: string, bytes: number, advice: string[]): Promise<void> {
  const free = await freeBytes(path);
  if (free === undefined || bytes <= free) return;
  throw new InputError(
    `${basename(path)} needs about ${formatBytes(bytes)}, and its disk has ${formatBytes(free)} free.`,
    `Free some space or choose another disk${advice.length > 0 ? `, or make it smaller with ${advice.join(' or ')}` : ''}.`,
  );
}
