// What a path must be before anything reads it.
import { lstatSync, readlinkSync, statSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../errors.ts';
import { isFolder } from './folder.ts';

const QUIETLY = { throwIfNoEntry: false };

/** Whether a path stands for an open descriptor, as the shell's `<(…)` does. It means nothing to another process. */
export function namesDescriptor(path: string): boolean {
  return /^\/(dev\/(std(in|out|err)|fd\/\d+)|proc\/(self|\d+)\/fd\/\d+)$/.test(resolve(path));
}

function isMissing(path: string): boolean {
  try {
    return statSync(path, QUIETLY) === undefined;
  } catch {
    return false; // Whoever uses the path meets this fault, and says what it is.
  }
}

/** Throws if `path`, or a folder above it, is a link to nothing. */
export function checkLinks(path: string): void {
  if (dirname(path) === path || !isMissing(path)) return;
  if (!lstatSync(path, QUIETLY)) return checkLinks(dirname(path));
  const problem = `${path} is a link to ${readlinkSync(path)}, which does not exist.`;
  throw new InputError(problem, 'Mend the link, or mount the disk that it leads to.');
}

/** Throws unless `path` is a file or a link to one. Inputs are read more than once, and by many threads. */
export function checkInput(path: string): void {
  let stats = statSync(path, QUIETLY);
  if (!stats && !namesDescriptor(path)) {
    checkLinks(path);
    stats = statSync(path);
  }
  if (stats?.isFile()) return;
  if (stats?.isDirectory()) throw new InputError(`${basename(path)} is a folder.`, 'Choose a file in it.');
  throw new InputError(
    `${path} is a pipe or a device, which cannot be read here.`,
    'Save its content to a file first.',
  );
}

/** A source can also be a folder, as a Zarr store is. */
export function checkSource(path: string): void {
  if (!isFolder(path)) checkInput(path);
}

/** Up to `length` bytes of a file, from `position` on. */
export async function readPart(path: string, position: number, length: number): Promise<Buffer> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

/** What is at a path, if anything. */
export async function entryType(path: string): Promise<'folder' | 'file' | 'nothing'> {
  const stats = await stat(path).catch(() => undefined);
  return stats ? (stats.isDirectory() ? 'folder' : 'file') : 'nothing';
}
