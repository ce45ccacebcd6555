import type { Stats } from 'node:fs';
import { lstat, readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { errorCode } from '../../runtime/errors.ts';
import { writeAtomically } from '../../runtime/files/atomic.ts';
import { fileStamp } from '../../runtime/files/checksum.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask, shared } from '../../runtime/task.ts';
import type { Content } from './content.ts';
import { formatFai, indexFromFai, isFai } from './fai.ts';
import { type Scan, scan } from './scan.ts';
import type { SequenceIndex } from './sequenceIndex.ts';

export type Indexed = Pick<Scan, 'index' | 'unreadable'>;

/** A file below this size is read through in milliseconds, which is the surest check of its index. */
const QUICK_SCAN_BYTES = 16 * 2 ** 20;
/** V8 has no longer string, and a .fai is much smaller than its FASTA. */
const LARGEST_FAI = 2 ** 28;

async function readFai(path: string): Promise<{ text: string; fresh: boolean } | undefined> {
  try {
    const [fasta, fai] = await Promise.all([stat(path), stat(`${path}.fai`)]);
    if (!fai.isFile() || fai.size > LARGEST_FAI) return undefined;
    return { text: await readFile(`${path}.fai`, 'utf8'), fresh: fai.mtimeMs >= fasta.mtimeMs };
  } catch {
    return undefined;
  }
}

/** Root, as in most containers, could write to what was made read-only on purpose. */
function isWritable({ mode }: Stats): boolean {
  return (mode & 0o222) !== 0;
}

/** Whether nothing is there, or only an earlier index. A link, and whatever else has that name, is the user's. */
async function isVacant(faiPath: string, content: string | undefined): Promise<boolean> {
  try {
    const there = await lstat(faiPath);
    return there.isFile() && isWritable(there) && content !== undefined && isFai(content);
  } catch (error) {
    return errorCode(error) === 'ENOENT';
  }
}

/** False if the name is taken, or the folder is read-only or full. */
async function writeFai(path: string, text: string, earlier: string | undefined): Promise<boolean> {
  // /dev/stdin can be a plain file, but it has no folder of its own.
  if (dirname(path) === '/dev') return false;
  try {
    if (!isWritable(await stat(dirname(path))) || !(await isVacant(`${path}.fai`, earlier))) return false;
    await writeAtomically(`${path}.fai`, text);
    return true;
  } catch {
    return false;
  }
}

function inSharedMemory(index: SequenceIndex): SequenceIndex {
  const { headers, lengths, marks, firstMark, qualities } = index;
  return {
    headers: { bytes: shared(headers.bytes), offsets: shared(headers.offsets), nameEnds: shared(headers.nameEnds) },
    lengths: shared(lengths),
    marks: shared(marks),
    firstMark: shared(firstMark),
    qualities: qualities && shared(qualities),
  };
}

async function findOrBuildIndex(path: string, content: Content, job: Job): Promise<Indexed> {
  // Positions in a .fai are those of the file as samtools reads it, and it reads neither gzip nor UTF-16.
  const takesFai = content.type !== 'file' || !content.packing;
  const isLarge = content.size > QUICK_SCAN_BYTES;
  const key = ['sequence index', 2, resolve(path), await fileStamp(path)];
  const fai = takesFai ? await readFai(path) : undefined;
  // Checking the .fai of short records takes longer than reading them.
  const isQuickToCheck = (text: string): boolean => text.length < content.size / 10;
  if (isLarge) {
    const index = fai?.fresh && isQuickToCheck(fai.text) && indexFromFai(fai.text, content);
    if (index) return { index, unreadable: new Map() };
    const cached = await job.cache.read<Indexed>(key);
    if (cached) return { ...cached, index: inSharedMemory(cached.index) };
  }

  const scanned = scan(content, job);
  const indexed = { index: scanned.index, unreadable: scanned.unreadable };
  const mayFit = scanned.index.headers.bytes.length + 40 * scanned.index.lengths.length < LARGEST_FAI;
  const text = takesFai && mayFit ? formatFai(scanned) : undefined;
  const hasFai = text !== undefined && ((fai?.fresh && text === fai.text) || (await writeFai(path, text, fai?.text)));
  if (isLarge && !(hasFai && isQuickToCheck(text))) await job.cache.write(key, indexed);
  return indexed;
}

/** Indexes a file. With `keep`, an index from an earlier time is used if it still holds, and a new one is saved. */
export const indexFile = defineTask(
  'fasta.index',
  async ({ path, content, keep }: { path: string; content: Content; keep: boolean }, job): Promise<Indexed> => {
    if (keep) return findOrBuildIndex(path, content, job);
    const { index, unreadable } = scan(content, job);
    return { index, unreadable };
  },
);
