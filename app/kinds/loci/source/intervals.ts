// The loci of a BED, narrowPeak or broadPeak file.
import { type Column, valueAt } from '../../../dataset/column.ts';
import { namesLabel } from '../../../dataset/columnNames.ts';
import type { Named } from '../../../dataset/several/names.ts';
import { type Intervals, readBedOn } from '../../../formats/bed/read.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { LocusSource } from '../options.ts';
import { emptyLoci, type Found } from './loci.ts';
import { Locator, type Scope } from './scope.ts';

export async function readIntervals(
  { path, name }: Named,
  scope: Scope,
  bounds: LocusSource['bounds'],
  job: Job,
): Promise<Intervals> {
  const locator = new Locator(scope, name);
  const has = scope.genome.reference && ((text = '') => locator.has(text));
  const intervals = await readBedOn({ has, locate: locator.locate.bind(locator) }, { path, bounds }, job);
  return { ...intervals, warnings: [...locator.warnings, ...intervals.warnings] };
}

interface Summits {
  column: string;
  /** From the interval's start, or below 0 or NaN where there is none. */
  offsets: Float64Array;
}

/** A narrowPeak's tenth field, whatever its others hold, or what a header calls the summit. */
function summitsOf({ columns, start, lengths }: Intervals, name: string, isAsked: boolean): Summits | undefined {
  const isNarrowPeak = isAsked || /narrowPeak/i.test(name);
  const isTenWide = !columns.has('column11');
  for (const [column, found] of columns) {
    const isNamed = /^(peak|(abs_)?summit)$/i.test(column);
    if (found.type !== 'number' || !(isNamed || (column === 'column10' && (isNarrowPeak || isTenWide)))) continue;
    const readings = [found.values, found.values.map((at, row) => at - start[row] - Number(/^abs_/i.test(column)))];
    const fits = (offsets: Float64Array): boolean =>
      offsets.every(
        (offset, row) => Number.isNaN(offset) || (Number.isInteger(offset) && offset >= -1 && offset <= lengths[row]),
      );
    const offsets = readings.find(fits);
    if (offsets && (isNarrowPeak || offsets.some((offset) => offset > 1))) return { column, offsets };
    if (!isNarrowPeak) continue;
    throw new InputError(
      `The summits in the column "${column}" of ${name} do not all lie in their intervals.`,
      'Mend them, or use --centre middle.',
    );
  }
  if (isAsked) throw new InputError(`${name} has no summits.`, 'Give a narrowPeak file, or leave out --centre.');
  return undefined;
}

/** In a table a lone minus sign is a missing value, which would leave a file of one strand with none. */
function strandColumn(typed: Column, minus: Uint8Array): Column {
  const codes = Int32Array.from(minus, (isMinus, row) =>
    isMinus ? 1 : /^(\+?1?|plus|forward)$/i.test(String(valueAt(typed, row))) ? 0 : -1,
  );
  return { type: 'category', codes, categories: ['+', '-'] };
}

export const findIntervals = defineTask(
  'loci.intervals',
  async ({ file, scope, source }: { file: Named; scope: Scope; source: LocusSource }, job): Promise<Found> => {
    const intervals = await readIntervals(file, scope, source.bounds, job);
    const { parent, start, lengths, minus, columns, strays, lines, warnings } = intervals;
    const summits =
      source.centre === 'middle' ? undefined : summitsOf(intervals, file.name, source.centre === 'summit');
    const loci = emptyLoci(parent.length);
    loci.contig.set(parent);
    loci.start.set(start);
    if (minus) loci.minus.set(minus);
    for (let row = 0; row < parent.length; row++) {
      const offset = summits?.offsets[row] ?? NaN;
      loci.end[row] = start[row] + lengths[row];
      loci.centre[row] = start[row] + (offset >= 0 ? offset : Math.floor(lengths[row] / 2));
    }
    if (summits && summits.column !== 'peak' && !source.centre) {
      warnings.push(
        `The column "${summits.column}" of ${file.name} is taken to hold summits. If it does not, use --centre middle.`,
      );
    }
    const strands = columns.get('strand');
    if (minus && strands) columns.set('strand', strandColumn(strands, minus));
    const named = [...columns.keys()].filter(namesLabel);
    const labels = named.length > 0 ? named : intervals.labels;
    return {
      noun: summits || columns.has('signalValue') ? 'peak' : 'interval',
      ...{ loci, lines, contigs: scope.genome.contigs, columns, labels, warnings },
      dropped: new Map(Array.from(strays, ([row, { reason }]) => [row, reason])),
      facts: {
        format: summits?.column === 'peak' ? 'narrowPeak' : columns.has('signalValue') ? 'broadPeak' : 'BED',
        centre: summits ? 'summit' : 'middle',
      },
    };
  },
);
