// The rules for every name that a user chooses to write to. Whatever they refuse is refused before the work is done.
import { access, constants, readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, InputError } from '../errors.ts';
import { type Chunks, writeAtomically } from './atomic.ts';
import { isFolder } from './folder.ts';
import { checkLinks, namesDescriptor, readPart } from './input.ts';
import { sweep } from './temporary.ts';

const HEAD_BYTES = 4096;
export const INDEX_ENDINGS = ['.fai', '.gzi', '.bai', '.csi', '.crai', '.tbi'];

/** A sort of file that Aliquot writes. */
export interface Sort {
  /** "a split table". */
  noun: string;
  /** Matches the start of such a file, and of no other. */
  start?: RegExp;
  /** How to have another file replaced, if not with --force. */
  remedy?: string;
}

export interface Output {
  out: string;
  /** Replace a file of another sort. */
  force?: boolean;
  /** The files that are read. Nothing replaces them or their indexes. */
  inputs: string[];
}

/** Where a write to `path` lands. A link stays, and what it leads to is written, even if that is yet to be made. */
export async function followed(path: string): Promise<string> {
  const absolute = resolve(path);
  if (namesDescriptor(absolute)) return absolute;
  try {
    return await realpath(absolute);
  } catch (error) {
    if (errorCode(error) === 'ELOOP') throw error;
  }
  const link = await readlink(absolute).catch(() => undefined);
  if (link === undefined) return absolute;
  const target = resolve(await realpath(dirname(absolute)), link);
  return (await stat(dirname(target)).catch(() => undefined)) ? followed(target) : absolute;
}

/** The same for every name of one file or folder. Some network disks number no files. */
async function identityOf(path: string): Promise<string | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats && (stats.ino > 0n ? `${stats.dev}:${stats.ino}` : realpath(path));
}

/** Whether `path` is `folder` or lies below it, by whatever names. */
export async function liesIn(folder: string, path: string): Promise<boolean> {
  const wanted = await identityOf(folder);
  for (let at = await realpath(path).catch(() => resolve(path)); wanted; at = dirname(at)) {
    if ((await identityOf(at)) === wanted) return true;
    if (dirname(at) === at) break;
  }
  return false;
}

function withIndexes(input: string): string[] {
  const stems = new Set([input, input.replace(/\.(bam|cram)$/i, '')]);
  return [input, ...[...stems].flatMap((stem) => INDEX_ENDINGS.map((ending) => stem + ending))];
}

/** Throws if replacing `path` would take an input away. `entries` are the files in it, which may be links to one. */
export async function protectInputs(path: string, inputs: string[], entries: string[] = []): Promise<void> {
  const [own, ...inner] = await Promise.all([path, ...entries.map((entry) => join(path, entry))].map(identityOf));
  for (const folder of inputs.filter(isFolder)) {
    if (!(await liesIn(folder, await followed(path)))) continue;
    throw new InputError(
      `${path} is part of ${basename(folder)}, and a source is never changed.`,
      'Choose another place.',
    );
  }
  for (const input of own ? inputs.flatMap(withIndexes) : []) {
    const identity = await identityOf(input);
    if (!identity || !(inner.includes(identity) || (await liesIn(path, input)))) continue;
    const name = basename(input);
    const same = name === basename(path) ? 'is being read' : `is ${name}, which is being read`;
    const problem = `${path} ${identity === own ? same : `holds ${name}`}, and a source is never replaced.`;
    throw new InputError(problem, 'It cannot be written over even with --force, so choose another name.');
  }
}

/** Throws unless this user may change a file or folder or, if there is none, make it. */
export async function checkPermission(path: string): Promise<void> {
  try {
    await access(path, constants.W_OK);
  } catch (error) {
    const code = errorCode(error);
    if (code === 'ENOENT' && dirname(path) !== path) return checkPermission(dirname(path));
    if (code !== 'EACCES' && code !== 'EPERM') throw error;
    throw new InputError(`${path} is read-only: you have no permission to write there.`, 'Choose another place.');
  }
}

/** Throws unless something can be given the name `path`, from `followed`, by a rename. */
export async function checkPlace(path: string): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (namesDescriptor(path) || (stats && !stats.isFile() && !stats.isDirectory())) {
    throw new InputError(`${path} is a pipe or a device, which cannot take this output.`, 'Name a place on a disk.');
  }
  checkLinks(path);
  await checkPermission(path);
  await checkPermission(dirname(path));
}

/** Whether a file is empty or of this sort, so that nothing of the user's is lost with it. */
export async function isReplaceable(path: string, { start }: Sort): Promise<boolean> {
  const head = await readPart(path, 0, HEAD_BYTES);
  return head.length === 0 || (start?.test(head.toString('latin1')) ?? false);
}

/** Throws unless a file of this sort may be written to `out`. Gives the path that is then written. */
export async function checkOutput({ out, force, inputs }: Output, sort: Sort): Promise<string> {
  const path = await followed(out);
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory()) throw new InputError(`${out} is a folder.`, 'Name a file.');
  await protectInputs(out, inputs);
  await checkPlace(path);
  if (!stats || force || (await isReplaceable(path, sort))) return path;
  throw new InputError(
    `${out} exists already and is not ${sort.noun}, so it is not replaced.`,
    sort.remedy ?? 'Choose another name, or replace it with --force.',
  );
}

export async function writeOutput(output: Output, sort: Sort, content: Chunks): Promise<void> {
  const path = await checkOutput(output, sort);
  await sweep(dirname(path));
  await writeAtomically(path, content);
}
