import type { SourceFile } from '../../../dataset/dataset.ts';
import { fileColumn } from '../../../dataset/several/fileColumn.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { Growing } from '../../../runtime/growing.ts';
import { membersOf } from '../../../steps/neighbours/groups.ts';
import { mateFiles } from '../source/mateFiles.ts';
import type { Records } from './records.ts';

/**
 * The ascending `rows` as reads of the first end, their mates in the same order, and the others. Undefined unless some
 * of the files are two ends.
 */
export function byEnds(
  { sources, mates, pieces }: { sources: SourceFile[]; mates?: Groups; pieces: Records },
  rows: Uint32Array,
): Record<'R1' | 'R2' | 'single', Uint32Array> | undefined {
  if (!mates || pieces.isCut || sources.every(({ partner }) => partner === undefined)) return undefined;
  const { end } = mateFiles(sources);
  const { start, member } = membersOf(fileColumn(sources, rows).codes, sources.length);
  const rowsOf = (file: number): Uint32Array => member.subarray(start[file], start[file + 1]).map((i) => rows[i]);
  const moleculeOf = (row: number): number => mates[pieces.parent[row]];
  const [firsts, seconds] = [new Growing(Uint32Array), new Growing(Uint32Array)];
  const paired = new Uint8Array(pieces.parent.length);
  const waiting = new Int32Array(mates.length).fill(-1);
  sources.forEach(({ partner }, file) => {
    if (partner === undefined) return;
    const [own, others] = (end[file] === 1 ? [file, partner] : [partner, file]).map(rowsOf);
    for (const row of others) waiting[moleculeOf(row)] = row;
    for (const row of own) {
      const mate = waiting[moleculeOf(row)];
      if (mate < 0 || paired[mate]) continue;
      firsts.push(row);
      seconds.push(mate);
      paired[row] = paired[mate] = 1;
    }
    for (const row of others) waiting[moleculeOf(row)] = -1;
  });
  return { R1: firsts.finish(), R2: seconds.finish(), single: rows.filter((row) => !paired[row]) };
}
