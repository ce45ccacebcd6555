// Copies some lines of the loci's own files, under their header.
import { appendFileSync } from 'node:fs';
import type { Named } from '../../../dataset/several/names.ts';
import { withLines } from '../../../formats/bed/lines.ts';
import { UsageError } from '../../../runtime/errors.ts';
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

export const copyLines = defineTask(
  'loci.copyLines',
  async ({ files, out }: { files: Excerpt[]; out: string }, job) => {
    const headings = new Set<string | undefined>();
    for (const { path, name, top, numbers } of files) {
      await withLines(path, job, (lines) => {
        function* chosen(): Generator<string> {
          const header: string[] = [];
          let next = 0;
          for (const { number, whole } of lines()) {
            if (number < top) header.push(whole);
            if (number === top) {
              if (headings.size === 0) yield* header;
              if (headings.add(header.at(-1)).size > 1) {
                throw new UsageError(
                  `${name} and ${files[0].name} have different headers, so they cannot be written as one file.`,
                  'Export a bundle, or a split table.',
                );
              }
            }
            if (number !== numbers[next]) continue;
            next++;
            yield whole;
          }
        }
        appendLines(out, chosen());
      });
    }
  },
);
