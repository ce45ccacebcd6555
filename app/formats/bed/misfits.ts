// The lines of a BED file that give no interval. A few are dropped, and many mean that the file is the wrong one.
import { InputError } from '../../runtime/errors.ts';
import { counted, formatCount } from '../../runtime/wording.ts';
import type { Fasta } from '../fasta/fasta.ts';

/** Lines of one cause are many if they are more than two plus this share of the file. */
const MOST_SHARE = 0.1;

export interface Misfit {
  cause: 'form' | 'contig' | 'end';
  /** Completes "Line 7 …". */
  problem: string;
  remedy: string;
}

export const MALFORMED: Misfit = {
  cause: 'form',
  problem: 'is not an interval',
  remedy: 'BED has a contig, a start and an end, in whole numbers, divided by tabs.',
};

export function misfitOf(fasta: Fasta, contig: string, start: number, end: number): Misfit | undefined {
  if (end <= start) {
    return { cause: 'form', problem: 'ends at or before its start', remedy: 'BED counts from 0, and omits the end.' };
  }
  const record = fasta.indexOf(contig);
  if (record < 0) {
    const spellings = [
      `chr${contig}`,
      contig.replace(/^chr/, ''),
      ...(/^(chrM|MT)$/.test(contig) ? ['MT', 'chrM'] : []),
    ];
    const other = spellings.find((spelling) => fasta.indexOf(spelling) >= 0);
    return {
      cause: 'contig',
      problem: `names "${contig.slice(0, 100)}", which is not in ${fasta.file.content.name}`,
      remedy: other ? `There it is "${other}".` : `Its names are like "${fasta.headers.name(0).slice(0, 100)}".`,
    };
  }
  const unreadable = fasta.unreadable.get(record);
  if (unreadable) {
    return { cause: 'contig', problem: `lies on ${contig}, which ${unreadable}`, remedy: 'Check that sequence.' };
  }
  if (start < 0) {
    return { cause: 'end', problem: `begins before the start of ${contig}`, remedy: 'BED counts from 0.' };
  }
  if (end <= fasta.lengths[record]) return undefined;
  const problem = `runs past the end of ${contig}, at ${formatCount(fasta.lengths[record])}`;
  return { cause: 'end', problem, remedy: 'Check that both files are of one assembly.' };
}

export function areTooMany(misfits: number, lines: number): boolean {
  return misfits === lines || misfits > 2 + MOST_SHARE * lines;
}

export class Misfits {
  private readonly byCause = new Map<Misfit['cause'], Misfit & { line: number; count: number }>();

  constructor(
    private readonly fileName: string,
    private readonly noun = 'interval',
  ) {}

  add(misfit: Misfit, line: number): void {
    const first = this.byCause.get(misfit.cause);
    if (first) first.count++;
    else this.byCause.set(misfit.cause, { ...misfit, line, count: 1 });
  }

  /** The warnings for a file of so many lines, or the error if too few of them fit. */
  judge(lines: number): string[] {
    const found = [...this.byCause.values()].sort((a, b) => b.count - a.count);
    const isNoneLeft = found.reduce((sum, { count }) => sum + count, 0) === lines;
    return found.map(({ count, line, problem, remedy }) => {
      const share = `${formatCount(count)} of the ${counted(lines, this.noun)} in ${this.fileName}`;
      const example = `${count > 1 ? 'The first, on line' : 'Line'} ${formatCount(line)}${count > 1 ? ',' : ''} ${problem}. ${remedy}`;
      if (!isNoneLeft && !areTooMany(count, lines)) return `${share} ${count > 1 ? 'are' : 'is'} dropped. ${example}`;
      throw new InputError(
        `${share} cannot be used, which is too many to drop. ${example}`,
        isNoneLeft ? undefined : 'To use the rest, remove those lines.',
      );
    });
  }
}
