// Copies some lines of the loci's own files, under their header.
import { appendFileSync } from 'node:fs';
import type { Named } from '../../../dataset/several/names.ts';
import { type Line, withLines } from '../../../formats/bed/lines.ts';
import { UsageError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';

const FLUSH_CHARACTERS = 2 ** 20;

export interface Excerpt extends Named {
  /** The number of the first line after the header. */
  top: number;
  /** Ascending. */
  numbers: Uint32Array;
}

export function appendLines(path: string, lines: Iterable<string>): void {
  let pending = '';
  for (const line of lines) {
    if ((pending += `${line}\n`).length < FLUSH_CHARACTERS) continue;
    appendFileSync(path, pending);
    pending = '';
  }
  appendFileSync(path, pending);
}

function headerOf({ path, top }: Excerpt, job: Job): Promise<string[]> {
  return withLines(path, job, (lines) => {
    const header = [];
    for (const { number, whole } of lines()) {
      if (number >= top) break;
      header.push(whole);
    }
    return header;
  });
}

/** All that the files say above their columns' names, which must agree. */
async function commonHeader(files: Excerpt[], job: Job): Promise<string[]> {
  const headers: string[][] = [];
  for (const file of files) headers.push(await headerOf(file, job));
  const other = files.find((_, i) => headers[i].at(-1) !== headers[0].at(-1));
  if (!other) return [...new Set(headers.flatMap((header) => header.slice(0, -1))), ...headers[0].slice(-1)];
  throw new UsageError(
    `${files[0].name} and ${other.name} have different headers, so they cannot be written as one file.`,
    'Export a bundle, or a split table.',
  );
}

function* chosen(lines: Iterable<Line>, numbers: Uint32Array): Generator<string> {
  let next = 0;
  for (const { number, whole } of lines) {
    if (number !== numbers[next]) continue;
    next++;
    yield whole;
  }
}

export const copyLines = defineTask(
  'loci.copyLines',
  async ({ files, out }: { files: Excerpt[]; out: string }, job) => {
    appendLines(out, await commonHeader(files, job));
    for (const { path, numbers } of files)
      await withLines(path, job, (lines) => appendLines(out, chosen(lines(), numbers)));
  },
);
