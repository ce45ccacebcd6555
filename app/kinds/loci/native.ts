import { extname, join } from 'node:path';
import { type Assignment, recordsOf } from '../../dataset/assignment.ts';
import { checkAgreement } from '../../dataset/several/disagreement.ts';
import type { LocusContext, LocusDataset } from './dataset.ts';
import { bedLines, vcfLines } from './output/compose.ts';
import { appendLines, copyLines, type Excerpt } from './output/copy.ts';

function endingOf({ name }: { name: string }): string {
  return extname(name.replace(/\.b?gz$/i, '')) || '.bed';
}

/** The lines that some loci stand on, and the loci that stand on none. */
function trace({ sources, origins }: LocusDataset, rows: Uint32Array): { files: Excerpt[]; made: Uint32Array } {
  let next = 0;
  const read = sources.map(({ length }, i) => {
    const first = (next += length) - length;
    return { first, end: first + (origins[i]?.numbers.length ?? 0) };
  });
  const files = origins.flatMap((lines, i) => {
    if (!lines?.numbers.length) return [];
    const { first, end } = read[i];
    const numbers = rows.filter((row) => row >= first && row < end).map((row) => lines.numbers[row - first]);
    return [{ ...sources[i], top: lines.top, numbers }];
  });
  return { files, made: rows.filter((row) => !read.some(({ first, end }) => row >= first && row < end)) };
}

/** The source's own lines. Tiles become BED and candidates VCF, and background goes beside the peaks. */
export async function writeNative(
  { dataset, job }: LocusContext,
  assignment: Assignment,
  folder: string,
): Promise<void> {
  const { sources, areVariants } = dataset;
  checkAgreement(sources, (file) => `ends in ${endingOf(file)}`, 'Export a bundle, or a split table.');
  for (const [part, name] of assignment.names.entries()) {
    job.progress('Writing loci', part, assignment.names.length);
    const rows = recordsOf(assignment, part);
    const { files, made } = trace(dataset, rows);
    const stem = join(folder, name);
    if (made.length < rows.length)
      await job.run(copyLines({ files, out: stem + (areVariants ? '.vcf' : endingOf(sources[0])) }));
    if (made.length === 0) continue;
    if (areVariants) appendLines(`${stem}.vcf`, vcfLines(dataset, made));
    else if (files.length > 0) appendLines(`${stem}.background.narrowPeak`, bedLines(dataset, made, true));
    else appendLines(`${stem}.bed`, bedLines(dataset, made, false));
  }
}
