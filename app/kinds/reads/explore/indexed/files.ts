// Indexed files, held open for the views of them. Nothing here passes over a file.
import { statSync } from 'node:fs';
import { type Probe, probeFile } from '../../../../dataset/probe.ts';
import { nameOfAll, sourcePaths, tellingNames } from '../../../../dataset/several/names.ts';
import { formatOf } from '../../../../formats/alignments/file.ts';
import type { ReadFile, ReadIndex } from '../../../../formats/sam/file.ts';
import type { Contig } from '../../../../formats/sam/region.ts';
import { InputError } from '../../../../runtime/errors.ts';
import { fewAtATime } from '../../../../runtime/fewAtATime.ts';
import { fileStamp } from '../../../../runtime/files/checksum.ts';
import type { Job } from '../../../../runtime/job.ts';
import { Stage } from '../../../../runtime/stages.ts';
import type { ReadRecipe } from '../../options.ts';
import { openFiles } from '../../source/files.ts';
import { Census } from './census.ts';

/** The options that matter to a view. */
export type Browsed = Pick<ReadRecipe['source'], 'reference' | 'minMapq' | 'excludeFlags'> & {
  path: string;
  morePaths?: string[];
  kind?: string;
};

export interface IndexedFiles {
  /** The one whose contigs and reference serve them all, under the name of all. */
  file: ReadFile;
  contigs: Contig[];
  /** Those whose reads are drawn. */
  stacked: { file: ReadFile; index: ReadIndex }[];
  census: Census;
  warnings: string[];
}

/** Each keeps its index in memory, and has its share of every view's reading. */
const MOST_STACKED = 24;

/** What takes about a second to read through. */
const LARGE = 2 ** 26;

/** What a byte of CRAM costs to read, in bytes of BAM. */
export const CRAM_COST = 8;

/** How long files stay open after the last request. No host says when a view has gone. */
const KEPT_MS = 120_000;

class NotIndexed extends InputError {}

function probesOf(source: Browsed): Promise<Probe[]> {
  const paths = sourcePaths(source);
  const names = tellingNames(paths);
  return fewAtATime(paths, (path, i) => probeFile(path, names[i]));
}

async function open(source: Browsed, job: Job, held: (() => void)[]): Promise<IndexedFiles> {
  const { files, widest } = await openFiles(await probesOf(source), source.reference, job, held);
  const [stacked, census, warnings] = [[], new Census(), []] as [IndexedFiles['stacked'], Census, string[]];
  for (const [i, { file, opening }] of files.entries()) {
    job.progress('Reading indexes', i, files.length);
    const { index, problem = `${file.name} has no index` } = await opening.index(file);
    if (!index) throw new NotIndexed(`${problem}.`, 'Run samtools index on it to see its reads here.');
    await census.add(index, job);
    if (i < MOST_STACKED) stacked.push({ file, index });
    if (index.outdated) {
      warnings.push(
        `The index of ${file.name} is older than the file. It is used for this view, since it ends where the reads do, but not to split a part. Run samtools index to be sure of it.`,
      );
    }
  }
  if (files.length > MOST_STACKED) {
    warnings.push(`Reads are drawn from the first ${MOST_STACKED} files. The counts and overviews are of all.`);
  }
  const file = { ...widest.file, name: nameOfAll(files) };
  return { file, contigs: widest.header.contigs, stacked, census, warnings };
}

interface Kept {
  opening: Stage<IndexedFiles>;
  held: (() => void)[];
  users: number;
  timer?: NodeJS.Timeout;
}

const kept = new Map<string, Kept>();

function release(key: string, entry: Kept): void {
  if (kept.get(key) === entry) kept.delete(key);
  void entry.opening.result.catch(() => undefined).then(() => entry.held.splice(0).forEach((close) => close()));
}

/** Requests for the same files share one opening, for as long as none of the files changes. */
export async function withIndexed<T>(
  source: Browsed,
  job: Job,
  work: (files: IndexedFiles) => T | Promise<T>,
): Promise<T> {
  const paths = [...sourcePaths(source), ...(source.reference ? [source.reference] : [])];
  // The opening says what is wrong with a file that has no stamp.
  const key = JSON.stringify([paths, await Promise.all(paths.map((path) => fileStamp(path).catch(() => null)))]);
  const known = kept.get(key);
  const held: Kept['held'] = [];
  const entry = known?.opening.usable
    ? known
    : { opening: new Stage(job, (own) => open(source, own, held)), held, users: 0, timer: undefined };
  kept.set(key, entry);
  clearTimeout(entry.timer);
  entry.users++;
  try {
    return await work(await entry.opening.waitFor(job));
  } finally {
    if (--entry.users === 0) entry.timer = setTimeout(() => release(key, entry), KEPT_MS).unref();
  }
}

/** Whether the source is BAM or CRAM that would take long to read through, with an index for every file. */
export async function isLargeAndIndexed(source: Browsed, job: Job): Promise<boolean> {
  const stats = sourcePaths(source).map((path) => statSync(path, { throwIfNoEntry: false }));
  const sizes = stats.map((found) => (found?.isFile() ? found.size : NaN));
  const exceeds = (costOf: (file: number) => number): boolean =>
    sizes.reduce((sum, size, file) => sum + size * costOf(file), 0) >= LARGE;
  if ((source.kind ?? 'reads') !== 'reads' || !exceeds(() => CRAM_COST)) return false;
  const formats = (await probesOf(source)).map(formatOf);
  if (!exceeds((file) => ({ BAM: 1, CRAM: CRAM_COST, SAM: NaN, other: NaN })[formats[file] ?? 'other'])) return false;
  try {
    return await withIndexed(source, job, ({ census }) => census.contigs.size > 0);
  } catch (error) {
    if (error instanceof NotIndexed) return false;
    throw error;
  }
}
