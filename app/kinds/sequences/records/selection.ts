import { basename } from 'node:path';
import { type Column, rowRange } from '../../../dataset/column.ts';
import { type Intervals, readBed, type Stray } from '../../../formats/bed/read.ts';
import type { Pieces } from '../../../formats/fasta/pieces.ts';
import { InputError, UsageError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { shared } from '../../../runtime/task.ts';
import { counted, formatCount, formatShare } from '../../../runtime/wording.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import type { SequenceRecipe } from '../options.ts';
import type { Parents } from '../source/parents.ts';
import { measureComposition } from './composition.ts';
import { type Records, takePieces, wholeSequences } from './records.ts';
import { cutWindows } from './windows.ts';

/** A column that records inherit: that of record `i` is at `rows[i]`. */
export interface Inherited {
  column: Column;
  rows: Uint32Array;
}

export interface Selection {
  records: Records;
  noun: string;
  inherited: [name: string, Inherited][];
  /** The columns that the intervals' header offers as labels. */
  tasks: string[];
  /** By record. */
  strays: Map<number, Stray>;
  warnings: string[];
}

function strandWarnings(
  { minus }: Intervals,
  path: string,
  alphabet: Alphabet,
  { minusStrand }: SequenceRecipe['source'],
): string[] {
  if (minusStrand === 'reverse-complement' && alphabet === 'protein') {
    throw new UsageError('A protein has no reverse complement.', 'Leave out --minus-strand.');
  }
  if (minusStrand === 'reverse-complement' && !minus)
    return [`${basename(path)} has no strands, so no interval is reverse-complemented.`];
  const count = minus?.reduce((sum, one) => sum + one, 0);
  if (!count || minusStrand || alphabet === 'protein') return [];
  return [
    `${counted(count, 'interval')} of ${basename(path)} ${count > 1 ? 'are' : 'is'} on the minus strand, but read from the plus strand. Choose with --minus-strand reverse-complement or --minus-strand ignore.`,
  ];
}

/** Makes the records: sequences or intervals, then their windows, then those within the limit on N. */
export async function selectRecords(
  { fasta: { file, unreadable }, columns }: Parents,
  alphabet: Alphabet,
  source: SequenceRecipe['source'],
  job: Job,
): Promise<Selection> {
  const { intervals, minusStrand, window, stride, maxN } = source;
  if (minusStrand && !intervals) throw new UsageError('--minus-strand is for a BED file.', 'Give --intervals too.');
  if (stride && !window) throw new UsageError('--stride is the step between windows.', 'Give --window too.');
  const bed = intervals
    ? await job.run(readBed({ path: intervals, bounds: source.bounds, file, unreadable }))
    : undefined;
  const warnings = bed && intervals ? [...bed.warnings, ...strandWarnings(bed, intervals, alphabet, source)] : [];
  const minus = minusStrand === 'reverse-complement' ? bed?.minus : undefined;
  let noun = bed ? 'interval' : 'sequence';
  let pieces: Pieces = bed ?? wholeSequences(file.lengths);
  let origin = bed ? rowRange(0, bed.parent.length) : pieces.parent;

  if (window) {
    const windows = cutWindows({ ...pieces, reversed: minus }, window, stride ?? window, file.content.name);
    if (windows.tooShort > 0) {
      const count = counted(windows.tooShort, `${noun} is`, `${noun}s are`);
      warnings.push(`${count} shorter than one window of ${formatCount(window)}, and not used.`);
    }
    [pieces, origin, noun] = [windows, windows.origin, 'window'];
  }

  const recordsOf = ({ parent, start, lengths }: Pieces): Records => ({
    ...{ file, parent, start, lengths },
    isCut: noun !== 'sequence',
  });
  if (maxN !== undefined && maxN < 1) {
    const { ambiguous } = await measureComposition(recordsOf(pieces), alphabet, job);
    // An unreadable record has no share, and stays to be reported.
    const kept = rowRange(0, ambiguous.length).filter((row) => !(ambiguous[row] > maxN));
    if (kept.length === 0) {
      throw new InputError(`Every ${noun} of ${file.content.name} is over ${formatShare(maxN)} N.`, 'Raise --max-n.');
    }
    const origins = origin;
    [pieces, origin] = [takePieces(pieces, kept), kept.map((row) => origins[row])];
  }

  const inherit = (from: Map<string, Column>, rows: Uint32Array): Selection['inherited'] =>
    Array.from(from, ([name, column]) => [name, { column, rows }]);
  const inherited = [...inherit(columns, pieces.parent), ...(bed ? inherit(bed.columns, origin) : [])];
  const strays = new Map<number, Stray>();
  if (bed?.strays.size) {
    origin.forEach((interval, row) => {
      const stray = bed.strays.get(interval);
      if (stray) strays.set(row, stray);
    });
  }
  const reversed = minus && shared(Uint8Array.from(origin, (interval) => minus[interval]));
  return { records: { ...recordsOf(pieces), reversed }, noun, inherited, tasks: bed?.labels ?? [], strays, warnings };
}
