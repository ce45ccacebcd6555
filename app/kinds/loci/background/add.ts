// Adds background loci to the peaks. Each is of one family with its peak, so every split gets that of its own peaks.
import { type Column, rowRange, takeRows } from '../../../dataset/column.ts';
import type { SourceFile } from '../../../dataset/dataset.ts';
import { fileColumn } from '../../../dataset/several/fileColumn.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { shared } from '../../../runtime/task.ts';
import { counted, formatCount, formatShare } from '../../../runtime/wording.ts';
import { DEFAULT_SEED } from '../../../steps/split/options.ts';
import type { LocusSource } from '../options.ts';
import { emptyLoci, type Found } from '../source/loci.ts';
import { type Mask, maskOf } from '../source/mask.ts';
import { regionsIn, type Scope } from '../source/scope.ts';
import { extentOf, type Shape, windowStart } from '../source/windows.ts';
import { drawBackground, type Drawn } from './draw.ts';

export const PEAK_LABEL = 'is_peak';

/** A background locus further than this from its peak in GC content is poorly matched. */
const TOLERANCE = 0.05;

export interface Peaks {
  found: Found;
  sources: SourceFile[];
  scope: Scope;
  shape: Shape;
  blacklist?: Mask;
}

/** Here `peak` is a row of the loci. */
async function drawAll({ found, scope, shape, blacklist }: Peaks, source: LocusSource, job: Job): Promise<Drawn[]> {
  const { contig, start, end, centre } = found.loci;
  const { reference } = scope.genome;
  if (!reference) throw new Error('Background needs a reference.');
  const extent = extentOf(shape);
  const rowsOn = new Map<number, number[]>();
  contig.forEach((on, row) => rowsOn.get(on)?.push(row) ?? rowsOn.set(on, [row]));
  const regions = regionsIn(scope).filter((region) => rowsOn.has(region.contig));
  const kept = regions.map((region) => (rowsOn.get(region.contig) ?? []).filter((row) => !found.dropped.has(row)));
  const calls = regions.map((region, i) => {
    const on = region.contig;
    // A peak that is dropped is still no background.
    const taken = (rowsOn.get(on) ?? []).map((row) => {
      const first = windowStart(centre[row], extent);
      return { contig: on, start: Math.min(start[row], first), end: Math.max(end[row], first + extent) };
    });
    const edges = blacklist?.get(on) ?? [];
    for (let edge = 0; edge < edges.length; edge += 2)
      taken.push({ contig: on, start: edges[edge], end: edges[edge + 1] });
    const peaks = Uint32Array.from(kept[i], (row) => centre[row]);
    const [ratio, seed] = [source.background ?? 1, source.backgroundSeed ?? DEFAULT_SEED];
    return drawBackground({ reference, region, shape, peaks, avoid: maskOf(taken), ratio, seed });
  });
  const all: Drawn[][] = [];
  for await (const drawn of job.map(calls)) {
    const rows = kept[all.length];
    all.push(drawn.map((one) => ({ ...one, peak: rows[one.peak] })));
    job.progress('Drawing background', all.length, calls.length);
  }
  return all.flat();
}

function describe(drawn: Drawn[], wanted: number): Pick<Found, 'facts' | 'warnings'> {
  const [own, theirs] = (['gc', 'peakGc'] as const).map((key) =>
    formatShare(drawn.reduce((sum, one) => sum + one[key], 0) / drawn.length),
  );
  const poor = drawn.filter(({ gc, peakGc }) => Math.abs(gc - peakGc) > TOLERANCE).length;
  const warnings = [];
  if (drawn.length < 0.95 * wanted) {
    warnings.push(
      `Only ${formatCount(drawn.length)} of ${formatCount(wanted)} background loci fit between the peaks. Use a shorter --length, or a lower --background.`,
    );
  }
  if (poor > TOLERANCE * drawn.length) {
    warnings.push(
      `For ${counted(poor, 'background locus', 'background loci')} no free window came within 5 points of the peak's GC content. ` +
        `The background has ${own} GC and its peaks ${theirs}, which a model can use.`,
    );
  }
  return {
    facts: { background: `${counted(drawn.length, 'locus', 'loci')} of ${own} GC, for peaks of ${theirs}` },
    warnings,
  };
}

/** Each file's background follows its peaks. */
export async function withBackground(
  peaks: Peaks,
  source: LocusSource,
  job: Job,
): Promise<{ found: Found; sources: SourceFile[]; families: Groups }> {
  const { found, sources, shape } = peaks;
  if (found.columns.has(PEAK_LABEL))
    throw new InputError(`The loci already have a column "${PEAK_LABEL}".`, 'Rename it, or leave out --background.');
  const count = found.loci.contig.length;
  const drawn = await drawAll(peaks, source, job);
  if (drawn.length === 0)
    throw new InputError('No background locus fits between the peaks.', 'Use a shorter --length.');

  // Rows from `count` on stand for the drawn.
  const peakOf = (row: number): number => (row < count ? row : drawn[row - count].peak);
  const files = fileColumn(sources).codes;
  const order = rowRange(0, count + drawn.length).sort((a, b) => files[peakOf(a)] - files[peakOf(b)] || a - b);
  const loci = emptyLoci(order.length);
  const dropped = new Map<number, string>();
  const lengths = sources.map(() => 0);
  order.forEach((from, row) => {
    for (const key of ['contig', 'start', 'end', 'centre', 'minus'] as const)
      loci[key][row] = found.loci[key][peakOf(from)];
    lengths[files[peakOf(from)]]++;
    const reason = found.dropped.get(from);
    if (reason) dropped.set(row, reason);
    if (from < count) return;
    loci.centre[row] = drawn[from - count].centre;
    loci.start[row] = windowStart(loci.centre[row], shape.length);
    loci.end[row] = loci.start[row] + shape.length;
  });
  const columns = new Map<string, Column>(
    Array.from(found.columns, ([name, column]) => [name, takeRows(column, order)]),
  );
  columns.set(PEAK_LABEL, {
    type: 'number',
    values: Float64Array.from(order, (from) => Number(from < count)),
    integer: true,
  });
  const { facts, warnings } = describe(drawn, Math.round((source.background ?? 1) * (count - found.dropped.size)));
  return {
    found: {
      ...{ noun: 'interval', loci, columns, dropped, labels: [PEAK_LABEL, ...found.labels] },
      ...{ facts: { ...found.facts, ...facts }, warnings: [...found.warnings, ...warnings] },
    },
    sources: sources.map((file, i) => ({ ...file, length: lengths[i] })),
    families: shared(Int32Array.from(order, peakOf)),
  };
}
