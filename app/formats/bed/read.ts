import { basename } from 'node:path';
import { InputError } from '../../runtime/errors.ts';
import { Growing } from '../../runtime/growing.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask, shared } from '../../runtime/task.ts';
import { counted, formatCount } from '../../runtime/wording.ts';
import { Fasta } from '../fasta/fasta.ts';
import { NOWHERE, type Pieces } from '../fasta/pieces.ts';
import type { SequenceFile } from '../fasta/sequenceIndex.ts';
import { type Annotations, annotationsFromText } from '../table/columns/annotations.ts';
import type { TableOptions } from '../table/options.ts';
import { labelsAmong, minusStrands } from './fields.ts';
import { findLayout, type Layout } from './layout.ts';
import { fieldsOf, isComment, type Line, positionOf, withLines } from './lines.ts';
import { MALFORMED, type Misfit, misfitOf, Misfits } from './misfits.ts';

const MOST_INTERVALS = 20_000_000;
/** Over all intervals, so that the columns of a file with very many stay in memory. */
const MOST_VALUES = 100_000_000;

/** A line that gives no interval. It keeps its index, so that a split table stays in step with the file. */
export interface Stray {
  id: string;
  reason: string;
}

export interface Intervals extends Pieces, Annotations {
  labels: string[];
  /** 1 for each interval on the minus strand. Present if the file has strands. */
  minus?: Uint8Array;
  strays: Map<number, Stray>;
  /** The number of the first line after the header, and that of each interval. */
  lines: { top: number; numbers: Uint32Array };
}

/** What intervals lie on. */
export interface Assembly {
  /** Absent if any name can be a contig. */
  has?: (contig: string) => boolean;
  /** The number of an interval's contig, or why it has none, or nothing if the interval is not wanted. */
  locate(contig: string, start: number, end: number): number | Misfit | undefined;
}

export type Bed = { path: string } & Pick<TableOptions, 'bounds'>;

function layoutWarnings({ place: [contig, start, end], columns, inclusiveWidth }: Layout, name: string): string[] {
  if (inclusiveWidth) {
    return [`In ${name}, "${inclusiveWidth}" is end - start + 1, so its starts are taken to count from 1.`];
  }
  const isOtherFormat = start !== contig + 1 || end !== contig + 2 || columns.some(({ field }) => field < contig);
  return isOtherFormat
    ? [
        `${name} does not begin with the contig, start and end, as BED does. Its starts are still taken to count from 0.`,
      ]
    : [];
}

function readIntervals(lines: Iterable<Line>, layout: Layout, assembly: Assembly, { path, bounds }: Bed): Intervals {
  const name = basename(path);
  const { header, top, place } = layout;
  const [parent, start, lengths, numbers] = [0, 1, 2, 3].map(() => new Growing(Uint32Array));
  const columns = layout.columns.map((column) => ({ ...column, cells: [] as string[] }));
  const strays = new Map<number, Stray>();
  const misfits = new Misfits(name);
  let [titles, unwanted, firstLine] = [0, 0, 0];
  for (const line of lines) {
    if (isComment(line) || line.text === header?.text) continue;
    if (line.number < top) {
      titles++;
      continue;
    }
    if (parent.length === MOST_INTERVALS) {
      throw new InputError(`${name} has more than 20 million intervals, which is the limit.`, 'Divide the file.');
    }
    firstLine ||= line.number;
    const fields = fieldsOf(line.text, layout.separator);
    const [contig = '', first, last] = place.map((field) => fields.at(field));
    const from = positionOf(first) - Number(Boolean(layout.inclusiveWidth));
    const to = positionOf(last);
    const found = Number.isNaN(from + to) ? MALFORMED : assembly.locate(contig, from, to);
    if (found === undefined) {
      unwanted++;
      continue;
    }
    const misfit = typeof found === 'number' ? undefined : found;
    if (misfit) {
      const where = `line ${formatCount(line.number)}`;
      const id = Number.isNaN(from + to) ? where : `${contig.slice(0, 100)}:${from + 1}-${to}`;
      strays.set(parent.length, { id, reason: `${where} of ${name} ${misfit.problem}` });
      misfits.add(misfit, line.number);
    }
    numbers.push(line.number);
    parent.push(typeof found === 'number' ? found : NOWHERE);
    start.push(misfit ? 0 : from);
    lengths.push(misfit ? 0 : to - from);
    if (parent.length * columns.length > MOST_VALUES) columns.pop();
    for (const { field, cells } of columns) cells.push(misfit || fields[field] === '.' ? '' : (fields[field] ?? ''));
  }
  if (parent.length + unwanted === 0) throw new InputError(`${name} has no intervals.`, 'Choose a BED file.');

  const warnings = [...misfits.judge(parent.length), ...layoutWarnings(layout, name)];
  if (titles > 0)
    warnings.push(
      `${name} has ${counted(titles, 'line')} above line ${formatCount(top)}, taken as a title and skipped.`,
    );
  if (columns.length < layout.columns.length) {
    warnings.push(
      `${name} has too many values to hold, so the columns from "${layout.columns[columns.length].name}" on are left out.`,
    );
  }
  const filled = new Map(columns.filter(({ cells }) => cells.some(Boolean)).map(({ name, cells }) => [name, cells]));
  const minus = minusStrands(filled, layout);
  if (!layout.isNamed && !minus && filled.has('strand')) {
    warnings.push(`The column "strand" of ${name} holds no strands. To name its columns, give the file a header line.`);
  }
  const typed = annotationsFromText(filled, (row) => `line ${formatCount(numbers.contents[row])} of ${name}`, bounds);
  return {
    ...{
      parent: parent.finish(),
      start: start.finish(),
      lengths: lengths.finish(),
      minus: minus && shared(minus),
      strays,
      lines: { top: firstLine, numbers: numbers.finish() },
    },
    ...{
      columns: typed.columns,
      labels: labelsAmong(typed.columns, layout),
      warnings: [...warnings, ...typed.warnings],
    },
  };
}

/** The intervals of a BED file, in its order, checked against what they lie on. */
export function readBedOn(assembly: Assembly, bed: Bed, job: Job): Promise<Intervals> {
  return withLines(bed.path, job, (lines) => {
    const layout = findLayout(lines(), assembly.has);
    return readIntervals(lines(), layout, assembly, bed);
  });
}

/** The same, as pieces of a file's sequences. */
export const readBed = defineTask(
  'sequences.bed',
  (input: Bed & { file: SequenceFile; unreadable: ReadonlyMap<number, string> }, job): Promise<Intervals> => {
    const fasta = new Fasta(input.file, input.unreadable);
    const assembly: Assembly = {
      has: (contig) => fasta.indexOf(contig) >= 0,
      locate: (contig, start, end) => misfitOf(fasta, contig, start, end) ?? fasta.indexOf(contig),
    };
    return readBedOn(assembly, input, job);
  },
);
